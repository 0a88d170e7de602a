// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_APPLIED_ATTRIBUTE_H
#define DISCOVERY_APPLIED_ATTRIBUTE_H

#include "ns3/attribute-accessor-helper.h"
#include "ns3/discovery-error.h"

#include <iostream>
#include <type_traits>
#include <utility>

namespace ns3::discovery
{

/**
 * Says why a value is refused. ns-3 itself only learns that it is: SetAttributeFailSafe() then
 * returns false, and SetAttribute() and Config::Set() end the program.
 * @return false
 */
inline bool
RefuseAttribute(const std::string& cause)
{
    std::cerr << "attribute not set: " << cause << '\n';
    return false;
}

/**
 * For an attribute from which an object has built other state.
 * @param member holds the value
 * @param apply brings that state up to date after the value has changed, also during construction.
 *              To refuse the value it throws InputError, before it has changed anything.
 * @return the accessor
 */
template <typename Value, typename Type, typename Holder, typename Class>
Ptr<const AttributeAccessor>
MakeApplyingAccessor(Type Holder::*member, void (Class::*apply)())
{
    using Derived = std::conditional_t<std::is_base_of_v<Holder, Class>, Class, Holder>;

    class Accessor : public AccessorHelper<Derived, Value>
    {
      public:
        Accessor(Type Holder::*held, void (Class::*action)())
            : m_member(held),
              m_apply(action)
        {
        }

        bool HasGetter() const override
        {
            return true;
        }

        bool HasSetter() const override
        {
            return true;
        }

      private:
        bool DoSet(Derived* object, const Value* value) const override
        {
            Type before = std::exchange(object->*m_member, static_cast<Type>(value->Get()));
            try
            {
                if (object->*m_member != before)
                {
                    (object->*m_apply)();
                }
                return true;
            }
            catch (const InputError& error)
            {
                object->*m_member = std::move(before);
                return RefuseAttribute(error.what());
            }
        }

        bool DoGet(const Derived* object, Value* value) const override
        {
            value->Set(object->*m_member);
            return true;
        }

        Type Holder::*m_member;
        void (Class::*m_apply)();
    };

    return Create<Accessor>(member, apply);
}

} // namespace ns3::discovery

#endif // DISCOVERY_APPLIED_ATTRIBUTE_H
