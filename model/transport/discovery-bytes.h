// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_BYTES_H
#define DISCOVERY_BYTES_H

#include <array>
#include <boost/endian/conversion.hpp>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace ns3::discovery
{

/** Serialised data. */
using Bytes = std::vector<uint8_t>;

/** Received bytes that make no sense. The transport counts them and drops them. */
class MalformedError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

namespace detail
{

/** Keeps a few buffers for the next messages, since malloc is slow to find long ones. */
class SpareBuffers
{
  public:
    /** Makes room for so many bytes in all. */
    static void Reserve(Bytes& bytes, std::size_t size)
    {
        if (size > bytes.capacity())
        {
            Grow(bytes, size);
        }
    }

    /** May take a buffer whose bytes are needed no more. */
    static void Give(Bytes& bytes)
    {
        if (bytes.capacity() >= SHORTEST)
        {
            Keep(bytes);
        }
    }

  private:
    static constexpr std::size_t SHORTEST = 128;

    static void Grow(Bytes& bytes, std::size_t size);
    static void Keep(Bytes& bytes);
};

/** Writes a varint as ByteWriter does, where there is room for it. @return its end */
inline uint8_t*
PutVarint(uint8_t* to, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
    {
        *to++ = static_cast<uint8_t>(value | 0x80);
    }
    *to++ = static_cast<uint8_t>(value);
    return to;
}

} // namespace detail

/** Appends fields to a buffer. */
class ByteWriter
{
  public:
    /** The buffer must outlive the writer. */
    explicit ByteWriter(Bytes& bytes)
        : m_bytes(bytes)
    {
    }

    /** Writes one byte. */
    void WriteByte(uint8_t value)
    {
        m_bytes.push_back(value);
    }

    /** Writes the low `size` bytes of the value, in network order. */
    void WriteFixed(uint64_t value, uint32_t size)
    {
        std::array<uint8_t, sizeof(value)> bytes{};
        boost::endian::store_big_u64(bytes.data(), value);
        WriteBytes(bytes.data() + bytes.size() - size, size);
    }

    /** Writes seven bits a byte, lowest first; the top bit says that more follow (LEB128). */
    void WriteVarint(uint64_t value)
    {
        if (value < 0x80)
        {
            WriteByte(static_cast<uint8_t>(value));
        }
        else
        {
            WriteLongVarint(value);
        }
    }

    /** Writes bytes as they are. */
    void WriteBytes(const uint8_t* data, std::size_t size);

    /** Writes the number of bytes, and then the bytes. */
    void WriteSized(const Bytes& bytes)
    {
        WriteVarint(bytes.size());
        WriteBytes(bytes.data(), bytes.size());
    }

  private:
    void WriteLongVarint(uint64_t value);

    Bytes& m_bytes;
};

/** Takes fields from received bytes. Reading past their end throws MalformedError. */
class ByteReader
{
  public:
    /** The bytes must outlive the reader. */
    ByteReader(const uint8_t* data, std::size_t size)
        : m_next(data),
          m_end(data + size)
    {
    }

    /** The bytes must outlive the reader. */
    explicit ByteReader(const Bytes& bytes)
        : ByteReader(bytes.data(), bytes.size())
    {
    }

    /** Throws MalformedError with the cause unless the condition holds. */
    static void Require(bool condition, const char* cause)
    {
        if (!condition)
        {
            Refuse(cause);
        }
    }

    /** @return the bytes left */
    std::size_t GetRemaining() const
    {
        return m_end - m_next;
    }

    /** @return the start of the next `size` bytes, which are passed over */
    const uint8_t* ReadBytes(std::size_t size)
    {
        Require(size <= GetRemaining(), "cut short");
        m_next += size;
        return m_next - size;
    }

    /** @return the next byte */
    uint8_t ReadByte()
    {
        return *ReadBytes(1);
    }

    /** @return the next byte, which stays unread */
    uint8_t PeekByte() const
    {
        return ByteReader(*this).ReadByte();
    }

    /** @return what ByteWriter::WriteFixed() wrote */
    uint64_t ReadFixed(uint32_t size)
    {
        uint64_t value = 0;
        const uint8_t* bytes = ReadBytes(size);
        for (uint32_t i = 0; i < size; ++i)
        {
            value = value << 8 | bytes[i];
        }
        return value;
    }

    /** @return what ByteWriter::WriteVarint() wrote, which may not exceed `max` */
    [[gnu::always_inline]] uint64_t ReadVarint(uint64_t max = UINT64_MAX)
    {
        const uint8_t first = ReadByte();
        const uint64_t value = first < 0x80 ? first : ReadLongVarint(first);
        Require(value <= max, "a number is out of range");
        return value;
    }

    /** @return a varint of at most 32 bits, which may not exceed `max` */
    uint32_t ReadVarint32(uint32_t max = UINT32_MAX)
    {
        return static_cast<uint32_t>(ReadVarint(max));
    }

    /** @return the length of a list, which cannot have more elements than bytes are left */
    std::size_t ReadCount()
    {
        return ReadVarint(GetRemaining());
    }

    /** @return the bytes left, which stay unread */
    Bytes CopyRest() const
    {
        return {m_next, m_end};
    }

    /** @return what ByteWriter::WriteSized() wrote */
    Bytes ReadSized()
    {
        const std::size_t size = ReadCount();
        const uint8_t* start = ReadBytes(size);
        return {start, start + size};
    }

  private:
    [[noreturn]] static void Refuse(const char* cause);
    uint64_t ReadLongVarint(uint8_t first);

    const uint8_t* m_next;
    const uint8_t* m_end;
};

} // namespace ns3::discovery

#endif // DISCOVERY_BYTES_H
