// SPDX-License-Identifier: GPL-2.0-only

#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include "ns3/discovery-error.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <filesystem>
#include <gmock/gmock.h>

namespace ns3::discovery::test
{

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/** @return the message of the InputError that the action throws, or "no error" */
template <typename Action>
std::string
ErrorOf(Action action)
{
    try
    {
        action();
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "no error";
}

/** @return a protocol's name in the letters that GoogleTest allows */
inline std::string
ToTestName(std::string name)
{
    std::replace(name.begin(), name.end(), '-', '_');
    return name;
}

/** A test that runs the simulator, or writes files. */
class SimulationTest : public ::testing::Test
{
  protected:
    void TearDown() override;

    /** @return the path of a new file with these bytes, which goes when the test ends */
    std::string WriteFile(const std::string& name, const std::string& bytes);

    /** @return a folder of this test's own */
    std::filesystem::path GetFolder();

    /** Checks that each text, as the file `f`, gets an error with the words beside it. */
    template <typename Reader>
    void ExpectFaults(const std::vector<std::pair<std::string, std::string>>& faults, Reader read)
    {
        for (const auto& fault : faults)
        {
            EXPECT_THAT(ErrorOf([&] { read(WriteFile("f", fault.first)); }),
                        HasSubstr(fault.second));
        }
    }

  private:
    std::filesystem::path m_folder;
};

/** A test on the public data files, which is skipped unless DISCOVERY_DATA_DIR names them. */
class RealDataTest : public SimulationTest
{
  protected:
    void SetUp() override;

    /** @return the path of a data file */
    static std::string GetData(const std::string& name);
};

} // namespace ns3::discovery::test

#endif // TEST_SUPPORT_H
