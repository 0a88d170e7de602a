// SPDX-License-Identifier: GPL-2.0-only

#include "series-player.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** The timeline is held on disk, at about 30 bytes an update. */
constexpr double MAX_TRACE_SAMPLES = 2e9;

/** How long each sample of a recording holds. */
class Pace
{
  public:
    Pace(const Recording& recording, const Time& interval)
        : m_recording(recording),
          m_usual(interval)
    {
        const std::vector<int64_t>& times = recording.microseconds;
        if (times.size() > 1)
        {
            std::vector<int64_t> gaps(times.size());
            std::adjacent_difference(times.begin(), times.end(), gaps.begin());
            std::sort(gaps.begin(), gaps.end()); // the first is 0, and no gap
            m_usual = MicroSeconds(gaps[gaps.size() / 2]);
            m_even = gaps[1] == gaps.back();
        }
    }

    /** @return the time until the next sample; after the last, the median of the others */
    Time GetGap(std::size_t sample) const
    {
        const std::vector<int64_t>& times = m_recording.microseconds;
        return m_even || sample + 1 == times.size()
                   ? m_usual
                   : MicroSeconds(times[sample + 1] - times[sample]);
    }

    /** @return the time steps of one round through the recording */
    double GetPeriod() const
    {
        return m_even ? m_usual.GetDouble() * static_cast<double>(m_recording.samples)
                      : (MicroSeconds(m_recording.microseconds.back()) + m_usual).GetDouble();
    }

    /** @return the sample that holds at a random moment */
    std::size_t DrawSample(RandomSource& random) const
    {
        if (m_even)
        {
            return random.Below(m_recording.samples);
        }
        const std::vector<int64_t>& times = m_recording.microseconds;
        const Time moment = TimeStep(static_cast<uint64_t>(random.Unit() * GetPeriod()));
        return std::upper_bound(times.begin(), times.end(), moment.GetMicroSeconds()) -
               times.begin() - 1;
    }

  private:
    const Recording& m_recording;
    Time m_usual;
    bool m_even{true};
};

void
PlayRecording(const SeriesSource& source,
              const Pace& pace,
              uint32_t item,
              RandomSource& random,
              Timeline& timeline)
{
    const Recording& host = source.hosts[item % source.hosts.size()];
    std::size_t sample = pace.DrawSample(random);
    for (std::size_t i = 0; i < host.series.size(); ++i)
    {
        if (!host.series[i].empty())
        {
            timeline.items[item].item.Set(source.attributes[i], host.series[i][sample]);
        }
    }
    for (Time time =
             TimeStep(static_cast<uint64_t>(random.Unit() * pace.GetGap(sample).GetDouble()));
         time < timeline.duration;
         time += pace.GetGap(sample))
    {
        const std::size_t before = std::exchange(sample, (sample + 1) % host.samples);
        for (std::size_t i = 0; i < host.series.size(); ++i)
        {
            if (const Series& series = host.series[i];
                !series.empty() && series[sample] != series[before])
            {
                timeline.updates.Add({time, item, source.attributes[i], series[sample]});
            }
        }
    }
}

} // namespace

void
PlaySeries(const Population& population,
           const Time& interval,
           RandomSource& random,
           Timeline& timeline)
{
    std::vector<std::vector<Pace>> paces;
    double samples = 0;
    for (const SeriesSource& source : population.series)
    {
        std::vector<Pace>& own = paces.emplace_back();
        for (const Recording& host : source.hosts)
        {
            const double rounds =
                timeline.duration.GetDouble() / own.emplace_back(host, interval).GetPeriod();
            samples +=
                rounds *
                static_cast<double>(host.samples * host.series.size() * timeline.items.size()) /
                static_cast<double>(source.hosts.size());
        }
    }
    if (samples > MAX_TRACE_SAMPLES)
    {
        throw InputError("`trace` would give over 2,000 million samples; shorten `duration`");
    }
    for (std::size_t i = 0; i < paces.size(); ++i)
    {
        for (uint32_t item = 0; item < timeline.items.size(); ++item)
        {
            PlayRecording(population.series[i],
                          paces[i][item % paces[i].size()],
                          item,
                          random,
                          timeline);
        }
    }
}

} // namespace ns3::discovery
