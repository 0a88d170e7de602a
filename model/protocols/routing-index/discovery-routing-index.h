// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROUTING_INDEX_H
#define DISCOVERY_ROUTING_INDEX_H

#include "ns3/discovery-index-layout.h"
#include "ns3/discovery-peer-address.h"

#include <boost/container/flat_map.hpp>

namespace ns3::discovery
{

/** The number of a group of a forest. A single tree is one group. */
using GroupId = uint32_t;

/** The two vectors of a link. */
enum class IndexPlane : uint8_t
{
    Link,    ///< what lies behind the link in the neighbour's own group
    External ///< what lies in the groups that border on that part of one's own group
};

/** One field of one of the vectors of a link. */
struct IndexEntry
{
    IndexPlane plane;              ///< which vector
    FieldId field;                 ///< which field
    Bitmap bins;                   ///< its bits
    bool full{false};              ///< whether all of them are set, and `bins` is empty
    std::optional<uint8_t> word{}; ///< the only word of the field that `bins` stands for
};

/** New values for parts of the vectors of a link. */
struct IndexUpdate
{
    uint32_t version{0};                                   ///< rises with each update on the link
    boost::container::small_vector<IndexEntry, 2> entries; ///< the parts
};

/**
 * One peer's bitmaps, and the equations that tie them to its neighbours' (equations 1, 5 and 6 of
 * Marzolla, Mordacchini and Orlando, "Peer-to-Peer Systems for Discovering Resources in a Dynamic
 * Grid"). It does no I/O. Links are numbered in the order in which they were added.
 */
class RoutingIndex
{
  public:
    /** Parts of vectors. */
    using Parts = boost::container::small_vector<std::pair<IndexPlane, FieldId>, 4>;

    /** Starts with no items and no links. With a gateway bit, nothing is told to other groups. */
    RoutingIndex(std::shared_ptr<const IndexLayout> layout, bool withExternalIndex);

    /** Takes a layout with more attributes, whose bins are empty everywhere. */
    void Extend(std::shared_ptr<const IndexLayout> layout);

    /** Puts the peer into a group, before it has links. The default is group 0. */
    void SetGroup(GroupId group);

    /** Makes room for so many links in all, and no more. */
    void ReserveLinks(uint32_t links);

    /** Adds a link, which is external if the neighbour's group is another. @return its number */
    uint32_t AddLink(const PeerAddress& neighbor, GroupId group);

    /**
     * Makes a link of which nothing is known yet, so that anything may match behind it. `link` is
     * GetNLinks() for one more; an existing one keeps its vectors until the neighbour's come.
     */
    void RenewLink(uint32_t link, const PeerAddress& neighbor, bool external);

    /** Removes a link with its vectors. The later ones move up. */
    void RemoveLink(uint32_t link);

    /** Gives the peer's group another number, or with a link the neighbour's. No link changes. */
    void RenameGroup(std::optional<uint32_t> link, GroupId group);

    /** Forgets who is at the other end of a link, and keeps the vectors. */
    void ForgetNeighbor(uint32_t link)
    {
        m_links[link].neighbor = {};
    }

    /** @return the link to the neighbour, if there is one */
    std::optional<uint32_t> FindLink(const PeerAddress& neighbor) const;

    /** @return where the attributes lie in a bitmap */
    const IndexLayout& GetLayout() const
    {
        return *m_layout;
    }

    /** @return whether it was made with these extras and planes, as its neighbours' must be */
    bool HasShape(const IndexExtras& extras, bool withExternalIndex) const
    {
        return m_layout->GetExtras() == extras && (m_planes == 2) == withExternalIndex;
    }

    /** @return the peer's own group */
    GroupId GetGroup() const
    {
        return m_group;
    }

    /** @return the number of links */
    uint32_t GetNLinks() const
    {
        return m_links.size();
    }

    /** @return the peer at the other end */
    const PeerAddress& GetNeighbor(uint32_t link) const
    {
        return m_links[link].neighbor;
    }

    /** @return the group of the peer at the other end */
    GroupId GetNeighborGroup(uint32_t link) const
    {
        return IsExternal(link) ? m_links[link].group : m_group;
    }

