// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SQUID_PROTOCOL_H
#define DISCOVERY_SQUID_PROTOCOL_H

#include "ns3/discovery-dht-protocol.h"
#include "ns3/discovery-keyword-space.h"

namespace ns3::discovery
{

/** Tells the sender of a probing search which node it reached. */
class SquidProbeHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::SQUID_PROBE; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    uint32_t token{0}; ///< from the search
    ChordNode node;    ///< the owner of its first key
};

/**
 * Squid (Schmidt and Parashar, "Flexible Information Discovery in Decentralized Distributed
 * Systems"): an item is filed once, by its place on a Hilbert curve. A query is a region, whose
 * clusters are refined by the nodes that they reach.
 */
class SquidProtocol : public DhtProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @return the attributes that a value of `Axes` names; throws InputError */
    static std::vector<AttributeId> ParseAxes(const std::string& names, const Schema& schema);

    std::vector<Filing> File(const Item& item) const override;
    void Attach(PeerContext* peer) override;
    void KeepUp() override;
    std::vector<Stage> PlanStages(const Query& query) const override;
    std::size_t GetNPending() const override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;

  protected:
    void BeginSearch(SearchHeader search, const Cause& cause) override;
    void HandleSearch(const ChordTable& node,
                      RingKey first,
                      SearchHeader search,
                      const Cause& cause) override;
    std::vector<KeyRange> Divide(const ChordTable& node,
                                 const KeyRange& rest,
                                 const SearchHeader& search) override;
    void Dispatch(const ChordTable* node,
                  std::vector<KeyRange> parts,
                  SearchHeader search,
                  const Cause& cause) override;

  private:
    /** Sub-clusters that are yet to be sent, with the credit for all of them. */
    struct Backlog
    {
        std::vector<KeyRange> clusters;
        SearchHeader search;
        Cause cause;
        RingKey probed{0};
        Time since{};
    };

    void SendTogether(Backlog& backlog, const ChordNode& owner, RingKey ownedKey);
    void SendProbing(Backlog backlog);
    void ApplySpace();

    std::string m_axes;
    bool m_uniformHash{false};
    bool m_naive{false};
    uint32_t m_maxClusters{0};
    std::optional<KeywordSpace> m_space;

    std::map<uint32_t, Backlog> m_probes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_SQUID_PROTOCOL_H
