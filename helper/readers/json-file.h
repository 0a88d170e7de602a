// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JSON_FILE_H
#define DISCOVERY_JSON_FILE_H

#include "model/data/text.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <nlohmann/json.hpp>

namespace ns3::discovery
{

/** @return the document in the text of a file, which may have comments; throws InputError */
inline nlohmann::json
ParseJson(const std::string& path, std::string_view text)
{
    using Json = nlohmann::json;
    try
    {
        // Neither parsing nor freeing recurses, so the depth can be checked afterwards.
        Json document = Json::parse(text, nullptr, true, true);
        std::vector<std::pair<const Json*, std::size_t>> open{{&document, 0}};
        while (!open.empty())
        {
            const auto [value, depth] = open.back();
            open.pop_back();
            if (depth > MAX_NESTING)
            {
                throw InputError(path + ": " + DescribeNestingLimit());
            }
            for (auto inner = value->begin(); value->is_structured() && inner != value->end();
                 ++inner)
            {
                open.emplace_back(&*inner, depth + 1);
            }
        }
        return document;
    }
    catch (const Json::parse_error& error)
    {
        const bool deep =
            Trim(text).find_first_not_of('[') > MAX_NESTING && text.size() > MAX_NESTING;
        throw InputError(path,
                         GetLineNumber(text, error.byte - 1),
                         deep ? DescribeNestingLimit() : "not valid JSON");
    }
    catch (const Json::out_of_range&)
    {
        throw InputError(path + ": a number is too large");
    }
}

} // namespace ns3::discovery

#endif // DISCOVERY_JSON_FILE_H
