// SPDX-License-Identifier: GPL-2.0-only

#include "helper/bulk-factory.h"
#include "test-support.h"

#include "ns3/discovery-protocol-registry.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{
namespace
{

/** Has a number, and notes what that was when its construction ended. */
struct Plain : Object
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("BulkPlain")
                                .SetParent<Object>()
                                .AddConstructor<Plain>()
                                .AddAttribute("Number",
                                              "",
                                              UintegerValue(3),
                                              MakeUintegerAccessor(&Plain::number),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    void NotifyConstructionCompleted() override
    {
        completedWith = number;
    }

    uint32_t number{0};
    uint32_t completedWith{0};
};

struct WithStream : Plain
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("BulkWithStream")
                                .SetParent<Plain>()
                                .AddConstructor<WithStream>()
                                .AddAttribute("Stream",
                                              "",
                                              StringValue("ns3::UniformRandomVariable"),
                                              MakePointerAccessor(&WithStream::stream),
                                              MakePointerChecker<RandomVariableStream>());
        return tid;
    }

    Ptr<RandomVariableStream> stream;
};

std::vector<std::string>
ListValues(const Object& object)
{
    std::vector<std::string> values{object.GetInstanceTypeId().GetName()};
    for (TypeId type = object.GetInstanceTypeId(); type != Object::GetTypeId();
         type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            StringValue value;
            object.GetAttribute(type.GetAttribute(i).name, value);
            values.push_back(value.Get());
        }
    }
    return values;
}

TEST(BulkFactory, MakesEachProtocolAsAnObjectFactoryDoes)
{
    for (const ProtocolEntry& entry : GetProtocolEntries())
    {
        const ObjectFactory factory(entry.type.GetName());
        EXPECT_EQ(ListValues(*BulkFactory(factory, {}).Create<Object>()),
                  ListValues(*factory.Create()));
    }
}

TEST(BulkFactory, SetsWhatWasGivenAndThenEndsTheConstruction)
{
    const ObjectFactory factory(Plain::GetTypeId().GetName());
    EXPECT_EQ(BulkFactory(factory, {}).Create<Plain>()->completedWith, 3);
    AttributeConstructionList given;
    given.Add("Number", Plain::GetTypeId().GetAttribute(0).checker, Create<StringValue>("7"));
    EXPECT_EQ(BulkFactory(factory, given).Create<Plain>()->completedWith, 7);
}

TEST(BulkFactory, GivesEachObjectARandomVariableOfItsOwn)
{
    const ObjectFactory factory(WithStream::GetTypeId().GetName());
    const BulkFactory bulk(factory, {});
    const auto first = bulk.Create<WithStream>();
    EXPECT_NE(first->stream, bulk.Create<WithStream>()->stream);
}

} // namespace
} // namespace ns3::discovery::test
