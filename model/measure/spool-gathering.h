// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SPOOL_GATHERING_H
#define DISCOVERY_SPOOL_GATHERING_H

#include "discovery-spool.h"

#include "ns3/discovery-ranks.h"

namespace ns3::discovery
{

/** Moves the elements of all ranks to the spool of rank 0. */
template <typename T>
void
GatherAtFirstRank(Spool<T>& spool)
{
    constexpr std::size_t BATCH_SIZE = 1 << 16;
    Ranks::Gather(
        [&spool](const Ranks::Sink& send) {
            Bytes batch;
            ByteWriter writer(batch);
            for (const T& element : spool)
            {
                element.Encode(writer);
                if (batch.size() >= BATCH_SIZE)
                {
                    send(batch);
                    batch.clear();
                }
            }
            send(batch);
            spool = {};
        },
        [&spool](const Bytes& batch) {
            for (ByteReader reader(batch); reader.GetRemaining() > 0;)
            {
                spool.Add(T::Decode(reader));
            }
        });
}

} // namespace ns3::discovery

#endif // DISCOVERY_SPOOL_GATHERING_H