    /** @return whether the link leads to another group */
    bool IsExternal(uint32_t link) const
    {
        return m_links[link].external;
    }

    /** @return a vector of a link; both planes of an external link are the same */
    Bitmap GetVector(uint32_t link, IndexPlane plane) const;

    /** @return the words that the neighbour has told for a plane that the link carries */
    const uint64_t* GetReceived(uint32_t link, IndexPlane plane) const;

    /** @return the words of the link plane that the neighbour has been told */
    const uint64_t* GetSent(uint32_t link) const
    {
        return m_words.data() + GetOffset(link, SENT, IndexPlane::Link);
    }

    /** Works out the words of the link plane that it would be told now. */
    void Summarize(uint32_t link, Bitmap& vector);

    /** @return whether the link has a vector of its own for the plane */
    bool Carries(uint32_t link, IndexPlane plane) const;

    /** @return the bytes that the bins of all link vectors take */
    uint64_t GetNBytes() const;

    /** @return whether a match may lie behind the link */
    bool MayMatch(uint32_t link, const QueryMask& mask) const;

    /** Swaps one item for another; either may be null. @return the parts that changed */
    Parts ReplaceItem(const Item* before, const Item* after);

    /**
     * Takes in a neighbour's update, but no part of it that a newer one has set. Throws
     * MalformedError, and changes nothing, if it does not fit the layout or the link.
     * @return the parts that changed, as they bear on the other links
     */
    Parts Apply(uint32_t link, const IndexUpdate& update);

    /**
     * Works out what the neighbour must be told, and takes it as told.
     * @param link the link
     * @param regardless parts to send, where the link carries them, even if they are no news
     * @param claim what to tell in the link plane, in place of the truth
     * @return the update; it has no entries if there is nothing to tell
     */
    IndexUpdate TakeUpdate(uint32_t link,
                           const Parts& regardless = {},
                           const Bitmap* claim = nullptr);

    /** Prefetches memory as DiscoveryProtocol::PrefetchState() does. */
    void PrefetchState(uint32_t depth) const;

    /** Does nothing; PrefetchState() has taken its place. */
    void ListHotMemory(uint32_t /* node */) const
    {
    }

    /** Forgets what the neighbour was told, so that the next update has every part. */
    void ForgetSent(uint32_t link);

    /**
     * For a helper: sets the words of what each end of a link has told the other, if the link
     * carries that plane.
     */
    void Preset(uint32_t link, IndexPlane plane, const uint64_t* received, const uint64_t* sent);

  private:
    struct Link
    {
        PeerAddress neighbor;
        GroupId group{0};
        bool external{false};
        bool heard{true};
        bool sentKnown{true};
        uint32_t sentVersion{0};
    };

    /** The rows of words that the peer has for each plane. */
    enum OwnRow : uint32_t
    {
        ONCE,  ///< bits that one or more sources set
        TWICE, ///< two or more: any one source can be left out at once
        OWN_ROWS
    };

    /** The rows of words that each link has for each plane. */
    enum LinkRow : uint32_t
    {
        RECEIVED,
        SENT,
        VERSIONS, ///< of what was received, word by word
        LINK_ROWS
    };

    std::size_t GetOffset(OwnRow row, IndexPlane plane) const;
    std::size_t GetOffset(uint32_t link, LinkRow row, IndexPlane plane) const;
    void MarkGateway();
    bool Fits(uint32_t link, const IndexEntry& entry) const;
    const uint64_t* GetContribution(uint32_t link, IndexPlane plane) const;
    void Recount();

    std::shared_ptr<const IndexLayout> m_layout;
    uint32_t m_rowSize;
    uint8_t m_planes;
    bool m_talliesValid{false};
    GroupId m_group{0};
    uint32_t m_lastVersion{0}; // on links that are gone, whose updates may still be on their way
    std::vector<Link> m_links;
    std::vector<uint64_t> m_words; // the row of the peer's items, its other rows, and each link's
    boost::container::small_flat_map<uint32_t, uint32_t, 1> m_itemsInBin;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ROUTING_INDEX_H
