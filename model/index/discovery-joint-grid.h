// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOINT_GRID_H
#define DISCOVERY_JOINT_GRID_H

#include "discovery-bins.h"

namespace ns3::discovery
{

/**
 * Divides the values of several attributes together into cells, so that a bit says that one item
 * has them all. An item that lacks one of them stands in that axis's first bin.
 */
class JointGrid
{
  public:
    static constexpr uint32_t DEFAULT_AXES = 4; ///< more would leave each too few bins
    static constexpr uint32_t MAX_AXES = 12;    ///< which have two bins each, at best

    /** Shares out at most so many cells evenly; throws InputError unless the axes are distinct. */
    JointGrid(const Schema& schema, std::vector<AttributeId> axes, uint32_t maxCells);

    /** @return the number of cells */
    uint32_t GetN() const
    {
        return m_cells;
    }

    /** @return the bins along the attribute's axis; null if it is none */
    const Bins* FindBins(AttributeId attribute) const;

    /** @return the cell that holds the item */
    uint32_t Locate(const Item& item) const;

    /** @return the cells that can hold a match */
    Bitmap Cover(const Query& query) const;

  private:
    struct Axis
    {
        AttributeId attribute;
        Bins bins;
        uint32_t stride;
    };

    const Axis* FindAxis(AttributeId attribute) const;

    std::vector<Axis> m_axes;
    uint32_t m_cells{1};
};

} // namespace ns3::discovery

#endif // DISCOVERY_JOINT_GRID_H
