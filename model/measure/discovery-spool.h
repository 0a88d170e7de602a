// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SPOOL_H
#define DISCOVERY_SPOOL_H

#include "ns3/discovery-bytes.h"

#include <iterator>
#include <memory>
#include <optional>

namespace ns3::discovery
{

/**
 * Byte strings that are read in the order of their keys, and at equal keys in the order of adding.
 * All but the latest megabyte lie in a nameless file in the temporary folder (TMPDIR). A failure of
 * that file throws std::runtime_error.
 */
class ByteSpool
{
    class File;

  public:
    /** Goes through a spool, to which nothing may be added meanwhile. */
    class Reader
    {
      public:
        /** The spool must outlive the reader. */
        explicit Reader(const ByteSpool& spool);
        ~Reader();

        /** @return the next string, until the next call; nothing at the end */
        std::optional<ByteReader> Next();

      private:
        struct Merge;

        std::unique_ptr<Merge> m_merge;
    };

    /** Adds a string. */
    void Add(uint64_t key, const Bytes& bytes);

    /** @return the number of strings */
    uint64_t GetN() const
    {
        return m_count;
    }

  private:
    /** Where a string lies in the buffer. */
    struct Entry
    {
        uint64_t key;
        uint32_t offset;
        uint32_t size;
    };

    /** A part of the file in which the keys rise. */
    struct Run
    {
        uint64_t begin;
        uint64_t end;
        uint64_t lastKey;
    };

    Bytes SortBuffer() const;

    uint64_t m_count{0};
    Bytes m_buffer;
    std::vector<Entry> m_entries;
    std::vector<Run> m_runs;
    std::shared_ptr<File> m_file; // only ever appended to, so copies of the spool can share it
};

/**
 * A sorted list of any length in constant memory, to be read from its start. An element has
 * GetKey(), Encode() and a static Decode().
 */
template <typename T>
class Spool
{
  public:
    /** Reads the elements, once. */
    class Iterator
    {
      public:
        using iterator_category = std::input_iterator_tag; ///< one pass
        using value_type = T;                              ///< an element
        using difference_type = std::ptrdiff_t;            ///< unused
        using pointer = const T*;                          ///< to an element
        using reference = const T&;                        ///< to an element

        /** The end. */
        Iterator() = default;

        /** The start. */
        explicit Iterator(const ByteSpool& spool)
            : m_reader(std::make_shared<ByteSpool::Reader>(spool))
        {
            ++*this;
        }

        /** Reads the next element. @return this */
        Iterator& operator++()
        {
            auto bytes = m_reader->Next();
            m_element = bytes ? std::optional(T::Decode(*bytes)) : std::nullopt;
            return *this;
        }

        /** @return the element */
        const T& operator*() const
        {
            return m_element.value();
        }

        /** @return the element */
        const T* operator->() const
        {
            return &m_element.value();
        }

        /** Only a comparison with the end means anything. */
        friend bool operator==(const Iterator& a, const Iterator& b)
        {
            return a.m_element.has_value() == b.m_element.has_value();
        }

        friend bool operator!=(const Iterator& a, const Iterator& b)
        {
            return !(a == b);
        }

      private:
        std::shared_ptr<ByteSpool::Reader> m_reader;
        std::optional<T> m_element;
    };

    Spool() = default;

    /** Starts with these elements. */
    Spool(std::initializer_list<T> elements)
    {
        for (const T& element : elements)
        {
            Add(element);
        }
    }

    /** Adds an element, behind those with a lower or equal key. */
    void Add(const T& element)
    {
        m_scratch.clear();
        ByteWriter writer(m_scratch);
        element.Encode(writer);
        m_bytes.Add(element.GetKey(), m_scratch);
    }

    /** @return the number of elements */
    uint64_t GetN() const
    {
        return m_bytes.GetN();
    }

    /** @return the start; nothing may be added while it is in use */
    Iterator begin() const
    {
        return Iterator(m_bytes);
    }

    /** @return the end */
    Iterator end() const
    {
        return {};
    }

    /** @return all elements, in memory */
    std::vector<T> ToVector() const
    {
        return std::vector<T>(begin(), end());
    }

  private:
    ByteSpool m_bytes;
    Bytes m_scratch;
};

} // namespace ns3::discovery

#endif // DISCOVERY_SPOOL_H
