// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CAPTURE_H
#define DISCOVERY_CAPTURE_H

#include "ns3/node-container.h"
#include "ns3/pcap-file-wrapper.h"

#include <memory>
#include <string>

namespace ns3::discovery
{

/** A file with each frame as it leaves a host of either underlay. Failures throw InputError. */
class Capture
{
  public:
    /** @return a capture of the hosts, which lasts until Simulator::Destroy() */
    static std::shared_ptr<Capture> Start(const NodeContainer& hosts, const std::string& path);

    /** Use Start(). */
    explicit Capture(std::string path);

    /** Adds a frame, unless the file is closed. */
    void Write(const Ptr<const Packet>& frame);

    /** Closes the file, unless it is closed. */
    void Close();

  private:
    void ThrowIfFailed();

    std::string m_path;
    Ptr<PcapFileWrapper> m_file;
    bool m_open{true};
};

} // namespace ns3::discovery

#endif // DISCOVERY_CAPTURE_H
