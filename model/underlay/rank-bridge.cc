// SPDX-License-Identifier: GPL-2.0-only

#include "rank-bridge.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ranks.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/simulator.h"

#ifdef NS3_MPI
#include "ns3/mpi-interface.h"
#include "ns3/mpi-receiver.h"
#include "ns3/point-to-point-remote-channel.h"
#endif

#include <utility>

namespace ns3::discovery
{

namespace
{

#ifdef NS3_MPI

using RemoteChannel = PointToPointRemoteChannel;

void
Listen(const Ptr<NetDevice>& device, const Callback<void, Ptr<Packet>>& callback)
{
    const auto receiver = CreateObject<MpiReceiver>();
    receiver->SetReceiveCallback(callback);
    device->AggregateObject(receiver);
}

void
SendToNode(uint32_t node, const Time& due, const Bytes& bytes)
{
    MpiInterface::SendPacket(Create<Packet>(bytes.data(), bytes.size()), due, node, 0);
}

#else // there is one rank, so none of these is used

using RemoteChannel = PointToPointChannel;

void
Listen(const Ptr<NetDevice>& /* device */, const Callback<void, Ptr<Packet>>& /* callback */)
{
}

void
SendToNode(uint32_t /* node */, const Time& /* due */, const Bytes& /* bytes */)
{
}

#endif

} // namespace

void
JoinDevices(const std::array<Ptr<PointToPointNetDevice>, 2>& devices, const Time& delay)
{
    const bool remote =
        devices[0]->GetNode()->GetSystemId() != devices[1]->GetNode()->GetSystemId();
    const Ptr<PointToPointChannel> channel =
        remote ? Ptr<PointToPointChannel>(CreateObject<RemoteChannel>())
               : CreateObject<PointToPointChannel>();
    channel->SetAttribute("Delay", TimeValue(delay));
    for (const auto& device : devices)
    {
        if (remote)
        {
            Listen(device, MakeCallback(&PointToPointNetDevice::Receive, PeekPointer(device)));
        }
        device->Attach(channel);
    }
}

RankBridge::RankBridge(const Time& lookahead, Receiver receiver)
    : m_lookahead(lookahead),
      m_receiver(std::move(receiver))
{
    auto addDevice = [](const Ptr<Node>& node) {
        auto device = CreateObject<PointToPointNetDevice>();
        node->AddDevice(device);
        return device;
    };
    Ptr<Node> previous;
    for (uint32_t rank = 0; rank < Ranks::GetN(); ++rank)
    {
        const auto node = CreateObject<Node>(rank);
        m_outboxes.push_back({node->GetId()});
        Listen(addDevice(node), MakeCallback(&RankBridge::Receive, this));
        if (previous)
        {
            // This link carries nothing: the simulator takes its lookahead from it.
            JoinDevices({addDevice(previous), addDevice(node)}, lookahead);
        }
        previous = node;
    }
}

void
RankBridge::Post(uint32_t rank, const Time& due, const Bytes& parcel)
{
    Outbox& outbox = m_outboxes[rank];
    if (parcel.size() > MAX_SIZE)
    {
        throw InputError("a datagram between MPI ranks takes at most " + std::to_string(MAX_SIZE) +
                         " bytes with its tags, not " + std::to_string(parcel.size()) +
                         "; lower MaxDatagramSize");
    }
    if (outbox.bytes.size() + parcel.size() > MAX_SIZE)
    {
        Send(rank);
    }
    ByteWriter(outbox.bytes).WriteBytes(parcel.data(), parcel.size());
    if (due < outbox.due)
    {
        outbox.due = due;
        outbox.sending.Cancel();
        outbox.sending = Simulator::Schedule(due - m_lookahead - Simulator::Now(),
                                             &RankBridge::Send,
                                             this,
                                             rank);
    }
}

void
RankBridge::Send(uint32_t rank)
{
    Outbox& outbox = m_outboxes[rank];
    SendToNode(outbox.node, std::exchange(outbox.due, Time::Max()), outbox.bytes);
    outbox.bytes.clear();
    outbox.sending.Cancel();
}

void
RankBridge::Receive(Ptr<Packet> packet)
{
    Bytes bytes(packet->GetSize());
    packet->CopyData(bytes.data(), bytes.size());
    m_receiver(ByteReader(bytes));
}

} // namespace ns3::discovery
