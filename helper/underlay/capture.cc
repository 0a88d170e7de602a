// SPDX-License-Identifier: GPL-2.0-only

#include "capture.h"

#include "model/underlay/fast-socket.h"
#include "model/underlay/route-directory.h"

#include "ns3/discovery-error.h"
#include "ns3/ipv4.h"
#include "ns3/ppp-header.h"
#include "ns3/trace-helper.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"

#include <cstring>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return the datagram with the headers that the IP underlay would give it */
Ptr<Packet>
MakeFrame(const FastDatagram& datagram)
{
    const Ptr<Packet> frame = datagram.GetPacket()->Copy();
    UdpHeader udp;
    udp.SetSourcePort(datagram.from.port);
    udp.SetDestinationPort(datagram.to.port);
    frame->AddHeader(udp);
    Ipv4Header ip;
    ip.SetSource(RouteDirectory::GetAccessAddress(datagram.from.host, false));
    ip.SetDestination(RouteDirectory::GetAccessAddress(datagram.to.host, false));
    ip.SetProtocol(UdpL4Protocol::PROT_NUMBER);
    ip.SetPayloadSize(frame->GetSize());
    ip.SetTtl(255);
    frame->AddHeader(ip);
    PppHeader ppp;
    ppp.SetProtocol(0x0021); // IPv4
    frame->AddHeader(ppp);
    return frame;
}

void
WriteFrame(const std::shared_ptr<Capture>& capture, Ptr<const Packet> frame)
{
    capture->Write(frame);
}

void
CloseAtEnd(const std::shared_ptr<Capture>& capture)
{
    if (std::uncaught_exceptions() == 0) // or else the run has failed already
    {
        capture->Close();
    }
}

} // namespace

Capture::Capture(std::string path)
    : m_path(std::move(path)),
      m_file(CreateObject<PcapFileWrapper>())
{
    m_file->Open(m_path, std::ios::out);
    ThrowIfFailed();
    m_file->Init(PcapHelper::DLT_PPP);
}

void
Capture::ThrowIfFailed()
{
    if (m_file->Fail())
    {
        m_open = false;
        throw InputError(m_path + ": cannot be written: " + std::strerror(errno));
    }
}

void
Capture::Write(const Ptr<const Packet>& frame)
{
    if (m_open)
    {
        m_file->Write(Simulator::Now(), frame);
        ThrowIfFailed();
    }
}

void
Capture::Close()
{
    if (std::exchange(m_open, false))
    {
        m_file->Close();
        ThrowIfFailed();
    }
}

std::shared_ptr<Capture>
Capture::Start(const NodeContainer& hosts, const std::string& path)
{
    auto capture = std::make_shared<Capture>(path);
    Simulator::ScheduleDestroy(&CloseAtEnd, capture);
    const Callback<void, Ptr<const Packet>> write = MakeBoundCallback(&WriteFrame, capture);
    for (auto host = hosts.Begin(); host != hosts.End(); ++host)
    {
        if (const auto fast = (*host)->GetObject<FastSocketFactory>())
        {
            fast->GetNetwork().sendTaps.emplace_back(
                [capture](const FastDatagram& datagram, const Time& start) {
                    Simulator::Schedule(start - Simulator::Now(),
                                        &WriteFrame,
                                        capture,
                                        MakeFrame(datagram));
                });
            break; // one tap sees all hosts
        }
        (*host)->GetObject<Ipv4>()->GetNetDevice(1)->TraceConnectWithoutContext("PhyTxBegin",
                                                                                write);
    }
    return capture;
}

} // namespace ns3::discovery
