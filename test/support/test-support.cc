// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/config.h"

#include <fstream>
#include <unistd.h>

namespace ns3::discovery::test
{

void
SimulationTest::TearDown()
{
    Simulator::Destroy();
    Config::Reset();
    if (!m_folder.empty())
    {
        std::filesystem::remove_all(m_folder);
    }
}

std::filesystem::path
SimulationTest::GetFolder()
{
    m_folder = ::testing::TempDir() + "discovery-test-" + std::to_string(getpid());
    std::filesystem::create_directories(m_folder);
    return m_folder;
}

std::string
SimulationTest::WriteFile(const std::string& name, const std::string& bytes)
{
    const std::filesystem::path path = GetFolder() / name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << bytes;
    return path.string();
}

void
RealDataTest::SetUp()
{
    if (!std::getenv("DISCOVERY_DATA_DIR"))
    {
        GTEST_SKIP() << "DISCOVERY_DATA_DIR is not set";
    }
}

std::string
RealDataTest::GetData(const std::string& name)
{
    return (std::filesystem::path(std::getenv("DISCOVERY_DATA_DIR")) / name).string();
}

} // namespace ns3::discovery::test
