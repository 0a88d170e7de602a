// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-backbone.h"

#include <string_view>

namespace ns3::discovery
{

namespace
{

struct City
{
    std::string_view name;
    Coordinates position;
    std::vector<std::string_view> linkedTo; ///< cities earlier in the list
};

} // namespace

RouterGraph
MakeBackbone()
{
    const std::vector<City> cities = {
        {"Seattle", {47.61, -122.33}, {}},
        {"Los Angeles", {34.05, -118.24}, {"Seattle"}},
        {"Denver", {39.74, -104.99}, {"Seattle", "Los Angeles"}},
        {"Dallas", {32.78, -96.80}, {"Los Angeles", "Denver"}},
        {"Chicago", {41.88, -87.63}, {"Denver", "Dallas"}},
        {"Toronto", {43.65, -79.38}, {"Chicago"}},
        {"New York", {40.71, -74.01}, {"Chicago", "Toronto"}},
        {"Miami", {25.76, -80.19}, {"Dallas", "New York"}},
        {"Mexico City", {19.43, -99.13}, {"Dallas", "Miami"}},
        {"Sao Paulo", {-23.55, -46.63}, {"Miami"}},
        {"Santiago", {-33.45, -70.67}, {"Sao Paulo", "Mexico City"}},
        {"London", {51.51, -0.13}, {"New York"}},
        {"Paris", {48.86, 2.35}, {"London", "New York"}},
        {"Amsterdam", {52.37, 4.90}, {"London"}},
        {"Frankfurt", {50.11, 8.68}, {"Paris", "Amsterdam"}},
        {"Stockholm", {59.33, 18.07}, {"Amsterdam"}},
        {"Warsaw", {52.23, 21.01}, {"Frankfurt", "Stockholm"}},
        {"Madrid", {40.42, -3.70}, {"Paris", "Sao Paulo"}},
        {"Milan", {45.46, 9.19}, {"Frankfurt", "Madrid"}},
        {"Cairo", {30.04, 31.24}, {"Milan"}},
        {"Lagos", {6.52, 3.38}, {"Madrid"}},
        {"Johannesburg", {-26.20, 28.05}, {"Lagos"}},
        {"Nairobi", {-1.29, 36.82}, {"Cairo", "Johannesburg"}},
        {"Dubai", {25.20, 55.27}, {"Cairo"}},
        {"Mumbai", {19.08, 72.88}, {"Dubai", "Nairobi"}},
        {"Singapore", {1.35, 103.82}, {"Mumbai"}},
        {"Hong Kong", {22.32, 114.17}, {"Singapore"}},
        {"Seoul", {37.57, 126.98}, {"Hong Kong"}},
        {"Tokyo", {35.68, 139.69}, {"Seoul", "Hong Kong", "Seattle", "Los Angeles"}},
        {"Sydney", {-33.87, 151.21}, {"Singapore", "Los Angeles"}}};
    RouterGraph graph;
    std::map<std::string_view, uint32_t> routers;
    for (const City& city : cities)
    {
        const uint32_t router = graph.AddRouter(std::string(city.name), city.position);
        routers[city.name] = router;
        for (std::string_view name : city.linkedTo)
        {
            const uint32_t other = routers.at(name);
            graph.AddLink({other,
                           router,
                           GetFiberDelay(cities[other].position, city.position),
                           std::nullopt});
        }
    }
    return graph;
}

} // namespace ns3::discovery
