// SPDX-License-Identifier: GPL-2.0-only

#include "output-folder.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <boost/crc.hpp>
#include <cstring>
#include <fstream>
#include <unistd.h>

namespace ns3::discovery
{

namespace fs = std::filesystem;

namespace
{

[[noreturn]] void
Fail(const fs::path& path, const std::string& cause)
{
    throw InputError("`out`: cannot write " + path.string() + ": " + cause);
}

uint32_t
ComputeCrc(const fs::path& path)
{
    boost::crc_32_type crc;
    std::ifstream file(path, std::ios::binary);
    std::vector<char> block(1 << 16);
    while (file.read(block.data(), block.size()).gcount() > 0)
    {
        crc.process_bytes(block.data(), file.gcount());
    }
    return crc.checksum();
}

/** @return whether it is the draft of a result file, whose process no longer exists */
bool
IsAbandonedDraft(const fs::path& path)
{
    const fs::path result = path.stem().stem();
    const std::string process = path.stem().extension().string();
    const auto isOneOf = [](const fs::path& part, std::initializer_list<const char*> words) {
        return std::find(words.begin(), words.end(), part.string()) != words.end();
    };
    return path.extension() == ".part" && result.string().front() == '.' &&
           (isOneOf(result,
                    {".queries.csv",
                     ".peers.csv",
                     ".series.csv",
                     ".jobs.csv",
                     ".drawing.json",
                     ".explain.json",
                     ".summary.json"}) ||
            isOneOf(result.extension(), {".pcap", ".dot", ".graphml"})) &&
           process.size() > 1 && process.size() < 10 &&
           process.find_first_not_of("0123456789", 1) == std::string::npos &&
           kill(std::stoi(process.substr(1)), 0) != 0 && errno == ESRCH;
}

} // namespace

OutputFolder::OutputFolder(fs::path path)
    : m_path(std::move(path))
{
    std::error_code error;
    fs::create_directories(m_path, error);
    if (error)
    {
        Fail(m_path, error.message());
    }
    for (const fs::directory_entry& entry : fs::directory_iterator(m_path, error))
    {
        if (IsAbandonedDraft(entry.path()))
        {
            fs::remove(entry.path(), error);
        }
    }
}

OutputFolder::~OutputFolder()
{
    for (const std::string& name : m_names)
    {
        std::error_code ignored;
        fs::remove(GetDraftPath(name), ignored);
    }
}

fs::path
OutputFolder::GetDraftPath(const std::string& name) const
{
    return m_path / ("." + name + "." + std::to_string(getpid()) + ".part");
}

std::string
OutputFolder::Reserve(const std::string& name)
{
    std::error_code ignored;
    if (fs::is_directory(m_path / name, ignored))
    {
        Fail(m_path / name, "it is a folder");
    }
    if (std::find(m_names.begin(), m_names.end(), name) == m_names.end())
    {
        m_names.push_back(name);
        SignalCleanup::Add(GetDraftPath(name).string());
    }
    if (!std::ofstream(GetDraftPath(name)))
    {
        Fail(m_path / name, std::strerror(errno));
    }
    fs::remove(GetDraftPath(name),
               ignored); // so that even a killed run mostly leaves nothing behind
    return GetDraftPath(name).string();
}

void
OutputFolder::Write(const std::string& name, const std::function<void(std::ostream&)>& write)
{
    std::ofstream file(Reserve(name), std::ios::binary);
    file.imbue(std::locale::classic());
    write(file);
    file.close();
    if (!file)
    {
        Fail(m_path / name, std::strerror(errno));
    }
}

FileStamp
OutputFolder::Stamp(const std::string& name) const
{
    return {name, fs::file_size(GetDraftPath(name)), ComputeCrc(GetDraftPath(name))};
}

std::string
OutputFolder::NameDrafts(std::string message) const
{
    for (const std::string& name : m_names)
    {
        const std::string draft = GetDraftPath(name).string();
        if (const std::size_t at = message.find(draft); at != std::string::npos)
        {
            message.replace(at, draft.size(), (m_path / name).string());
        }
    }
    return message;
}

void
OutputFolder::Commit(const std::vector<FileStamp>& earlier)
{
    std::vector<fs::path> obsolete;
    for (const auto& [name, bytes, crc] : earlier)
    {
        std::error_code ignored;
        const fs::path path = m_path / name;
        if (path.filename() == name && std::count(m_names.begin(), m_names.end(), name) == 0 &&
            fs::is_regular_file(fs::symlink_status(path, ignored)) &&
            fs::file_size(path, ignored) == bytes && ComputeCrc(path) == crc)
        {
            obsolete.push_back(path);
        }
    }
    const SignalCleanup::Hold hold; // so that the folder never has files of two runs
    for (const std::string& name : m_names)
    {
        std::error_code error;
        fs::rename(GetDraftPath(name), m_path / name, error);
        if (error)
        {
            Fail(m_path / name, error.message());
        }
    }
    m_names.clear();
    for (const fs::path& path : obsolete)
    {
        std::error_code ignored;
        fs::remove(path, ignored);
    }
}

} // namespace ns3::discovery
