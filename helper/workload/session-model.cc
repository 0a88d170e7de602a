// SPDX-License-Identifier: GPL-2.0-only

#include "session-model.h"

#include "helper/readers/availability-reader.h"
#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <cmath>

namespace ns3::discovery
{

namespace
{

class NoSessions : public SessionModel
{
  public:
    Start Begin(uint32_t /* peer */) override
    {
        return {true, NEVER};
    }

    int64_t GetNext(uint32_t /* peer */, bool /* online */, int64_t /* now */) override
    {
        return NEVER;
    }

    double CountChanges(int64_t /* until */) const override
    {
        return 0;
    }
};

/** A distribution of lengths in seconds. The exponential one is Weibull's with shape 1. */
struct Lengths
{
    static Lengths WithMean(bool pareto, double shape, const Time& mean)
    {
        return {pareto, shape, mean.GetSeconds() / Lengths{pareto, shape, 1}.GetMean()};
    }

    double GetMean() const
    {
        return scale * (pareto ? shape / (shape - 1) : std::tgamma(1 + 1 / shape));
    }

    double Draw(RandomSource& random) const
    {
        const double unit = random.Unit();
        return scale * (pareto ? std::pow(unit, -1 / shape) : std::pow(-std::log(unit), 1 / shape));
    }

    /** @return what is left of a period that is met at a random time: the density is S(x) / mean */
    double DrawResidual(RandomSource& random, GammaRandomVariable& gamma) const
    {
        if (!pareto)
        {
            return scale * std::pow(gamma.GetValue(1 / shape, 1), 1 / shape);
        }
        const double beyond = random.Unit();
        return beyond > 1 / shape ? (1 - beyond) * GetMean()
                                  : scale * std::pow(shape * beyond, -1 / (shape - 1));
    }

    bool pareto;
    double shape;
    double scale;
};

/** Online and offline periods in turn, each drawn afresh. */
class RandomSessions : public SessionModel
{
  public:
    RandomSessions(const std::pair<Lengths, Lengths>& onAndOff,
                   uint32_t peers,
                   RandomSource& random,
                   const Ptr<GammaRandomVariable>& gamma)
        : m_online(onAndOff.first),
          m_offline(onAndOff.second),
          m_cycle(m_online.GetMean() + m_offline.GetMean()),
          m_peers(peers),
          m_random(random),
          m_gamma(gamma)
    {
    }

    Start Begin(uint32_t /* peer */) override
    {
        const bool online = m_random.Unit() < m_online.GetMean() / m_cycle;
        return {online, Add(0, (online ? m_online : m_offline).DrawResidual(m_random, *m_gamma))};
    }

    int64_t GetNext(uint32_t /* peer */, bool online, int64_t now) override
    {
        return Add(now, (online ? m_online : m_offline).Draw(m_random));
    }

    double CountChanges(int64_t until) const override
    {
        return 2.0 * m_peers * static_cast<double>(until) / 1e9 / m_cycle;
    }

  private:
    static int64_t Add(int64_t now, double seconds)
    {
        constexpr double CENTURY = 3e9; // a heavy tail goes beyond what a Time holds
        return seconds < CENTURY ? now + std::max<int64_t>(1, std::llround(seconds * 1e9)) : NEVER;
    }

    Lengths m_online;
    Lengths m_offline;
    double m_cycle;
    uint32_t m_peers;
    RandomSource& m_random;
    Ptr<GammaRandomVariable> m_gamma;
};

/** Each peer follows a recorded host. */
class RecordedSessions : public SessionModel
{
  public:
    RecordedSessions(Availability trace, int64_t offset, uint32_t peers, RandomSource& random)
        : m_trace(std::move(trace)),
          m_offset(offset),
          m_peers(peers),
          m_deal(random.Permutation(m_trace.hosts.size()))
    {
    }

    Start Begin(uint32_t peer) override
    {
        const auto period = FindUnfinished(peer, 0);
        const bool online = period != GetPeriods(peer).end() && period->start <= m_offset;
        return {online, GetNext(peer, online, 0)};
    }

    // After a mass failure or in a flash crowd, a peer may be out of step with its host.
    int64_t GetNext(uint32_t peer, bool online, int64_t now) override
    {
        auto period = FindUnfinished(peer, now);
        const auto end = GetPeriods(peer).end();
        if (online)
        {
            // What lasts to the end of the recording was not seen to end.
            return period == end || period->end == m_trace.end ? NEVER : period->end - m_offset;
        }
        if (period != end && period->start <= now + m_offset)
        {
            ++period;
        }
        return period == end ? NEVER : period->start - m_offset;
    }

    double CountChanges(int64_t until) const override
    {
        double count = 0;
        for (uint32_t peer = 0; peer < m_peers; ++peer)
        {
            count += 2.0 * (FindUnfinished(peer, until) - FindUnfinished(peer, 0));
        }
        return count;
    }

    int64_t GetEnd() const override
    {
        return m_trace.end - m_offset;
    }

  private:
    using Periods = std::vector<Availability::Period>;

    const Periods& GetPeriods(uint32_t peer) const
    {
        return m_trace.hosts[m_deal[peer % m_deal.size()]];
    }

    Periods::const_iterator FindUnfinished(uint32_t peer, int64_t now) const
    {
        const Periods& periods = GetPeriods(peer);
        return std::partition_point(periods.begin(), periods.end(), [&](const auto& period) {
            return period.end <= now + m_offset;
        });
    }

    Availability m_trace;
    int64_t m_offset;
    uint32_t m_peers;
    std::vector<uint32_t> m_deal;
};

/** @return the online and the offline lengths */
std::pair<Lengths, Lengths>
GetLengths(const ChurnSettings& settings)
{
    if (settings.model == ChurnModel::Kad)
    {
        // Steiner et al., as PeerfactSim quotes them; the scales are in minutes.
        return {{false, 0.615, 169.5 * 60}, {false, 0.476, 413.7 * 60}};
    }
    const bool pareto = settings.model == ChurnModel::Pareto;
    const double shape =
        settings.model == ChurnModel::Exponential ? 1 : settings.shape.value_or(pareto ? 2 : 0.5);
    return {Lengths::WithMean(pareto, shape, settings.meanOnline),
            Lengths::WithMean(pareto, shape, settings.meanOffline.value_or(settings.meanOnline))};
}

} // namespace

std::unique_ptr<SessionModel>
SessionModel::Make(const ChurnSettings& settings,
                   uint32_t peers,
                   RandomSource& random,
                   const Ptr<GammaRandomVariable>& gamma,
                   std::vector<std::string>& notes)
{
    if (settings.model == ChurnModel::None)
    {
        return std::make_unique<NoSessions>();
    }
    if (settings.model != ChurnModel::Trace)
    {
        return std::make_unique<RandomSessions>(GetLengths(settings), peers, random, gamma);
    }
    Availability trace = ReadAvailability(settings.trace, {settings.decimalMark, settings.rename});
    const int64_t offset = settings.offset.GetNanoSeconds();
    if (offset >= trace.end)
    {
        throw InputError("`churnOffset` must lie before the end of " + settings.trace + ", at " +
                         FormatNumber(static_cast<double>(trace.end) / 1e9) + "s");
    }
    notes.insert(notes.end(), trace.notes.begin(), trace.notes.end());
    if (peers > trace.hosts.size())
    {
        notes.push_back(settings.trace + ": its " + std::to_string(trace.hosts.size()) +
                        " hosts are reused for " + std::to_string(peers) +
                        " peers; those that share one come and go together");
    }
    return std::make_unique<RecordedSessions>(std::move(trace), offset, peers, random);
}

} // namespace ns3::discovery
