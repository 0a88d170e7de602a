// SPDX-License-Identifier: GPL-2.0-only

#include "metric-recorder.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ranks.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

/** Leaves room for totals up to 1e21, and keeps 17 decimal places. */
constexpr int FRACTION_BITS = 57;

} // namespace

MetricRecorder::Tally&
MetricRecorder::GetTally(std::string_view name)
{
    const auto found = m_tallies.find(name);
    return found != m_tallies.end() ? found->second : m_tallies[std::string(name)];
}

void
MetricRecorder::Add(std::string_view name, double value)
{
    Tally& tally = GetTally(name);
    ++tally.count;
    const auto fixed = static_cast<FixedPoint>(std::round(std::ldexp(value, FRACTION_BITS)));
    if (__builtin_add_overflow(tally.total, fixed, &tally.total))
    {
        throw InputError("the values of metric '" + std::string(name) + "' add up to too much");
    }
}

Metrics
MetricRecorder::Finish()
{
    Ranks::Gather(
        [this](const Ranks::Sink& send) {
            for (const auto& [name, tally] : m_tallies)
            {
                Bytes bytes;
                ByteWriter writer(bytes);
                writer.WriteSized(Bytes(name.begin(), name.end()));
                writer.WriteVarint(tally.count);
                writer.WriteVarint(static_cast<uint64_t>(tally.total >> 64));
                writer.WriteVarint(static_cast<uint64_t>(tally.total));
                send(bytes);
            }
        },
        [this](const Bytes& bytes) {
            ByteReader reader(bytes);
            const Bytes name = reader.ReadSized();
            Tally& tally = GetTally(std::string(name.begin(), name.end()));
            tally.count += reader.ReadVarint();
            tally.total += static_cast<int64_t>(reader.ReadVarint()) * (FixedPoint{1} << 64);
            tally.total += reader.ReadVarint();
        });
    Metrics metrics;
    for (const auto& [name, tally] : m_tallies)
    {
        metrics[name] = {tally.count, std::ldexp(static_cast<double>(tally.total), -FRACTION_BITS)};
    }
    return metrics;
}

} // namespace ns3::discovery
