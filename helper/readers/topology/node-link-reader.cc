// SPDX-License-Identifier: GPL-2.0-only

// JSON with a list of nodes and one of links, as NetworkX, D3 and TopoHub write it.

#include "helper/readers/json-file.h"
#include "model/data/text.h"
#include "topology-formats.h"

#include <algorithm>
#include <set>

namespace ns3::discovery
{

namespace
{

using Json = nlohmann::json;

std::string
ToText(const Json& value)
{
    return value.is_string() ? value.get<std::string>() : value.dump();
}

/** @return the members of an object but for those that make the graph's structure */
GraphFields
ListMembers(const Json& object, std::initializer_list<std::string_view> structure)
{
    if (!object.is_object())
    {
        throw InputError("expected an object, not " + Quote(object.dump()));
    }
    GraphFields fields;
    for (const auto& member : object.items())
    {
        if (std::count(structure.begin(), structure.end(), member.key()) == 0)
        {
            fields.emplace_back(member.key(),
                                member.value().is_structured() ? "[...]" : ToText(member.value()));
        }
    }
    return fields;
}

/** @return the key of a link for one of its ends */
std::string
FindEnd(const Json& link, Role role, const Renames& renames)
{
    std::vector<std::string> written;
    std::vector<std::string> names;
    for (const auto& [name, text] : ListMembers(link, {}))
    {
        written.push_back(name);
        names.push_back(renames.Apply(name));
    }
    if (const auto found = FindRole(names, role))
    {
        return written[*found];
    }
    throw InputError("expected a key named " + Quote(GetRoleName(role)) + ", and found " +
                     ListNames(names) + "; `rename=OLD=" + GetRoleName(role) +
                     "` reads one of them as that");
}

} // namespace

std::optional<RouterGraph>
ParseNodeLink(const TopologyText& file)
{
    if (Trim(file.text).substr(0, 1) != "{")
    {
        return std::nullopt;
    }
    const Json document = ParseJson(file.path, file.text);
    const std::string list = document.contains("links") ? "links" : "edges";
    if (!document.contains("nodes") || !document["nodes"].is_array() || !document.contains(list) ||
        !document[list].is_array())
    {
        throw InputError(file.path +
                         R"(: a topology in JSON has a list of "nodes" and one of "links" )"
                         R"(or "edges", as NetworkX's node_link_data() writes them)");
    }
    GraphBuilder builder(file.path, "node-link JSON", file.options);
    WithErrorContext(file.path, [&] {
        builder.TakeGraphFields(
            ListMembers(document, {"nodes", list, "graph", "directed", "multigraph"}));
        builder.TakeGraphFields(document.contains("graph") && document["graph"].is_object()
                                    ? ListMembers(document["graph"], {})
                                    : GraphFields());
    });
    std::vector<std::string> ids;
    for (const Json& node : document["nodes"])
    {
        WithErrorContext(file.path + ": node " + std::to_string(ids.size() + 1), [&] {
            const char* key = node.contains("id") ? "id" : "name";
            ids.push_back(!node.is_structured() ? ToText(node)
                          : node.contains(key)  ? ToText(node[key])
                                                : std::to_string(ids.size()));
            builder.AddNode(ids.back(),
                            node.is_structured() ? ListMembers(node, {key}) : GraphFields(),
                            1);
        });
    }
    const Json& links = document[list];
    std::vector<std::string> ends;
    for (const Role role : {Role::Source, Role::Target})
    {
        ends.push_back(links.empty() ? "" : WithErrorContext(file.path, [&] {
            return FindEnd(links[0], role, file.options.rename);
        }));
    }
    // D3, and NetworkX before 2.0, give the ends by their positions in the list.
    const std::set<std::string> known(ids.begin(), ids.end());
    auto all = [&](auto test) {
        return std::all_of(links.begin(), links.end(), [&](const Json& link) {
            return link.contains(ends[0]) && link.contains(ends[1]) && test(link[ends[0]]) &&
                   test(link[ends[1]]);
        });
    };
    const bool byPosition = !all([&known](const Json& end) {
        return known.count(ToText(end)) > 0;
    }) && all([&ids](const Json& end) { return end.is_number_unsigned() && end < ids.size(); });
    for (std::size_t i = 0; i < links.size(); ++i)
    {
        auto getEnd = [&](const std::string& key) {
            return !links[i].contains(key) ? ""
                   : byPosition            ? ids[links[i][key].get<std::size_t>()]
                                           : ToText(links[i][key]);
        };
        WithErrorContext(file.path + ": link " + std::to_string(i + 1), [&] {
            const GraphFields fields = ListMembers(links[i], {ends[0], ends[1]});
            builder.AddEdge(getEnd(ends[0]), getEnd(ends[1]), fields);
        });
    }
    return builder.Finish();
}

} // namespace ns3::discovery
