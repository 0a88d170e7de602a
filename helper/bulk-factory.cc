// SPDX-License-Identifier: GPL-2.0-only

#include "bulk-factory.h"

#include "ns3/pointer.h"

#include <cstdlib>

namespace ns3::discovery
{

/** An object that has been allocated, and what it lacks. */
struct UnfinishedObject : SimpleRefCount<UnfinishedObject>
{
    Object* object{nullptr};
    TypeId type;
    const std::vector<BulkFactory::Setting>* settings{nullptr};
};

} // namespace ns3::discovery

namespace ns3
{

/** Object lets this function alone, beside ObjectFactory, give a new object its TypeId. */
template <>
Ptr<discovery::UnfinishedObject>
CompleteConstruct(discovery::UnfinishedObject* object)
{
    object->object->SetTypeId(object->type);
    for (const auto& [accessor, value] : *object->settings)
    {
        accessor->Set(object->object, *value);
    }
    object->object->NotifyConstructionCompleted();
    return nullptr;
}

} // namespace ns3

namespace ns3::discovery
{

BulkFactory::BulkFactory(const ObjectFactory& factory, const AttributeConstructionList& given)
    : m_factory(factory),
      m_constructor(factory.GetTypeId().GetConstructor()),
      m_alike(std::getenv("NS_ATTRIBUTE_DEFAULT") == nullptr)
{
    for (TypeId type = factory.GetTypeId(); type != Object::GetTypeId(); type = type.GetParent())
    {
        for (std::size_t i = 0; m_alike && i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            Ptr<const AttributeValue> value = given.Find(attribute.checker);
            if ((attribute.flags & TypeId::ATTR_CONSTRUCT) == 0)
            {
                m_alike = !value; // the factory will say what is wrong
            }
            else if (dynamic_cast<const PointerChecker*>(PeekPointer(attribute.checker)))
            {
                m_alike = false; // a text may ask for a new object each time, with its own stream
            }
            else if (const auto valid = attribute.checker->CreateValidValue(
                         value ? *value : *attribute.initialValue))
            {
                m_settings.push_back({attribute.accessor, valid});
            }
        }
    }
}

Ptr<Object>
BulkFactory::CreateObject() const
{
    if (!m_alike)
    {
        return m_factory.Create();
    }
    UnfinishedObject unfinished;
    unfinished.object = dynamic_cast<Object*>(m_constructor());
    unfinished.type = m_factory.GetTypeId();
    unfinished.settings = &m_settings;
    const Ptr<Object> object(unfinished.object, false);
    CompleteConstruct(&unfinished);
    return object;
}

} // namespace ns3::discovery
