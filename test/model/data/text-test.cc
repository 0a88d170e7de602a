// SPDX-License-Identifier: GPL-2.0-only

#include "model/data/text.h"
#include "test-support.h"

#include <cstring>
#include <random>

namespace ns3::discovery::test
{
namespace
{

std::optional<uint64_t>
ToBits(std::optional<double> number)
{
    if (!number)
    {
        return std::nullopt;
    }
    uint64_t bits = 0;
    std::memcpy(&bits, &*number, sizeof(bits));
    return bits;
}

void
ExpectSameNumber(const std::string& text)
{
    EXPECT_EQ(ToBits(ParseNumberWithStrtod(text)), ToBits(ParseNumber(text))) << text;
}

TEST(ParseNumberWithStrtod, AgreesAtTheEdges)
{
    EXPECT_EQ(ParseNumberWithStrtod("-1.25e1"), -12.5);
    const std::string edges =
        ",-0,inf,nan,0x10,1e309,1.7976931348623158e308,1e-400,0e999,4.9e-324,"
        "2.4703282292062327e-324,2.4703282292062328e-324,9007199254740993,"
        "1e99999999999999999999,1e-99999999999999999999,1e00000000000000000002";
    for (std::string_view text : Split(edges, ','))
    {
        ExpectSameNumber(std::string(text));
    }
    ExpectSameNumber("9007199254740993." + std::string(900, '0') + "1");
    ExpectSameNumber("0." + std::string(900, '0') + "1e901");
}

TEST(ParseNumberWithStrtod, AgreesOnRandomTextsAndReadsEachDoubleBack)
{
    std::mt19937_64 random(1);
    constexpr std::string_view CHARACTERS = "001579..eE+-, ";
    for (int i = 0; i < 20000 && !HasFailure(); ++i)
    {
        std::string text(random() % 8, ' ');
        for (char& c : text)
        {
            c = CHARACTERS[random() % CHARACTERS.size()];
        }
        ExpectSameNumber(text);

        const uint64_t bits = random();
        double number = 0;
        std::memcpy(&number, &bits, sizeof(number));
        if (std::isfinite(number))
        {
            EXPECT_EQ(ToBits(ParseNumberWithStrtod(FormatNumber(number))), bits);
        }
    }
}

} // namespace
} // namespace ns3::discovery::test
