// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-spool.h"

#include <algorithm>
#include <cstring>
#include <queue>
#include <string>
#include <unistd.h>
#include <utility>

namespace ns3::discovery
{

namespace
{

constexpr std::size_t BUFFER_SIZE = 1 << 20;
constexpr std::size_t READ_BUDGET = 1 << 18; // for all runs together
constexpr std::size_t MIN_READ_SIZE = 128;
constexpr std::size_t MAX_PREFIX = 15; // the varints of a key and a size

} // namespace

class ByteSpool::File
{
  public:
    File()
    {
        const char* folder = std::getenv("TMPDIR");
        m_folder = folder != nullptr && *folder != '\0' ? folder : "/tmp";
        std::string path = m_folder + "/resource-discovery-XXXXXX";
        m_descriptor = mkstemp(path.data());
        Check(m_descriptor >= 0);
        unlink(path.c_str());
    }

    File(const File&) = delete;
    File& operator=(const File&) = delete;

    ~File()
    {
        close(m_descriptor);
    }

    /** @return where the bytes begin */
    uint64_t Append(const Bytes& bytes)
    {
        for (std::size_t done = 0; done < bytes.size();)
        {
            const ssize_t count =
                pwrite(m_descriptor, &bytes[done], bytes.size() - done, m_size + done);
            Check(count > 0);
            done += count;
        }
        m_size += bytes.size();
        return m_size - bytes.size();
    }

    void Read(uint64_t offset, uint8_t* data, std::size_t size) const
    {
        Check(pread(m_descriptor, data, size, offset) == static_cast<ssize_t>(size));
    }

  private:
    void Check(bool success) const
    {
        if (!success)
        {
            throw std::runtime_error("cannot keep a temporary file in " + m_folder + ": " +
                                     std::strerror(errno) + "; TMPDIR chooses the folder");
        }
    }

    std::string m_folder;
    int m_descriptor;
    uint64_t m_size{0};
};

/** @return the buffer's strings in order, each after its key and size */
Bytes
ByteSpool::SortBuffer() const
{
    auto isBefore = [](const Entry& a, const Entry& b) { return a.key < b.key; };
    std::vector<Entry> entries = m_entries;
    if (!std::is_sorted(entries.begin(), entries.end(), isBefore))
    {
        std::stable_sort(entries.begin(), entries.end(), isBefore);
    }
    Bytes sorted;
    sorted.reserve(m_buffer.size() + m_entries.size() * MAX_PREFIX);
    ByteWriter writer(sorted);
    for (const auto& [key, offset, size] : entries)
    {
        writer.WriteVarint(key);
        writer.WriteVarint(size);
        writer.WriteBytes(m_buffer.data() + offset, size);
    }
    return sorted;
}

void
ByteSpool::Add(uint64_t key, const Bytes& bytes)
{
    if (m_buffer.size() + m_entries.size() * sizeof(Entry) >= BUFFER_SIZE)
    {
        const auto [least, greatest] =
            std::minmax_element(m_entries.begin(),
                                m_entries.end(),
                                [](const Entry& a, const Entry& b) { return a.key < b.key; });
        m_file = m_file ? m_file : std::make_shared<File>();
        const Bytes sorted = SortBuffer();
        const uint64_t begin = m_file->Append(sorted);
        if (m_runs.empty() || m_runs.back().end != begin || m_runs.back().lastKey > least->key)
        {
            m_runs.push_back({begin, 0, 0});
        }
        m_runs.back().end = begin + sorted.size();
        m_runs.back().lastKey = greatest->key;
        m_entries.clear();
        m_buffer.clear();
    }
    m_entries.push_back(
        {key, static_cast<uint32_t>(m_buffer.size()), static_cast<uint32_t>(bytes.size())});
    m_buffer.insert(m_buffer.end(), bytes.begin(), bytes.end());
    ++m_count;
}

struct ByteSpool::Reader::Merge
{
    struct Source
    {
        Run rest; // that is not yet in the buffer
        Bytes buffer;
        std::size_t position{0};
        std::size_t size{0}; // of the string there
    };

    using Head = std::pair<uint64_t, std::size_t>; // a key and its source

    /** Has so many bytes from the position on in the buffer, if the run has them. */
    void Fill(Source& source, std::size_t wanted) const
    {
        const std::size_t there = source.buffer.size() - source.position;
        if (there < wanted && source.rest.begin < source.rest.end)
        {
            const std::size_t more = std::min<uint64_t>(
                std::max({wanted, MIN_READ_SIZE, READ_BUDGET / sources.size()}) - there,
                source.rest.end - source.rest.begin);
            source.buffer.erase(source.buffer.begin(), source.buffer.begin() + source.position);
            source.buffer.resize(there + more);
            file->Read(source.rest.begin, &source.buffer[there], more);
            source.rest.begin += more;
            source.position = 0;
        }
    }

    void Advance(std::size_t number)
    {
        Source& source = sources[number];
        source.position += source.size;
        Fill(source, MAX_PREFIX);
        ByteReader reader(source.buffer.data() + source.position,
                          source.buffer.size() - source.position);
        if (reader.GetRemaining() > 0)
        {
            heads.emplace(reader.ReadVarint(), number);
            source.size = reader.ReadVarint();
            source.position = source.buffer.size() - reader.GetRemaining();
            Fill(source, source.size);
        }
    }

    const File* file;
    std::vector<Source> sources;
    std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
    std::optional<std::size_t> current;
};

ByteSpool::Reader::Reader(const ByteSpool& spool)
    : m_merge(std::make_unique<Merge>())
{
    m_merge->file = spool.m_file.get();
    for (const Run& run : spool.m_runs)
    {
        m_merge->sources.push_back({run, {}});
    }
    m_merge->sources.push_back({{}, spool.SortBuffer()});
    for (std::size_t source = 0; source < m_merge->sources.size(); ++source)
    {
        m_merge->Advance(source);
    }
}

ByteSpool::Reader::~Reader() = default;

std::optional<ByteReader>
ByteSpool::Reader::Next()
{
    if (const auto previous = std::exchange(m_merge->current, std::nullopt))
    {
        m_merge->Advance(*previous);
    }
    if (m_merge->heads.empty())
    {
        return std::nullopt;
    }
    m_merge->current = m_merge->heads.top().second;
    m_merge->heads.pop();
    const Merge::Source& source = m_merge->sources[*m_merge->current];
    return ByteReader(source.buffer.data() + source.position, source.size);
}

} // namespace ns3::discovery
