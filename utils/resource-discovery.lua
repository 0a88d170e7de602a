-- SPDX-License-Identifier: GPL-2.0-only

-- A Wireshark dissector for the datagrams of ns-3's resource-discovery module, which
-- doc/reference/wire-format.rst describes. Copy it into Wireshark's folder of personal Lua plugins, or run
--   wireshark -X lua_script:resource-discovery.lua results/tree.pcap
-- It uses arithmetic in place of bit operators, which Lua 5.2 lacks.

local discovery = Proto("discovery", "Resource Discovery")

local PORT = 4700
local VERSION = 1
local FIRST_USER_TYPE = 128
local MESSAGE_NAMES = {
    "Reply", "Query", "Index update", "Record", "Route", "Ring control", "Search", "Search reply",
    "Balance", "Probe", "Overlay", "Replicas", "Lease", "Reply", "Query", "Mute", "Count update",
    "Schema", "Key lookup", "Kademlia", "Key", "Record batch", "Receipt", "Inquiry",
    "Inquiry reply", "Directory", "Feed", [127] = "Application",
}

local function words(text)
    local list = {}
    for word in text:gmatch("%S+") do
        list[#list + 1] = word
    end
    return list
end

local RING_KINDS = words [[Join Welcome Refusal HandOver HandOverDone NewSuccessor Gone Stabilize
    Neighbors Find Found Ping Scout Candidates Race Echo]]
local OVERLAY_KINDS = words [[Up Down Across Unlink Seek Invite Request Place Accept Split Offer
    Choose Gateway Link Connect Probe Recall Shed Swap Yield Taken Follow Beacon Placed]]
local BALANCE_KINDS = words "Probe ProbeAnswer Compare Shrink Poll Volunteer Adopt Retire"
local KADEMLIA_KINDS = words "Find Join Contacts Ping Pong HandOver Gone"
local DIRECTORY_KINDS = words [[Announce Confirm Wake Welcome Greeting Advice Lease Resend
    MirrorLease MirrorResend Suspect Trial Ping Pong Score Appoint Accept Watch Resign Recount
    Probe]]
local PURPOSES = words "query reply update maintenance"
local OVERLAY_NUMBERS = words "link size depth group degree landmark age token hops urgent"
local LAST_OVERLAY_NUMBERS = words "site capacity leafcapacity parentcapacity"

local fields = {
    flags = ProtoField.uint8("discovery.flags", "flags", base.HEX),
    type = ProtoField.uint8("discovery.type", "type", base.DEC, MESSAGE_NAMES),
}
for _, name in ipairs(words [[from to ack sequence lag part parts serial attempt forwards
    timeleft maxhops version slot number hops index token records item early entries last cutshort
    channel duration term step rows place value incarnation updates]]) do
    fields[name] = ProtoField.double("discovery." .. name, name)
end
for _, name in ipairs(words [[origin owner address query status kind purpose spread credit key node
    values bins groups count attribute beyond tolerances]]) do
    fields[name] = ProtoField.string("discovery." .. name, name)
end
for _, names in ipairs { OVERLAY_NUMBERS, LAST_OVERLAY_NUMBERS } do
    for _, name in ipairs(names) do
        fields[name] = fields[name] or ProtoField.double("discovery." .. name, name)
    end
end
discovery.fields = fields

local malformed = ProtoExpert.new("discovery.malformed", "Malformed datagram",
    expert.group.MALFORMED, expert.severity.ERROR)
discovery.experts = { malformed }

local function has_bit(number, bit)
    return math.floor(number / bit) % 2 == 1
end

-- Returns the quotient and the remainder.
local function divide(number, by)
    return math.floor(number / by), number % by
end

local function write_number(number)
    return string.format("%.15g", number)
end

local function name_of(names, number)
    return assert(names[number + 1], "unknown kind")
end

-- Reading. These return what they read, and add nothing to the tree.

local Reader = {}
Reader.__index = Reader

local function new_reader(buffer, tree, offset, stop)
    return setmetatable({ buffer = buffer, tree = tree, offset = offset, stop = stop }, Reader)
end

function Reader:left()
    return self.stop - self.offset
end

function Reader:skip(length)
    assert(length <= self:left(), "it ends too soon")
    self.offset = self.offset + length
    return self.offset - length
end

function Reader:take(length)
    return self.buffer(self:skip(length), length)
end

function Reader:byte()
    return self:take(1):uint()
end

function Reader:varint()
    local number, weight = 0, 1.0
    repeat
        local more, bits = divide(self:byte(), 128)
        number, weight = number + bits * weight, weight * 128
    until more == 0
    return number
end

-- Returns the bits that are set in a varint, which may have more than a Lua number holds.
function Reader:set_bits(first)
    local numbers = {}
    repeat
        local more, bits = divide(self:byte(), 128)
        for bit = 0, 6 do
            if has_bit(bits, 2 ^ bit) then
                numbers[#numbers + 1] = write_number(first + bit)
            end
        end
        first = first + 7
    until more == 0
    return table.concat(numbers, " ")
end

-- Returns a reader of the bytes that follow their length.
function Reader:sized()
    local length = self:varint()
    local start = self:skip(length)
    return new_reader(self.buffer, self.tree, start, start + length)
end

function Reader:list(read, separator, count)
    local parts = {}
    for i = 1, count or self:varint() do
        parts[i] = read(self)
    end
    return table.concat(parts, separator)
end

function Reader:address()
    local family = self:byte()
    assert(family == 4 or family == 6, "unknown kind of address")
    local host = family == 4 and tostring(self:take(4):ipv4())
        or "[" .. tostring(self:take(16):ipv6()) .. "]"
    return host .. ":" .. self:take(2):uint()
end

function Reader:key()
    local length = self:byte()
    local digits = length > 0 and self:take(length):bytes():tohex(true) or ""
    return digits .. string.rep("0", 32 - #digits)
end

function Reader:node()
    return self:key() .. " at " .. self:address() .. ", slot " .. write_number(self:varint())
end

function Reader:credit()
    local exponent, doubtful = divide(self:varint(), 2)
    return "2^-" .. write_number(exponent) .. (doubtful == 1 and ", doubtful" or "")
end

-- Returns the value and its attribute. No datagram has the attribute's name.
function Reader:value()
    local attribute, kind = divide(self:varint(), 4)
    local text
    if kind == 0 then
        local half, negative = divide(self:varint(), 2)
        text = write_number(negative == 1 and -half - 1 or half)
    elseif kind == 1 then
        text = write_number(self:take(8):float())
    else
        local inside = self:sized()
        text = '"' .. (inside:left() > 0 and inside:take(inside:left()):string(ENC_UTF_8) or "") .. '"'
    end
    return text, "#" .. write_number(attribute)
end

function Reader:assignment()
    local value, attribute = self:value()
    return attribute .. " = " .. value
end

function Reader:item()
    return self:list(Reader.assignment, ", ")
end

function Reader:range(ends)
    local SIGNS = { " <= ", " < " }
    local lower, upper = divide(ends, 4)
    local low, high, attribute
    if lower > 0 then
        low, attribute = self:value()
    end
    if upper > 0 then
        high, attribute = self:value()
    end
    return (low and low .. SIGNS[lower] or "") .. attribute .. (high and SIGNS[upper] .. high or "")
end

function Reader:query()
    local kind = self:byte()
    if kind == 0x10 or kind == 0x11 then
        return "(" .. self:list(Reader.query, kind == 0x10 and " and " or " or ") .. ")"
    elseif kind == 0x12 then
        return self:assignment()
    elseif kind == 0x13 then
        return self:assignment():sub(1, -2) .. '*"'
    elseif kind == 0x14 then
        local limit, order = self:varint(), self:varint()
        local attribute, lowest = divide(order - 1, 2)
        local ranking = " order by #" .. write_number(attribute) .. (lowest == 1 and " asc" or " desc")
        return self:query() .. (order > 0 and ranking or "")
            .. (limit > 0 and " limit " .. write_number(limit) or "")
    end
    return self:range(kind)
end

function Reader:gaps(count)
    local number = -1
    return self:list(function()
        number = number + 1 + self:varint()
        return write_number(number)
    end, " ", count)
end

function Reader:index_entry()
    local field, plane = divide(self:varint(), 2)
    local text = (plane == 1 and "external field " or "field ") .. write_number(field)
    local tag = self:varint()
    if tag >= 2048 then
        text, tag = text .. ", word " .. write_number(tag - 2048), self:varint()
    end
    local count, sparse = divide(tag, 2)
    if sparse == 1 then
        return text .. ": " .. (count == 0 and "all" or self:gaps(count))
    end
    local bins = {}
    for position = 0, count - 1 do
        local byte = self:byte()
        for bit = 0, 7 do
            bins[#bins + 1] = has_bit(byte, 2 ^ bit) and write_number(8 * position + bit) or nil
        end
    end
    return text .. ": " .. table.concat(bins, " ")
end

-- Showing. These add what they read to the tree.

-- Adds a field for the bytes from `start` to here.
function Reader:add(name, start, value)
    self.tree:add(fields[name], self.buffer(start, self.offset - start), value)
    return value
end

function Reader:show(name, read)
    local start = self.offset
    return self:add(name, start, (read or Reader.varint)(self))
end

function Reader:show_kind(names)
    local start = self.offset
    return self:add("kind", start, name_of(names, self:byte()))
end

function Reader:show_query_id()
    self:show("origin", Reader.address)
    local start = self.offset
    local attempt, serial = divide(self:varint(), 2 ^ 27)
    self:add("serial", start, serial)
    self:add("attempt", start, attempt)
end

function Reader:show_matches()
    local inside, count = self:sized(), 0
    while inside:left() > 0 do
        inside:show("owner", Reader.address)
        for _ = 1, inside:varint() do
            inside:show("item")
            inside:show("values", Reader.item)
            count = count + 1
        end
    end
    return count .. " matches"
end

-- Returns what it is, and whether it has an item.
function Reader:show_record()
    local start = self.offset
    local index, flags = divide(self:varint(), 4)
    self:add("index", start, index)
    self:show("owner", Reader.address)
    self:show("item")
    self:show("version")
    local present = has_bit(flags, 1)
    local text = present and self:show("values", Reader.item) or "withdrawn"
    if has_bit(flags, 2) then
        self:show("age")
    end
    return text, present
end

function Reader:show_records()
    while self:left() > 0 do
        local _, present = self:show_record()
        if not present then
            self:show("key", Reader.key)
        end
    end
end

-- A user's protocol on the ring may hand over something else.
function Reader:holds_records()
    local nowhere = { add = function() end }
    return pcall(Reader.show_records, new_reader(self.buffer, nowhere, self.offset, self.stop))
end

-- Each message, by its type, with the type read. They may return a summary.

local messages = {}

local function skip_message(reader)
    reader:skip(reader:left())
end

local function show_message(reader)
    local start = reader.offset
    local number = reader:byte()
    local show = number >= FIRST_USER_TYPE and skip_message or messages[number]
    assert(show, "unknown type of message")
    local name = MESSAGE_NAMES[number] or "User's type " .. number
    reader.tree = reader.tree:add(reader.buffer(start, reader.stop - start), name)
    reader:add("type", start, number)
    local summary = show(reader)
    assert(reader:left() == 0, "bytes are left over")
    return name .. (summary and ": " .. summary or "")
end

messages[1] = function(reader)
    reader:show_query_id()
    local start = reader.offset
    local early, flags = divide(reader:varint(), 8)
    local status = name_of(words "complete timeout unreachable stopped", flags % 4)
    reader:add("early", start, early)
    reader:add("status", start, has_bit(flags, 4) and "early" or status)
    return reader:show_matches()
end

messages[2] = function(reader)
    reader:show_query_id()
    reader:show("forwards")
    reader:show("timeleft")
    local query = reader:show("query", Reader.query)
    reader:show("groups", Reader.gaps)
    return query
end

messages[3] = function(reader)
    reader:show("version")
    for _ = 1, reader:show("entries") do
        reader:show("bins", Reader.index_entry)
    end
end

messages[4] = Reader.show_record

messages[5] = function(reader)
    local start = reader.offset
    local slot, flags = divide(reader:varint(), 8)
    reader:add("slot", start, slot)
    reader:add("last", start, has_bit(flags, 4) and 1 or 0)
    reader:add("purpose", start, name_of(PURPOSES, flags % 4))
    reader:show("hops")
    reader:show("key", Reader.key)
    return show_message(reader:sized())
end

messages[6] = function(reader)
    local kind = reader:show_kind(RING_KINDS)
    reader:show("slot")
    reader:show("number")
    reader:show("node", Reader.node)
    for _ = 1, reader:varint() do
        reader:show("node", Reader.node)
    end
    local payload = reader:sized()
    if kind == "Found" then
        payload:show("hops")
    elseif payload:holds_records() then
        payload:show_records()
    end
    return kind
end

messages[7] = function(reader)
    reader:show_query_id()
    reader:show("credit", Reader.credit)
    local start = reader.offset
    local index, flags = divide(reader:varint(), 8)
    reader:add("index", start, index - 1)
    reader:add("spread", start, name_of(words "walk carry broadcast refine", flags % 4))
    if has_bit(flags, 4) then
        reader:show("address", Reader.address)
        reader:show("token")
    end
    reader:show("key", Reader.key)
    local query = reader:show("query", Reader.query)
    return flags % 4 == 1 and query .. ", " .. reader:show_matches() or query
end

messages[8] = function(reader)
    reader:show_query_id()
    reader:show("credit", Reader.credit)
    return reader:show_matches()
end

messages[9] = function(reader)
    local kind = reader:show_kind(BALANCE_KINDS)
    reader:show("node", Reader.node)
    reader:show("records")
    return kind
end

messages[10] = function(reader)
    reader:show("token")
    reader:show("node", Reader.node)
end

messages[11] = function(reader)
    local kind = reader:show_kind(OVERLAY_KINDS)
    local mask = reader:varint()
    for bit = 0, #OVERLAY_NUMBERS + 1 do
        if has_bit(mask, 2 ^ bit) and bit < #OVERLAY_NUMBERS then
            reader:show(OVERLAY_NUMBERS[bit + 1])
        elseif has_bit(mask, 2 ^ bit) then
            reader:show("address", Reader.address)
        end
    end
    for _ = 1, has_bit(mask, 2 ^ (#OVERLAY_NUMBERS + 2)) and reader:varint() or 0 do
        reader:show("address", Reader.address)
    end
    for position, name in ipairs(LAST_OVERLAY_NUMBERS) do
        if has_bit(mask, 2 ^ (#OVERLAY_NUMBERS + 2 + position)) then
            reader:show(name)
        end
    end
    return kind
end

messages[12] = function(reader)
    reader:sized():show_records()
end

messages[13] = function(reader)
    local kind = reader:show_kind(words "Renew RenewInDoubt Register")
    reader:show("version")
    return kind
end

messages[14] = function(reader)
    local summary = messages[1](reader)
    local start = reader.offset
    local cut_short, direct = divide(reader:varint(), 2)
    reader:add("cutshort", start, cut_short)
    if direct == 1 then
        reader:show("credit", Reader.credit)
    end
    return summary
end

messages[15] = function(reader)
    local summary = messages[2](reader)
    local start = reader.offset
    local maxhops, direct = divide(reader:varint(), 2)
    reader:add("maxhops", start, maxhops)
    if direct == 1 then
        reader:show("credit", Reader.credit)
    end
    return summary
end

messages[16] = function(reader)
    return "fields " .. reader:show("bins", Reader.gaps)
end

messages[17] = function(reader)
    reader:show("version")
    for _ = 1, reader:show("entries") do
        reader:show("count", function()
            local counter, least = reader:varint(), reader:varint()
            return string.format("counter %.0f: %.0f to %.0f", counter, least, least + reader:varint())
        end)
    end
end

local function read_attribute(reader)
    local name = reader:value()
    reader:list(Reader.value, "", 3) -- its unit and its domain
    reader:skip(2)
    reader:varint()
    reader:list(Reader.value, "")
    reader:list(Reader.value, "")
    return name
end

messages[18] = function(reader)
    local start = reader.offset
    local size, kind = divide(reader:varint(), 3)
    reader:add("size", start, size)
    reader:add("kind", start, name_of(words "Stamp Ask Tell", kind))
    if kind == 0 then
        reader:skip(2)
        return show_message(reader)
    end
    for _ = 1, kind == 2 and reader:varint() or 0 do
        reader:show("attribute", read_attribute)
    end
end

-- Shows the purpose in the low bits of a number, and returns the bits above it.
function Reader:show_purpose()
    local start = self.offset
    local rest, purpose = divide(self:varint(), 4)
    self:add("purpose", start, name_of(PURPOSES, purpose))
    return rest, start
end

messages[19] = function(reader)
    reader:show("token")
    local wanted = reader:show_purpose()
    for _ = 1, reader:varint() do
        reader:show("address", Reader.address)
    end
    return wanted == 0 and "answer" or "for " .. write_number(wanted) .. " peers"
end

local function read_identifier(reader)
    return reader:take(16):bytes():tohex(true)
end

messages[20] = function(reader)
    local number, start = reader:show_purpose()
    local kind = reader:add("kind", start, name_of(KADEMLIA_KINDS, number))
    reader:show("node", read_identifier)
    if kind == "Find" or kind == "Join" then
        reader:show("token")
        reader:show("key", read_identifier)
    elseif kind == "Contacts" then
        reader:show("token")
        for _ = 1, reader:varint() do
            reader:show("node", read_identifier)
            reader:show("address", Reader.address)
        end
    elseif kind == "HandOver" then
        reader:sized()
    end
    return kind
end

-- The payload belongs to the index, which the message does not name.
messages[21] = function(reader)
    local start = reader.offset
    local flags, number = divide(reader:varint(), 4)
    local kind = reader:add("kind", start, name_of(words "Put Call Answer Moved", number))
    reader:add("purpose", start, name_of(PURPOSES, flags % 4))
    reader:show("token")
    if kind ~= "Answer" then
        reader:show("key", Reader.key)
    end
    return kind .. ", " .. write_number(reader:sized():left()) .. " bytes"
end

messages[22] = function(reader)
    reader:show_purpose()
    local summary = reader:show_record()
    while reader:left() > 0 do
        reader:show("key", Reader.key)
        summary = summary .. "; " .. reader:show_record()
    end
    return summary
end

messages[23] = function(reader)
    reader:show("node", Reader.node)
    reader:show("key", Reader.key)
end

messages[24] = function(reader)
    reader:show("token")
    reader:show_query_id()
    local query = reader:show("query", Reader.query)
    local start = reader.offset
    local place, number = divide(reader:varint(), 8)
    local scope = reader:add("kind", start, name_of(words "Own Slot Row Below Around", number))
    reader:add("place", start, place)
    if scope ~= "Own" then
        reader:show("timeleft")
    end
    if scope == "Slot" or scope == "Row" then
        reader:show("rows")
    elseif scope ~= "Own" then
        for _ = 1, reader:varint() do
            reader:show("address", Reader.address)
        end
    end
    return scope .. ", " .. query
end

messages[25] = function(reader)
    local start = reader.offset
    local token, status = divide(reader:varint(), 4)
    reader:add("token", start, token)
    reader:add("status", start, name_of(words "complete timeout unreachable stopped", status))
    local matches = reader:show_matches()
    if reader:left() > 0 then
        reader:show("early")
    end
    return matches
end

local function read_tolerances(reader)
    local parts = {}
    for position = 1, reader:varint() do
        local attribute, code = reader:varint(), reader:byte()
        local width = code == 255 and "any" or write_number(2 ^ (code - 128))
        parts[position] = "#" .. write_number(attribute) .. " by " .. width
    end
    return table.concat(parts, ", ")
end

messages[26] = function(reader)
    local kind = reader:show_kind(DIRECTORY_KINDS)
    reader:show("number")
    reader:show("value")
    if kind == "Announce" then
        reader:show("address", Reader.address)
        reader:show("version")
        local rows = reader:show("rows")
        for _ = 1, rows * math.min(rows + 1, 8) do
            reader:show("address", Reader.address)
            reader:show("term")
        end
    elseif kind == "Advice" then
        reader:show("tolerances", read_tolerances)
    elseif reader:left() > 0 then
        for _ = 1, reader:varint() do
            reader:show("address", Reader.address)
            reader:show("capacity", function() return 2 ^ reader:byte() end)
        end
    end
    return kind
end

messages[27] = function(reader)
    local start = reader.offset
    local count, flags = divide(reader:varint(), 8)
    local kind = reader:add("kind", start, name_of(words "Changes Snapshot End", flags % 4))
    reader:show("step")
    if kind ~= "Changes" then
        reader:show("incarnation")
        reader:show("term")
    end
    for _ = 1, count do
        if has_bit(flags, 4) then
            reader:show("owner", Reader.address)
        end
        start = reader.offset
        local item, change = divide(reader:varint(), 8)
        reader:add("item", start, item)
        if change % 4 < 2 then
            reader:show("values", Reader.item)
        end
        if has_bit(change, 4) then
            reader:show("tolerances", read_tolerances)
            reader:show("updates")
        end
    end
    return kind .. ", " .. write_number(count) .. " changes"
end

messages[127] = function(reader)
    local JOBS = 255
    if reader:show("channel", Reader.byte) ~= JOBS then
        return skip_message(reader)
    end
    local kind = reader:show_kind(words "Claim Grant Refusal Cancel")
    reader:show("token")
    if reader:left() > 0 then
        reader:show("item")
        reader:show("query", Reader.query)
        reader:show("values", Reader.item)
        reader:show("duration")
    end
    return kind
end

-- Datagrams.

local unfinished, finished -- segments by their message; a whole message by its last frame

function discovery.init()
    unfinished, finished = {}, {}
end

-- Returns the message that this segment completes, if it does.
local function reassemble(packet, link, part, parts, bytes)
    if not packet.visited then
        local message = unfinished[link] or { count = 0 }
        message.count = message.count + (message[part] and 0 or 1)
        message[part], unfinished[link] = bytes, message
        if message.count == parts then
            local whole = ByteArray.new()
            for position = 0, parts - 1 do
                whole:append(message[position])
            end
            finished[packet.number], unfinished[link] = whole, nil
        end
    end
    return finished[packet.number]
end

local function show_datagram(reader, packet)
    local DATA, ACK, PART, BARE, KNOWN, LATER = 1, 2, 4, 8, 64, 128
    local flags = reader:show("flags", Reader.byte)
    assert(math.floor(flags / 16) % 4 == VERSION, "unknown version")
    local incarnation = has_bit(flags, LATER) and reader:show("from") or 0
    if has_bit(flags, LATER) and (has_bit(flags, KNOWN) or has_bit(flags, ACK)) then
        reader:show("to")
    end
    if has_bit(flags, ACK) then
        local first = reader:show("ack") + 1
        reader:show("beyond", function() return reader:set_bits(first) end)
    end
    if not has_bit(flags, DATA) then
        assert(reader:left() == 0, "bytes are left over")
        return has_bit(flags, ACK) and "Acknowledgement" or "Turned away"
    end
    local sequence = (has_bit(flags, PART) or not has_bit(flags, BARE)) and reader:show("sequence")
    if not has_bit(flags, BARE) then
        reader:show("lag")
    end
    if not has_bit(flags, PART) then
        return show_message(reader)
    end
    local part, parts = reader:show("part"), reader:show("parts")
    local link = table.concat({ tostring(packet.src), packet.src_port, tostring(packet.dst),
        packet.dst_port, write_number(incarnation), tostring(has_bit(flags, BARE)),
        write_number(sequence - part), parts }, " ")
    local whole = reassemble(packet, link, part, parts, reader:take(reader:left()):bytes())
    if whole then
        return show_message(new_reader(whole:tvb("Whole message"), reader.tree, 0, whole:len()))
    end
    return string.format("Segment %.0f of %.0f", part + 1, parts)
end

function discovery.dissector(buffer, packet, root)
    local tree = root:add(discovery, buffer())
    local read, summary = pcall(show_datagram, new_reader(buffer, tree, 0, buffer:len()), packet)
    if not read then
        summary = "Malformed: " .. tostring(summary):gsub("^.*:%d+: ", "")
        tree:add_proto_expert_info(malformed, summary)
    end
    packet.cols.protocol = "Discovery"
    packet.cols.info = summary
end

DissectorTable.get("udp.port"):add(PORT, discovery)
