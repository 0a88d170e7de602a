// SPDX-License-Identifier: GPL-2.0-only

#include "flags.h"

#include "helper/settings/defaults.h"
#include "model/data/error-context.h"
#include "model/data/text.h"

#include "ns3/command-line.h"
#include "ns3/discovery-error.h"
#include "ns3/scheduler.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <map>

namespace ns3::discovery
{

namespace
{

std::string
ShowFlag(const std::string& name, const std::string& value)
{
    return "--" + name + "=" + Quote(value);
}

/** Refuses what ns-3 would accept, and then crash on or lose to one of the program's flags. */
void
CheckUsable(const std::string& name, const std::string& text)
{
    static const std::map<std::string, std::string> overruled = {
        {"ns3::RateErrorModel::ErrorRate", "use --loss"},
        {"ns3::RateErrorModel::ErrorUnit", "use --loss"},
        {"ns3::PointToPointNetDevice::DataRate", "use --accessRate or --coreRate"},
        {"ns3::PointToPointChannel::Delay", "use --accessDelay or --topology"},
        {"ns3::discovery::PeerApplication::Upkeep", "use --upkeep"},
        {"ns3::Ipv4L3Protocol::DefaultTtl", "hosts always use 255"}};
    if (const auto found = overruled.find(name); found != overruled.end())
    {
        throw InputError("this would have no effect; " + found->second);
    }
    TypeId type;
    if (name == "SchedulerType" &&
        !(TypeId::LookupByNameFailSafe(text, &type) && type.IsChildOf(Scheduler::GetTypeId())))
    {
        throw InputError("expected a scheduler, such as ns3::HeapScheduler");
    }
    if (name == "SimulatorImplementationType" && text != "ns3::DefaultSimulatorImpl")
    {
        throw InputError("expected ns3::DefaultSimulatorImpl");
    }
}

} // namespace

bool
Flags::Flag::Take(FlagText text)
{
    given = true;
    WithErrorContext(ShowFlag(name, text), [&] { parse(text); });
    return true;
}

void
Flags::BeginTopic(const std::string& heading)
{
    m_help.emplace_back(heading, "");
}

void
Flags::AddRemark(const std::string& term, const std::string& help)
{
    m_help.emplace_back(term, help);
}

void
Flags::Add(std::string name,
           std::string help,
           std::function<void(const std::string&)> parse,
           std::function<SettingValue()> show)
{
    const std::string value = ToText(show());
    AddRemark("--" + name + ":", std::move(help) + (value.empty() ? "" : " [" + value + "]"));
    m_flags.push_back({std::move(name), std::move(parse), std::move(show)});
}

void
Flags::ShowHelp(const std::string& usage) const
{
    std::cout << usage << '\n';
    for (const auto& [term, help] : m_help)
    {
        if (help.empty())
        {
            std::cout << '\n' << term << '\n';
        }
        else
        {
            std::cout << "    " << std::left << std::setw(22) << term << ' ' << help << '\n';
        }
    }
    std::cout << R"(
General Arguments:
    --RngRun=N             Another random sample.
    --ns3::TYPE::NAME=X    Sets the default of any ns-3 attribute.
    --PrintAttributes=TYPE Lists the attributes of a type.
    --PrintTypeIds, --PrintGroups, --PrintGroup=GROUP, --PrintGlobals
                           List what else ns-3 has.
)";
    std::exit(0); // as ns3::CommandLine does
}

void
Flags::NameAttributes(std::vector<std::string> attributes)
{
    m_flags.back().attributes = std::move(attributes);
}

bool
Flags::Sets(const std::string& name, const std::string& attribute) const
{
    return std::any_of(m_flags.begin(), m_flags.end(), [&](const Flag& flag) {
        return flag.name == name &&
               std::count(flag.attributes.begin(), flag.attributes.end(), attribute) > 0;
    });
}

std::string
Flags::NameFlags(const std::string& message) const
{
    std::vector<std::string> lines;
    for (const std::string_view text : Split(message, '\n'))
    {
        std::string& line = lines.emplace_back(text);
        // An indented line repeats the user's query, in which backticks quote a name.
        for (std::size_t open = line.find('`'); open < line.size() && line.front() != ' ';
             open = line.find('`', open + 1))
        {
            const std::size_t close = line.find('`', open + 1);
            const std::string setting = line.substr(open + 1, close - open - 1);
            if (close != std::string::npos && Has(setting.substr(0, setting.find('='))))
            {
                line.replace(open, close - open + 1, "--" + setting);
            }
        }
    }
    return Join(lines, "\n");
}

bool
Flags::Has(const std::string& name) const
{
    return std::any_of(m_flags.begin(), m_flags.end(), [&name](const Flag& flag) {
        return flag.name == name;
    });
}

void
Flags::Parse(const std::vector<std::string>& arguments, const std::string& usage)
{
    CommandLine commandLine;
    for (Flag& flag : m_flags)
    {
        commandLine.AddValue(flag.name, "", MakeCallback(&Flag::Take, &flag), "");
    }
    std::vector<std::string> passed{arguments.at(0)};
    for (auto argument = arguments.begin() + 1; argument != arguments.end(); ++argument)
    {
        const std::size_t start = argument->find_first_not_of('-');
        const std::size_t equals = std::min(argument->find('='), argument->size());
        if (start == 0 || start > 2 || start >= equals)
        {
            throw InputError(Quote(*argument) + " is not a flag; write --name=value, and put a "
                                                "value with spaces in quotes");
        }
        const std::string name = argument->substr(start, equals - start);
        const std::string value = argument->substr(std::min(equals + 1, argument->size()));
        if (name == "help" || name == "h" || name == "PrintHelp")
        {
            ShowHelp(usage);
        }
        else if (TypeId type;
                 name == "PrintAttributes" && !TypeId::LookupByNameFailSafe(value, &type))
        {
            throw InputError("--PrintAttributes=" + Quote(value) +
                             ": --PrintTypeIds lists the types");
        }
        else if (name == "PrintAttributes" || name == "PrintTypeIds" || name == "PrintGlobals" ||
                 name == "PrintGroups" || name == "PrintGroup" || Has(name))
        {
            passed.push_back(*argument);
        }
        else if (HasDefault(name))
        {
            WithErrorContext(ShowFlag(name, value), [&] {
                CheckUsable(name, value);
                SetDefault(name, value);
            });
            m_givenDefaults.push_back(name);
        }
        else
        {
            throw InputError("unknown flag --" + name + "; --help lists them");
        }
    }
    commandLine.Parse(passed);
}

bool
Flags::WasGiven(const std::string& name) const
{
    return std::count(m_givenDefaults.begin(), m_givenDefaults.end(), name) > 0 ||
           std::any_of(m_flags.begin(), m_flags.end(), [&name](const Flag& flag) {
               return flag.given && flag.name == name;
           });
}

SettingList
Flags::GetValues() const
{
    SettingList values;
    for (const Flag& flag : m_flags)
    {
        values.emplace_back(flag.name, flag.show());
    }
    return values;
}

} // namespace ns3::discovery
