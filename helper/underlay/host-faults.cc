// SPDX-License-Identifier: GPL-2.0-only

#include "host-faults.h"

#include "model/underlay/route-directory.h"

#include "ns3/error-model.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

namespace
{

void
DeliverToIp(Ptr<NetDevice> device, Ptr<const Packet> packet, uint16_t protocol, const Address& from)
{
    device->GetNode()->GetObject<Ipv4L3Protocol>()->Receive(device,
                                                            packet,
                                                            protocol,
                                                            from,
                                                            device->GetAddress(),
                                                            NetDevice::PACKET_HOST);
}

constexpr uint32_t UPLINK = 1;

/** @return the number of the host that sent a frame */
uint32_t
ReadSender(const Packet& frame)
{
    constexpr std::size_t SOURCE_OFFSET = 2 + 12; // behind the PPP header, in that of IPv4
    std::array<uint8_t, SOURCE_OFFSET + 4> start{};
    frame.CopyData(start.data(), start.size());
    return RouteDirectory::GetHost(Ipv4Address::Deserialize(&start[SOURCE_OFFSET]).Get());
}

class HostFaults : public ErrorModel
{
  public:
    HostFaults(std::shared_ptr<NetworkFaults> faults, uint32_t host)
        : m_faults(std::move(faults)),
          m_host(host)
    {
    }

    /** An error model can only drop, so this takes the frame that it has just let through. */
    bool Receive(Ptr<NetDevice> device,
                 Ptr<const Packet> packet,
                 uint16_t protocol,
                 const Address& from)
    {
        if (protocol != Ipv4L3Protocol::PROT_NUMBER)
        {
            return true;
        }
        for (int i = 0; i < m_fate.late; ++i)
        {
            Simulator::Schedule(m_faults->GetPlan().reorderDelay,
                                &DeliverToIp,
                                device,
                                packet,
                                protocol,
                                from);
        }
        for (int i = 0; i < m_fate.onTime; ++i)
        {
            DeliverToIp(device, packet, protocol, from);
        }
        return true;
    }

  private:
    bool DoCorrupt(Ptr<Packet> frame) override
    {
        m_fate =
            m_faults->Decide(ReadSender(*frame), m_host, m_count++, Simulator::Now().GetTimeStep());
        return m_fate.onTime + m_fate.late == 0;
    }

    void DoReset() override
    {
    }

    std::shared_ptr<NetworkFaults> m_faults;
    uint32_t m_host;
    uint32_t m_count{0};
    Fate m_fate{1, 0}; // of the latest frame
};

class LinkFaults : public ErrorModel
{
  public:
    LinkFaults(const NetworkPlan& plan, uint32_t link, uint32_t end)
        : m_core(plan.core),
          m_faults(plan.faults),
          m_link(link),
          m_end(end)
    {
    }

  private:
    bool DoCorrupt(Ptr<Packet> /* frame */) override
    {
        const bool lost = !m_core->IsSound() &&
                          m_core->IsLost(m_link, m_end, m_count++, Simulator::Now().GetTimeStep());
        if (lost)
        {
            m_faults->CountLoss();
        }
        return lost;
    }

    void DoReset() override
    {
    }

    std::shared_ptr<CoreNetwork> m_core;
    std::shared_ptr<NetworkFaults> m_faults;
    uint32_t m_link;
    uint32_t m_end;
    uint32_t m_count{0};
};

} // namespace

void
AttachLinkFaults(const Ptr<NetDevice>& device, const NetworkPlan& plan, uint32_t link, uint32_t end)
{
    DynamicCast<PointToPointNetDevice>(device)->SetReceiveErrorModel(
        CreateObject<LinkFaults>(plan, link, end));
}

void
AttachFaults(const Ptr<Node>& host, const std::shared_ptr<NetworkFaults>& faults)
{
    const auto ipv4 = host->GetObject<Ipv4>();
    const auto device = DynamicCast<PointToPointNetDevice>(ipv4->GetNetDevice(UPLINK));
    const auto model = CreateObject<HostFaults>(
        faults,
        RouteDirectory::GetHost(ipv4->GetAddress(UPLINK, 0).GetLocal().Get()));
    device->SetReceiveErrorModel(model);
    if (faults->GetPlan().reorder > 0 || faults->GetPlan().duplicate > 0)
    {
        device->SetReceiveCallback(MakeCallback(&HostFaults::Receive, model));
    }
}

} // namespace ns3::discovery
