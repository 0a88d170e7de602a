// SPDX-License-Identifier: GPL-2.0-only

#include "period-table.h"

#include "cell-parser.h"
#include "date-parser.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "time-column.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::discovery
{

namespace
{

constexpr int64_t MAX_MICROSECONDS = 4'000'000'000'000'000;

/** @return whether a word says that a host is up, or that it is down; nothing if neither */
std::optional<bool>
ParseState(std::string_view cell)
{
    static const auto up = SplitWords(
        "1 up on online join joined joins add added start started connect connected true yes "
        "available alive recover recovered arrive arrival login ready active running boot");
    static const auto down = SplitWords(
        "0 down off offline leave left leaves remove removed stop stopped end disconnect "
        "disconnected false no unavailable dead crash crashed fail failed failure depart departure "
        "logout notready inactive shutdown");
    const auto number = ParseNumber(cell);
    const std::string word = number ? FormatNumber(*number) : FoldName(cell);
    const bool isUp = std::count(up.begin(), up.end(), word) > 0;
    return isUp || std::count(down.begin(), down.end(), word) > 0 ? std::optional(isUp)
                                                                  : std::nullopt;
}

class PeriodReader
{
  public:
    explicit PeriodReader(TextTable& table)
        : m_table(table)
    {
        table.DropSumsAndBlanks();
        NameBareColumns();
        const bool periods =
            table.Find(Role::Start) && (table.Find(Role::End) || table.Find(Role::Duration));
        m_start = periods ? table.Take(Role::Start) : TakeTimeColumn(table);
        if (!m_start)
        {
            table.RejectMissing(GetRoleName(table.Find(Role::End)     ? Role::Start
                                            : table.Find(Role::Start) ? Role::End
                                                                      : Role::Time));
        }
        m_end = periods ? table.Take(Role::End) : std::nullopt;
        m_duration = periods && !m_end ? table.Take(Role::Duration) : std::nullopt;
        TakeState(periods);
        m_host = table.Find(Role::Item);
        if (!m_host && table.ListUntaken().size() == 1)
        {
            m_host = std::find(table.taken.begin(), table.taken.end(), false) - table.taken.begin();
        }
        if (!m_host)
        {
            table.RejectMissing("host");
        }
        table.taken[*m_host] = true;
    }

    PeriodsByHost Read(Availability& trace)
    {
        ReadTimes();
        trace.end = m_last;
        return m_end || m_duration ? ReadPeriods() : ReadEvents();
    }

  private:
    /** Three columns without names are a host and its period, or a time, a host and its state. */
    void NameBareColumns()
    {
        const auto& renamed = m_table.renamed;
        if (m_table.HasHeader() || renamed.size() != 3 ||
            std::count(renamed.begin(), renamed.end(), true) > 0)
        {
            return;
        }
        const std::vector<std::string>& first = m_table.rows[0].cells;
        const bool event = ParseState(first[2]) &&
                           (!IsNumber(first[2]) || (!IsNumber(first[1]) && !IsDate(first[1])));
        const bool hostFirst = !IsNumber(first[0]) && !IsDate(first[0]);
        m_table.header.cells = {"host", "start", "end"};
        if (event)
        {
            m_table.header.cells = {hostFirst ? "host" : "time",
                                    hostFirst ? "time" : "host",
                                    IsNumber(first[2]) ? "state" : "event"};
        }
        m_table.Note("its columns are taken for " + ListNames(m_table.header.cells) +
                     "; `rename=column1=NAME` names them otherwise");
    }

    void TakeState(bool optional)
    {
        for (const Role role : {Role::Event, Role::State})
        {
            // Beside periods, such a column may as well say what kind of host it is.
            if (const auto column = m_table.Find(role); column &&
                                                        (!m_state || m_table.renamed[*column]) &&
                                                        ParseState(m_table.rows[0].cells[*column]))
            {
                m_state = column;
                m_changesOnly = role == Role::Event;
            }
        }
        if (!m_state && !optional)
        {
            m_state =
                m_table.Find(Role::State) ? m_table.Find(Role::State) : m_table.Need(Role::Event);
        }
        if (m_state)
        {
            m_table.taken[*m_state] = true;
        }
    }

    bool IsUp(const TextRow& row) const
    {
        if (const auto up = ParseState(row.cells[m_state.value()]))
        {
            return *up;
        }
        throw InputError(m_table.path,
                         row.line,
                         "expected up or down, or words like them, or 1 or 0, not " +
                             Quote(row.cells[m_state.value()]));
    }

    /** Starts and ends are read as one column, so that they count from the same moment. */
    void ReadTimes()
    {
        const std::size_t rows = m_table.rows.size();
        TextTable both = m_table.MakeColumn(m_table.header.cells[m_start.value()]);
        for (const auto column : {m_start, m_end})
        {
            const std::string unit =
                !column ? "" : AtLine(m_table.path, m_table.GetHeaderLine(), [&] {
                    return GetUnitOfHeading(m_table.header.cells[*column], "s");
                });
            for (std::size_t row = 0; column && row < rows; ++row)
            {
                const auto& [line, cells] = m_table.rows[row];
                const std::string& cell = cells[*column];
                if (column == m_start || !IsMissing(cell, true))
                {
                    const bool bare =
                        column != m_start && IsNumber(cell) && SplitQuantity(cell).unit.empty();
                    both.rows.push_back(
                        {line, {bare && !unit.empty() ? Join({cell, unit}, " ") : cell}});
                }
            }
        }
        const TimeColumn read =
            m_end ? ReadTimeColumn(both, 0) : ReadTimeColumn(m_table, m_start.value());
        m_table.notes.insert(m_table.notes.end(), both.notes.begin(), both.notes.end());
        if (read.start)
        {
            m_table.Note("its times are dates, and count from the first");
        }
        const std::vector<int64_t>& times = read.microseconds;
        const std::vector<int64_t> lengths =
            m_duration ? ReadDurations(m_table, *m_duration) : std::vector<int64_t>();
        for (std::size_t row = 0, nextEnd = rows; row < rows; ++row)
        {
            const bool open = m_end && IsMissing(m_table.rows[row].cells[*m_end], true);
            const int64_t end = m_duration       ? times[row] + lengths[row]
                                : m_end && !open ? times[nextEnd++]
                                                 : times[row];
            if (end < times[row] || end > MAX_MICROSECONDS)
            {
                throw InputError(m_table.path,
                                 m_table.rows[row].line,
                                 end < times[row] ? "the period ends before it starts"
                                                  : "expected a time from 0 to 4e9 seconds");
            }
            m_last = std::max(m_last, end * 1000);
            m_periods.push_back({times[row] * 1000, open ? INT64_MAX : end * 1000});
        }
    }

    const std::string& GetHost(const TextRow& row) const
    {
        if (row.cells[m_host.value()].empty())
        {
            throw InputError(m_table.path, row.line, "the row needs a host");
        }
        return row.cells[m_host.value()];
    }

    PeriodsByHost ReadPeriods()
    {
        const bool outages =
            HasWord(m_table.header.cells[m_start.value()], "down outage failure fail offline");
        PeriodsByHost up;
        PeriodsByHost down;
        for (std::size_t row = 0; row < m_periods.size(); ++row)
        {
            const TextRow& cells = m_table.rows[row];
            const auto [start, end] = m_periods[row];
            ((m_state ? IsUp(cells) : !outages) ? up : down)[GetHost(cells)].push_back(
                {start, std::min(end, m_last)});
        }
        if (const auto open =
                std::count_if(m_periods.begin(), m_periods.end(), [](const auto& period) {
                    return period.end == INT64_MAX;
                }))
        {
            m_table.Note("periods without an end, which last until the latest time: " +
                         std::to_string(open));
        }
        const bool inverted = up.empty();
        for (auto& [host, periods] : down)
        {
            std::vector<Availability::Period>& online = up[host];
            int64_t since = 0;
            for (const auto& [start, end] :
                 inverted ? MergePeriods(periods) : std::vector<Availability::Period>())
            {
                online.push_back({std::exchange(since, end), start});
            }
            online.push_back({inverted ? since : m_last, m_last});
        }
        m_table.Note(inverted ? "its rows are read as outages, between which a host is online"
                              : "its rows are read as periods in which a host is online");
        return up;
    }

    PeriodsByHost ReadEvents()
    {
        std::vector<std::size_t> rows(m_periods.size());
        std::iota(rows.begin(), rows.end(), 0);
        std::stable_sort(rows.begin(), rows.end(), [this](std::size_t a, std::size_t b) {
            return m_periods[a].start < m_periods[b].start;
        });
        PeriodsByHost hosts;
        std::size_t upBefore = 0;
        for (const std::size_t row : rows)
        {
            const int64_t time = m_periods[row].start;
            const bool up = IsUp(m_table.rows[row]);
            const auto [host, fresh] = hosts.try_emplace(GetHost(m_table.rows[row]));
            auto& periods = host->second;
            if (fresh && !up && m_changesOnly)
            {
                periods.push_back({0, INT64_MAX});
                ++upBefore;
            }
            const bool online = !periods.empty() && periods.back().end == INT64_MAX;
            if (up && !online)
            {
                periods.push_back({time, INT64_MAX});
            }
            else if (!up && online)
            {
                periods.back().end = time;
            }
        }
        if (upBefore == hosts.size() && IsNumber(m_table.rows[0].cells[m_state.value()]))
        {
            throw InputError(m_table.path +
                             ": the first event of each host is 0, which may mean up "
                             "or down; write those words in place of the numbers");
        }
        for (auto& [host, periods] : hosts)
        {
            if (!periods.empty())
            {
                periods.back().end = std::min(periods.back().end, m_last);
            }
        }
        if (upBefore > 0)
        {
            m_table.Note("hosts that first go down, and so are taken to be up from the start: " +
                         std::to_string(upBefore));
        }
        return hosts;
    }

    TextTable& m_table;
    std::optional<std::size_t> m_host;
    std::optional<std::size_t> m_start; // or the time of an event
    std::optional<std::size_t> m_end;
    std::optional<std::size_t> m_duration;
    std::optional<std::size_t> m_state;
    bool m_changesOnly{false};                   // or else the rows may be polls of a state
    std::vector<Availability::Period> m_periods; // by row
    int64_t m_last{0};
};

} // namespace

PeriodsByHost
ReadPeriodTable(TextTable table, Availability& trace)
{
    PeriodsByHost hosts = PeriodReader(table).Read(trace);
    trace.notes = table.Finish();
    return hosts;
}

} // namespace ns3::discovery
