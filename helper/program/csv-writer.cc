// SPDX-License-Identifier: GPL-2.0-only

#include "model/data/text.h"
#include "result-writers.h"

#include <array>
#include <charconv>

namespace ns3::discovery
{

namespace
{

std::string
ToCell(const Figure& figure)
{
    return figure ? FormatNumber(*figure) : "";
}

std::string
ToSecondsCell(const Time& time)
{
    return FormatNumber(static_cast<double>(time.GetNanoSeconds()) / 1e9);
}

/** An apostrophe keeps a spreadsheet from taking the text for a formula. */
std::string
ToQuotedCell(const std::string& text)
{
    std::string cell = Trim(text).substr(0, 1).find_first_of("=+-@") == 0 ? "\"'" : "\"";
    cell.reserve(text.size() + 3);
    for (std::size_t start = 0, quote = 0; quote != std::string::npos; start = quote + 1)
    {
        quote = text.find('"', start);
        cell.append(text, start, quote - start).append(quote == std::string::npos ? "" : "\"\"");
    }
    return std::move(cell) + '"';
}

/** The options in a row's name may be lists. */
std::string
ToNameCell(const std::string& name)
{
    return name.find_first_of(",\"\r\n") == std::string::npos ? name : ToQuotedCell(name);
}

std::string
ToCellUnless(bool unmeasured, uint64_t count)
{
    return unmeasured ? "" : std::to_string(count);
}

/** Puts a row together, since a stream takes long over each piece. */
class CsvRow
{
  public:
    template <typename... Cells>
    void Add(const Cells&... cells)
    {
        (AddCell(cells), ...);
    }

    /** Writes the row, and starts the next. */
    void WriteTo(std::ostream& os)
    {
        m_text.back() = '\n';
        os << m_text;
        m_text.clear();
    }

  private:
    template <typename Cell>
    void AddCell(const Cell& cell)
    {
        if constexpr (std::is_integral_v<Cell>)
        {
            std::array<char, 24> digits{};
            const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), cell).ptr;
            m_text.append(digits.data(), end - digits.data());
        }
        else
        {
            m_text += cell;
        }
        m_text += ',';
    }

    std::string m_text;
};

} // namespace

void
WriteQueriesCsv(std::ostream& os, const Results& results)
{
    os << "protocol,query,issuedSeconds,origin,status,matches,candidates,expected,found,recalled,"
          "staleItems,recall,span,radius,processingPeers,dataPeers,latencyMs,firstResultMs,"
          "queryMessages,queryBytes,"
          "replyMessages,replyBytes,text,attempts,groupHops,estimate,estimateLow,estimateHigh\n";
    const Timeline& timeline = results.timeline;
    CsvRow line;
    for (const ResultRow& result : results.rows)
    {
        const ProtocolRun& run = result.run;
        const std::string name = ToNameCell(run.protocol);
        auto lookup = timeline.lookups.begin();
        uint64_t number = 0; // of that lookup
        for (const QueryRecord& record : run.records.queries)
        {
            for (; record.text.empty() && number < record.number; ++number)
            {
                ++lookup;
            }
            const Verdict& verdict = record.verdict;
            // A partial query's figures are left out, as in the summary, so no mean takes them in.
            auto ifComplete = [&record](const Figure& figure) {
                return ToCell(record.status == QueryStatus::Complete ? figure : std::nullopt);
            };
            const bool untraced = run.unmeasured.purposes;
            line.Add(name,
                     record.number,
                     ToSecondsCell(record.issued),
                     record.origin,
                     ToString(record.status),
                     verdict.matches,
                     ToCell(run.records.usesBitmapIndex ? Figure(verdict.candidates) : Figure()),
                     verdict.expected,
                     verdict.found,
                     verdict.recalled,
                     verdict.stale,
                     ToCell(Divide(verdict.recalled, verdict.expected)),
                     untraced ? "" : ifComplete(record.spread.span),
                     untraced ? "" : ifComplete(record.spread.radius),
                     ifComplete(record.spread.processingPeers),
                     ifComplete(record.spread.dataPeers),
                     ifComplete(ToMilliseconds(record.latency)),
                     record.firstResult ? ifComplete(ToMilliseconds(*record.firstResult)) : "",
                     ToCellUnless(untraced, record.query.messages),
                     ToCellUnless(untraced, record.query.bytes),
                     ToCellUnless(untraced, record.reply.messages),
                     ToCellUnless(untraced, record.reply.bytes),
                     ToQuotedCell(record.text.empty() ? lookup->query.ToString(timeline.schema)
                                                      : record.text),
                     record.attempts,
                     run.records.hasGroups ? ifComplete(record.spread.groupHops) : "");
            if (const auto& estimate = record.estimate)
            {
                line.Add(estimate->likely, estimate->low, estimate->high);
            }
            else
            {
                line.Add("", "", "");
            }
            line.WriteTo(os);
        }
    }
}

