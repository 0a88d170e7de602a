// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GRAPH_KEYS_H
#define DISCOVERY_GRAPH_KEYS_H

#include "helper/readers/column-roles.h"
#include "helper/readers/discovery-reading-options.h"

#include <map>

namespace ns3::discovery
{

/** The data of a graph, a node or an edge: names as they are written, and their texts. */
using GraphFields = std::vector<std::pair<std::string, std::string>>;

/** The keys that one kind of element has in a file: what each means, and whether it was read. */
class GraphKeys
{
  public:
    /** One key. */
    struct Key
    {
        std::string written;         ///< as the file has it
        std::string name;            ///< under which it is read
        std::map<Role, int> ranks{}; ///< for the roles that it suits; below 0 if it was renamed
        bool read{false};            ///< whether any of its values has been
        bool numeric{true};          ///< whether all of them are numbers
        bool positive{false};        ///< whether any is above 0
    };

    /** A value of one element. */
    struct Field
    {
        Key* key;              ///< its key
        std::string_view text; ///< as written
    };

    /** The keys may have these roles. */
    GraphKeys(Renames renames, std::vector<Role> roles);

    /** Takes note of an element's fields, which must outlive the result. @return those with a value
     */
    std::vector<Field> Take(const GraphFields& fields);

    /** @return the fields that suit the role, the best first */
    static std::vector<Field> Find(const std::vector<Field>& fields, Role role);

    /** @return the keys of which nothing was read, in the order of their names */
    std::vector<const Key*> ListUnread() const;

  private:
    Renames m_renames;
    std::vector<Role> m_roles;
    std::map<std::string, Key> m_keys;
};

} // namespace ns3::discovery

#endif // DISCOVERY_GRAPH_KEYS_H
