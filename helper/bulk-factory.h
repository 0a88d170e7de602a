// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_BULK_FACTORY_H
#define DISCOVERY_BULK_FACTORY_H

#include "ns3/attribute-construction-list.h"
#include "ns3/object-factory.h"

#include <vector>

namespace ns3::discovery
{

/**
 * Makes many objects as an ObjectFactory does. That looks up, copies and checks every attribute
 * anew for each object, which would take most of the time that a large network takes to set up.
 */
class BulkFactory
{
  public:
    /** `given` has the values that were set on the factory, which must outlive this object. */
    BulkFactory(const ObjectFactory& factory, const AttributeConstructionList& given);

    /** @return a new object, which must be of the type */
    template <typename T>
    Ptr<T> Create() const
    {
        return StaticCast<T>(CreateObject());
    }

    /** An attribute, and the value that each object gets for it. */
    struct Setting
    {
        Ptr<const AttributeAccessor> accessor; ///< sets it
        Ptr<const AttributeValue> value;       ///< as checked
    };

  private:
    Ptr<Object> CreateObject() const;

    const ObjectFactory& m_factory;
    Callback<ObjectBase*> m_constructor;
    std::vector<Setting> m_settings;
    bool m_alike; // or else only the factory can make them
};

} // namespace ns3::discovery

#endif // DISCOVERY_BULK_FACTORY_H