void
WritePeersCsv(std::ostream& os, const Results& results)
{
    os << "protocol,peer,items,neighbors,records,indexBytes,messagesSent,messagesReceived,"
          "datagramsSent,"
          "datagramsReceived,bytesSent,bytesReceived,retransmissions,malformed,online,"
          "served,refused,meanWaitMs,busySeconds\n";
    CsvRow line;
    for (const ResultRow& result : results.rows)
    {
        const ProtocolRun& run = result.run;
        const std::string name = ToNameCell(run.protocol);
        for (const PeerRecord& peer : run.records.peers)
        {
            const Traffic sent = peer.traffic.GetTotalSent();
            const Traffic& received = peer.traffic.received;
            line.Add(
                name,
                peer.number,
                peer.items,
                ToCellUnless(run.unmeasured.neighbors, peer.neighbors),
                peer.records,
                peer.indexBytes,
                sent.messages,
                received.messages,
                sent.datagrams,
                received.datagrams,
                sent.bytes,
                received.bytes,
                ToCellUnless(run.unmeasured.retransmissions, peer.traffic.retransmissions),
                peer.traffic.malformed,
                peer.online ? 1 : 0,
                peer.service.served,
                peer.service.refused,
                ToCell(Divide(peer.service.waited, 1e6 * static_cast<double>(peer.service.served))),
                ToCell(Divide(peer.service.busy, 1e9)));
            line.WriteTo(os);
        }
    }
}

void
WriteSeriesCsv(std::ostream& os, const Results& results)
{
    os << "protocol,startSeconds,seconds,meanOnlinePeers,queries,completed,expected,recalled,"
          "recall,"
          "upkeepBytes,totalBytes\n";
    CsvRow line;
    for (const ResultRow& result : results.rows)
    {
        const ProtocolRun& run = result.run;
        const std::string name = ToNameCell(run.protocol);
        for (const SeriesRow& row : run.records.series.rows)
        {
            line.Add(name,
                     ToSecondsCell(row.start),
                     ToSecondsCell(row.length),
                     ToCell(row.meanOnlinePeers),
                     row.queries,
                     row.completed,
                     row.expected,
                     row.recalled,
                     ToCell(Divide(row.recalled, row.expected)),
                     ToCellUnless(run.unmeasured.purposes, row.upkeepBytes),
                     row.totalBytes);
            line.WriteTo(os);
        }
    }
}

void
WriteJobsCsv(std::ostream& os, const Results& results)
{
    os << "protocol,job,arrivalSeconds,origin,outcome,owner,waitedMs,lookups,claims,refusedClaims,"
          "firstQuery,durationSeconds,needs\n";
    CsvRow line;
    for (const ResultRow& result : results.rows)
    {
        const std::string name = ToNameCell(result.run.protocol);
        const JobRecords none;
        auto job = results.timeline.jobs.begin();
        uint64_t number = 0; // of that job
        const std::optional<JobRecords>& jobs = result.run.records.jobs;
        for (const JobRecord& record : (jobs ? *jobs : none).submitted)
        {
            for (; number < record.number; ++number)
            {
                ++job;
            }
            line.Add(name,
                     record.number,
                     ToSecondsCell(record.arrival),
                     record.origin,
                     ToString(record.outcome),
                     ToCellUnless(record.outcome != JobOutcome::Placed, record.owner),
                     ToCell(ToMilliseconds(record.waited)),
                     record.lookups,
                     record.claims,
                     record.refusedClaims,
                     ToCellUnless(record.lookups == 0, record.firstQuery),
                     ToSecondsCell(job->duration),
                     ToQuotedCell(job->needs.ToString(results.timeline.schema)));
            line.WriteTo(os);
        }
    }
}

} // namespace ns3::discovery
