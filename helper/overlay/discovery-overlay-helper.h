// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_HELPER_H
#define DISCOVERY_OVERLAY_HELPER_H

#include "discovery-overlay.h"

#include "ns3/discovery-overlay-rules.h"
#include "ns3/discovery-peer-set.h"
#include "ns3/discovery-random-source.h"
#include "ns3/discovery-reading-options.h"

namespace ns3::discovery
{

/** Links peers of any protocol that has DiscoveryProtocol::SetNeighbors(). A subclass chooses the
 * shape. */
class OverlayHelper
{
  public:
    virtual ~OverlayHelper() = default;

    /**
     * Chooses whether Install() fills the indexes from the items that the peers have by then (the
     * default), or leaves the peers to do so by messages. The result is the same.
     */
    void SetConverged(bool converged);

    /** Fixes the random stream, before Install(). @return how many streams it took */
    int64_t AssignStreams(int64_t stream);

    /** @return a new overlay for so many peers, which is not installed */
    virtual Overlay Generate(uint32_t peers) = 0;

    /** @return the shape that the peers keep as they come and go; nothing for their default */
    virtual std::optional<OverlayRules> GetRules() const;

    /**
     * Links the peers, whose nodes must have their addresses. Peers that do not suit the overlay
     * throw InputError, and stay as they were. Those that are offline as their timeline
     * starts get the rules only.
     * @return the overlay
     */
    Overlay Install(const PeerSet& peers);

  protected:
    /** Lets a subclass look at the peers that Install() is about to Generate() an overlay for. */
    virtual void Survey(const PeerSet& peers);

    /** @return what each peer says of itself, on whatever rank it is */
    static std::vector<uint32_t> AskPeers(const PeerSet& peers,
                                          uint32_t (PeerApplication::*ask)() const);

    RandomSource m_random; ///< for Generate()

  private:
    bool m_converged{true};
};

/** How a tree grows. */
enum class TreeShape
{
    Balanced,  ///< level by level from peer 0, with the same number of children for each peer
    Random,    ///< each peer under a uniformly chosen earlier one
    Proximity, ///< balanced, with near peers together; Install() runs the simulator for the pings
    Capacity   ///< balanced, with the strongest peers nearest to the root
};

/** Links peers into one tree. */
class TreeOverlayHelper : public OverlayHelper
{
  public:
    /** `degree` is the number of children a peer in a balanced tree, and the most after a join. */
    explicit TreeOverlayHelper(TreeShape shape = TreeShape::Balanced, uint32_t degree = 5);

    Overlay Generate(uint32_t peers) override;
    std::optional<OverlayRules> GetRules() const override;

  private:
    void Survey(const PeerSet& peers) override;

    TreeShape m_shape;
    uint32_t m_degree;
    std::vector<uint32_t> m_placement; // the peer at each position, by proximity or capacity
};

/** Links peers as a list says. */
class EdgeListOverlayHelper : public OverlayHelper
{
  public:
    /** Takes the links. */
    explicit EdgeListOverlayHelper(std::vector<OverlayLink> links = {});

    /** Takes the links from a file with a line `A B`, or `A B external`, for each. */
    void Load(const std::string& path);

    /** Does so with other names for the columns. @return notes on what was passed over */
    std::vector<std::string> LoadRenamed(const std::string& path, const Renames& renames);

    Overlay Generate(uint32_t peers) override;

  private:
    std::vector<OverlayLink> m_links;
    std::string m_path;
    std::vector<std::size_t> m_lines;
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_HELPER_H
