// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ARRIVAL_ORDER_H
#define DISCOVERY_ARRIVAL_ORDER_H

#include "fast-datagram.h"

#include <utility>

namespace ns3::discovery
{

/**
 * The datagrams that are about to reach one host, earliest first. It is a pairing heap, as that
 * takes one pointer at each host, and next to no time for the usual single datagram.
 */
class ArrivalOrder
{
  public:
    /** Adds a datagram, which must last until it is taken out. */
    void Add(FastDatagram& datagram)
    {
        m_first = Meld(m_first, &datagram);
    }

    /** Takes out the earliest; there must be one. @return it */
    FastDatagram& TakeFirst()
    {
        FastDatagram& first = *m_first;
        FastDatagram* pairs = nullptr; // the latest first
        for (FastDatagram* next = first.m_child; next != nullptr;)
        {
            FastDatagram* one = next;
            FastDatagram* other = one->m_sibling;
            next = other != nullptr ? other->m_sibling : nullptr;
            FastDatagram* pair = Meld(other, one);
            pair->m_sibling = std::exchange(pairs, pair);
        }
        m_first = nullptr;
        while (pairs != nullptr)
        {
            m_first = Meld(m_first, std::exchange(pairs, pairs->m_sibling));
        }
        return first;
    }

  private:
    /** @return the root of a heap of two others, of which the first may be null */
    static FastDatagram* Meld(FastDatagram* a, FastDatagram* b)
    {
        if (a == nullptr)
        {
            return b;
        }
        if (*b < *a)
        {
            std::swap(a, b);
        }
        b->m_sibling = std::exchange(a->m_child, b);
        return a;
    }

    FastDatagram* m_first{nullptr};
};

} // namespace ns3::discovery

#endif // DISCOVERY_ARRIVAL_ORDER_H
