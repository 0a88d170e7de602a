// SPDX-License-Identifier: GPL-2.0-only

#include "hub-chooser.h"

#include "hub-trial.h"

#include "ns3/log.h"

namespace ns3::discovery::directory
{

NS_LOG_COMPONENT_DEFINE("DiscoveryHubChooser");

namespace
{

/** The peers to which a candidate measures its round trips. */
constexpr std::size_t LANDMARKS = 24;

/** The trials under way at once, whose pings must not overflow a landmark's link. */
constexpr uint32_t MOST_TRIALS = 48;

constexpr uint32_t TRIALS_PER_ROUND = 2;

/** The best candidates in waiting, which are watched so that no failed one is appointed. */
constexpr std::size_t WATCHED_CANDIDATES = 3;

/** Rounds in which the subtrees of a failed root find their new one, or an offer is answered. */
constexpr uint32_t GATHERING_ROUNDS = 6;

/** Rounds after which a calm network is counted again, for a new sample. */
constexpr uint32_t RECOUNT_ROUNDS = 120;

/** The factor by which the network must be off the size that its grid suits. */
constexpr double SIZE_MARGIN = 1.5;

/** The factor by which a hub's score must be worse than a candidate's for it to be replaced. */
constexpr double SCORE_MARGIN = 1.4;

constexpr uint32_t UNMEASURED = UINT32_MAX;

} // namespace

HubChooser::HubChooser(PeerContext& peer,
                       const Options& options,
                       const HubGrid* inherited,
                       std::function<void(HubGrid)> announce)
    : m_peer(peer),
      m_options(options),
      m_announce(std::move(announce)),
      m_grid(inherited ? *inherited : HubGrid()),
      m_rows(m_grid.rows),
      m_heir(m_rows > 0),
      m_trials([this](uint32_t number) {
          m_scores.emplace(m_trials.Take(number).value_or(PeerAddress()), UNMEASURED);
          Advance();
      })
{
    NS_LOG_INFO(peer.GetAddress() << " leads the directory");
    for (const Post& post : m_grid.posts)
    {
        m_seats.push_back({post});
    }
    Announce();
    Watch();
}

void
HubChooser::Send(const PeerAddress& to, const ControlMessage& message)
{
    m_peer.Send(to, message, Purpose::Maintenance, {});
}

void
HubChooser::Announce()
{
    m_grid.leader = m_peer.GetAddress();
    m_grid.edition = m_peer.TakeToken();
    m_counting = true;
    m_countDue = false;
    m_countedAt = m_rounds;
    m_announce(m_grid);
}

void
HubChooser::Watch()
{
    for (const Seat& seat : m_seats)
    {
        if (seat.post.address != PeerAddress())
        {
            const bool ready = !m_counting && m_grid.FindSlot(seat.post);
            Send(seat.post.address,
                 seat.post.term == 0 ? ControlMessage()
                                     : ControlMessage(Kind::Watch, seat.post.term, ready ? 1 : 0));
        }
    }
}

void
HubChooser::NotifyCensus(const Census& census)
{
    if (!std::exchange(m_counting, false))
    {
        return;
    }
    Watch();
    m_landmarks = census.sample;
    m_landmarks.erase(m_landmarks.begin() + std::min(m_landmarks.size(), LANDMARKS),
                      m_landmarks.end());
    // Old scores make way for new ones, as their peers may be gone.
    const std::vector<PeerAddress> bench = ListBench();
    for (std::size_t i = m_seats.size(); i < bench.size(); ++i)
    {
        m_scores.erase(bench[i]);
    }
    // Even the best are tried anew now and then, since the network around them changes.
    if (m_rounds - m_scoredAt >= RECOUNT_ROUNDS)
    {
        m_scoredAt = m_rounds;
        m_scores.clear();
    }
    Resize(census);
    m_untried.clear();
    for (auto peer = census.sample.rbegin(); peer != census.sample.rend(); ++peer)
    {
        m_untried.push_back(peer->address);
    }
    for (const Seat& seat : m_seats)
    {
        m_untried.insert(m_untried.end(), seat.post.term == 0 ? 0 : 1, seat.post.address);
    }
    Advance();
}

void
HubChooser::Resize(const Census& census)
{
    const bool gathering = m_peer.DetectsFailures() && m_rounds < GATHERING_ROUNDS;
    const bool suits = m_rows >= HubGrid::ChooseRows(census.peers / SIZE_MARGIN) &&
                       (gathering || m_rows <= HubGrid::ChooseRows(census.peers * SIZE_MARGIN));
    uint32_t rows = m_options.rows > 0 ? m_options.rows
                    : suits            ? m_rows
                                       : HubGrid::ChooseRows(census.peers);
    while (HubGrid::CountHubs(rows) > census.sample.size() && !(gathering && rows == m_rows))
    {
        --rows;
    }
    if (std::exchange(m_rows, rows) != rows)
    {
        NS_LOG_INFO(census.peers << " peers get " << rows << " rows of hubs");
        m_seats.assign(HubGrid::CountHubs(rows), {});
        m_scores.clear();
    }
}

bool
HubChooser::IsSeated(const PeerAddress& peer) const
{
    return std::any_of(m_seats.begin(), m_seats.end(), [&peer](const Seat& seat) {
        return seat.post.address == peer;
    });
}

/** @return the candidates that have been tried and are no hubs, the best first */
std::vector<PeerAddress>
HubChooser::ListBench() const
{
    std::vector<PeerAddress> bench;
    for (const auto& [address, score] : m_scores)
    {
        bench.insert(bench.end(), IsSeated(address) ? 0 : 1, address);
    }
    std::stable_sort(bench.begin(), bench.end(), [this](const auto& a, const auto& b) {
        return m_scores.at(a) < m_scores.at(b);
    });
    return bench;
}

/** Starts trials until so many are under way. */
void
HubChooser::Try(uint32_t count)
{
    for (; !m_untried.empty() && m_trials.GetN() < count; m_untried.pop_back())
    {
        if (m_scores.count(m_untried.back()) > 0)
        {
            continue;
        }
        if (!m_options.trials)
        {
            m_scores[m_untried.back()] = UNMEASURED - m_untried.size();
            continue;
        }
        ControlMessage trial(Kind::Trial, m_peer.TakeToken());
        trial.peers = m_landmarks;
        m_trials.Open(trial.number, m_untried.back());
        m_trials.SetTimeout(trial.number, Seconds(3 * HubTrial::SECONDS));
        Send(m_untried.back(), trial);
    }
}

/** Fills the vacant seats, and announces the grid once all have accepted. */
void
HubChooser::Advance()
{
    auto count = [this](auto test) -> std::size_t {
        return std::count_if(m_seats.begin(), m_seats.end(), test);
    };
    const std::size_t vacant = count([](const Seat& seat) { return seat.post == Post(); });
    // A short bench is no choice, so the whole sample is tried first.
    if (m_auditioning || (vacant > 0 && ListBench().size() < vacant + WATCHED_CANDIDATES))
    {
        Try(MOST_TRIALS);
        m_auditioning = m_trials.GetN() > 0;
        if (m_auditioning)
        {
            return;
        }
    }
    const std::vector<PeerAddress> bench = vacant > 0 ? ListBench() : std::vector<PeerAddress>();
    auto next = bench.begin();
    for (Seat& seat : m_seats)
    {
        if (seat.post == Post() && next != bench.end())
        {
            seat = {{*next++}, m_peer.TakeToken()};
            Send(seat.post.address, ControlMessage(Kind::Appoint, seat.offer));
        }
    }
    std::vector<Post> posts;
    for (const Seat& seat : m_seats)
    {
        posts.insert(posts.end(), seat.post.term == 0 ? 0 : 1, seat.post);
    }
    if (posts.size() == m_seats.size() && posts != m_grid.posts)
    {
        m_grid.rows = m_rows;
        m_grid.posts = std::move(posts);
        Announce();
    }
    else if (vacant > bench.size() && m_countDue && !m_counting)
    {
        Announce();
    }
}

void
HubChooser::Receive(const PeerAddress& from, const ControlMessage& message)
{
    const auto seat = std::find_if(m_seats.begin(), m_seats.end(), [&from](const Seat& other) {
        return other.post.address == from;
    });
    if (message.kind == Kind::Score && m_trials.Take(message.number))
    {
        m_scores[from] = message.value;
    }
    else if (message.kind == Kind::Recount && !m_counting)
    {
        Announce();
    }
    else if (message.kind == Kind::Accept && seat != m_seats.end() && seat->offer == message.value)
    {
        seat->post.term = message.number;
    }
    else if (message.kind == Kind::Resign &&
             (message.number == 0 || (seat != m_seats.end() && seat->post.term == message.number)))
    {
        // Without upkeep nobody has watched the candidates, so they are sought anew.
        if (!m_peer.DetectsFailures() && seat != m_seats.end())
        {
            m_scores.clear();
            m_untried.clear();
        }
        NotifyGone(from);
    }
    Advance();
}

void
HubChooser::NotifyGone(const PeerAddress& peer)
{
    m_scores.erase(peer);
    m_untried.erase(std::remove(m_untried.begin(), m_untried.end(), peer), m_untried.end());
    for (const uint32_t number :
         m_trials.List([&peer](const auto& tried) { return tried == peer; }))
    {
        m_trials.Take(number);
        m_countDue = true;
    }
    for (Seat& seat : m_seats)
    {
        if (seat.post.address == peer)
        {
            NS_LOG_INFO("the hub " << peer << " must be replaced");
            seat = {};
            m_countDue = true;
        }
    }
    Advance();
}

void
HubChooser::ReplaceWorst()
{
    auto getScore = [this](const PeerAddress& peer) {
        const auto score = m_scores.find(peer);
        return score == m_scores.end() ? 0.0 : score->second;
    };
    const auto worst =
        std::max_element(m_seats.begin(), m_seats.end(), [&](const Seat& a, const Seat& b) {
            return getScore(a.post.address) < getScore(b.post.address);
        });
    const bool whole = std::all_of(m_seats.begin(), m_seats.end(), [this](const Seat& seat) {
        return m_grid.FindSlot(seat.post).has_value();
    });
    if (const std::vector<PeerAddress> bench = ListBench();
        whole && !m_counting && worst != m_seats.end() && !bench.empty() &&
        getScore(worst->post.address) > SCORE_MARGIN * getScore(bench.front()))
    {
        NS_LOG_INFO("the hub " << worst->post.address << " makes way for " << bench.front());
        m_scores.erase(worst->post.address); // a second trial may show that it was unlucky
        *worst = {};
    }
}

void
HubChooser::KeepUp()
{
    ++m_rounds;
    bool vacant = m_seats.empty();
    for (Seat& seat : m_seats)
    {
        vacant |= seat.post == Post();
        if (seat.post.term == 0 && ++seat.rounds > GATHERING_ROUNDS)
        {
            m_scores.erase(seat.post.address);
            seat = {};
        }
    }
    ReplaceWorst();
    Watch();
    const std::vector<PeerAddress> bench = ListBench();
    for (std::size_t i = 0; i < std::min(bench.size(), WATCHED_CANDIDATES); ++i)
    {
        Send(bench[i], ControlMessage());
    }
    Try(TRIALS_PER_ROUND);
    const uint32_t calm = m_rounds - m_countedAt;
    // A root that took over has counted while the tree was still in pieces.
    const bool firstAgain =
        m_countedAt < GATHERING_ROUNDS && m_rounds >= GATHERING_ROUNDS && m_heir;
    if (calm >= RECOUNT_ROUNDS || (!m_counting && (firstAgain || (vacant && calm > 1))))
    {
        Announce();
    }
    Advance();
}

} // namespace ns3::discovery::directory
