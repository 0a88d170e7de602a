// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OPERATION_LOG_H
#define DISCOVERY_OPERATION_LOG_H

#include "discovery-records.h"
#include "peer-directory.h"

namespace ns3::discovery
{

/**
 * Keeps what is learnt of queries or updates. It goes to disk in parts, which are joined at the end
 * with those of the other MPI ranks.
 */
class OperationLog
{
  public:
    /** Operations whose origin is not in the directory are left out. */
    explicit OperationLog(const PeerDirectory& directory)
        : m_directory(directory)
    {
    }

    /** Adds what the origin knows of an operation, which is all but its spread and traffic. */
    void AddOwn(const OperationId& id, const QueryRecord& record);

    /** Adds some of an operation's spread and traffic. */
    void AddSpread(const OperationId& id, const QueryRecord& part);

    /** Hands each operation that its origin has added to `take`, on rank 0. All ranks call it. */
    void Join(const std::function<void(const QueryRecord&)>& take);

  private:
    /** Some of what is known of an operation. */
    struct Part
    {
        uint64_t GetKey() const
        {
            return operation;
        }

        void Encode(ByteWriter& writer) const;
        static Part Decode(ByteReader& reader);

        uint64_t operation; // its origin's position, and its serial number
        bool own;           // whether it comes from the origin
        QueryRecord record;
    };

    void Add(const OperationId& id, bool own, const QueryRecord& record);

    const PeerDirectory& m_directory;
    Spool<Part> m_parts;
};

} // namespace ns3::discovery

#endif // DISCOVERY_OPERATION_LOG_H
