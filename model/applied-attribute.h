// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_APPLIED_ATTRIBUTE_H
#define DISCOVERY_APPLIED_ATTRIBUTE_H

#include "ns3/attribute-accessor-helper.h"
#include "ns3/boolean.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-ns3-versions.h"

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

/**
 * For a choice between two words that a Boolean attribute holds too. Its values are 1 for false and
 * 2 for true. The default, 0 or `auto`, leaves the Boolean as it is, which must be constructed
 * first.
 * @param boolean the accessor of that attribute
 * @return the accessor of the choice
 */
inline Ptr<const AttributeAccessor>
MakeTwoWayAccessor(const Ptr<const AttributeAccessor>& boolean)
{
    struct Accessor : AttributeAccessor
    {
        bool Set(ObjectBase* object, const AttributeValue& value) const override
        {
            const auto* choice = dynamic_cast<const ChoiceValue*>(&value);
            return choice != nullptr &&
                   (choice->Get() == 0 || inner->Set(object, BooleanValue(choice->Get() == 2)));
        }

        bool Get(const ObjectBase* object, AttributeValue& value) const override
        {
            auto* choice = dynamic_cast<ChoiceValue*>(&value);
            BooleanValue on;
            if (choice == nullptr || !inner->Get(object, on))
            {
                return false;
            }
            choice->Set(on.Get() ? 2 : 1);
            return true;
        }

        bool HasGetter() const override
        {
            return true;
        }

        bool HasSetter() const override
        {
            return true;
        }

        Ptr<const AttributeAccessor> inner;
    };

    const auto accessor = Create<Accessor>();
    accessor->inner = boolean;
    return accessor;
}

/** @return the checker for that accessor */
inline Ptr<const AttributeChecker>
MakeTwoWayChecker(const std::string& off, const std::string& on)
{
    return MakeEnumChecker(0, "auto", 1, off, 2, on);
}

} // namespace ns3::discovery

#endif // DISCOVERY_APPLIED_ATTRIBUTE_H
