// SPDX-License-Identifier: GPL-2.0-only

// Compiles only while every installed header and public declaration of the release can be used as
// it could then: called, overridden, or filled in field by field.

#include "headers.inc"

#include <type_traits>

namespace ns3::discovery::release
{

/** An argument of this type. */
template <typename T>
T Some();

/** Whether a caller who expects the first type can do with the second. */
template <typename Expected, typename Actual>
constexpr bool GIVES =
    std::is_void_v<Expected> || std::is_same_v<std::decay_t<Expected>, std::decay_t<Actual>> ||
    std::is_convertible_v<Actual, Expected>;

#include "declarations.inc"

} // namespace ns3::discovery::release
