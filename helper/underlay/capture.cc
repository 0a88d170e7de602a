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

namespace ns3::discovery
{

namespace
{

/** @return the datagram with the headers that the IP underlay would give it */
Ptr<Packet>
MakeFrame(const FastDatagram& datagram)
{
    const Ptr<Packet> frame = datagram.packet->Copy();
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
WriteFrame(Ptr<PcapFileWrapper> file, Ptr<const Packet> frame)
{
    file->Write(Simulator::Now(), frame);
}

} // namespace

void
CaptureFrames(const NodeContainer& hosts, const std::string& path)
{
    const auto file = CreateObject<PcapFileWrapper>();
    file->Open(path, std::ios::out);
    if (file->Fail())
    {
        throw InputError(path + ": cannot be written");
    }
    file->Init(PcapHelper::DLT_PPP);
    Simulator::ScheduleDestroy(&PcapFileWrapper::Close, file);
    const Callback<void, Ptr<const Packet>> write = MakeBoundCallback(&WriteFrame, file);
    for (auto host = hosts.Begin(); host != hosts.End(); ++host)
    {
        if (const auto fast = (*host)->GetObject<FastSocketFactory>())
        {
            fast->GetNetwork().sendTaps.emplace_back(
                [file](const FastDatagram& datagram, const Time& start) {
                    Simulator::Schedule(start - Simulator::Now(),
                                        &WriteFrame,
                                        file,
                                        MakeFrame(datagram));
                });
            return; // one tap sees all hosts
        }
        (*host)->GetObject<Ipv4>()->GetNetDevice(1)->TraceConnectWithoutContext("PhyTxBegin",
                                                                                write);
    }
}

} // namespace ns3::discovery
