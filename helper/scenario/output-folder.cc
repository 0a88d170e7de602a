// SPDX-License-Identifier: GPL-2.0-only

#include "output-folder.h"

#include "ns3/discovery-error.h"

#include <algorithm>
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
    throw InputError("--out: cannot write " + path.string() + ": " + cause);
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
    }
    if (!std::ofstream(GetDraftPath(name)))
    {
        Fail(m_path / name, std::strerror(errno));
    }
    fs::remove(GetDraftPath(name), ignored); // so that an interrupted run leaves nothing behind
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

void
OutputFolder::Commit()
{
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
}

} // namespace ns3::discovery
