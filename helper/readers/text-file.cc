// SPDX-License-Identifier: GPL-2.0-only

#include "text-file.h"

#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <iconv.h>
#include <memory>

#ifdef DISCOVERY_HAVE_ZLIB
#include <zlib.h>
#endif

namespace ns3::discovery
{

namespace
{

std::string
ReadBytes(const std::string& path)
{
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rb"), &std::fclose);
    std::error_code unknown; // as of a pipe, which is measured as it is read
    const std::uintmax_t stated = std::filesystem::file_size(path, unknown);
    std::string bytes;
    std::vector<char> block(1 << 16);
    while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0)
    {
        bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
        if (bytes.size() > MAX_FILE_BYTES || (!unknown && stated > MAX_FILE_BYTES))
        {
            throw InputError(path + ": the file is larger than 1 GiB");
        }
    }
    if (!file || std::ferror(file.get()) != 0)
    {
        throw InputError(path + ": " + std::strerror(errno));
    }
    return bytes;
}

#ifdef DISCOVERY_HAVE_ZLIB

std::string
Gunzip(std::string packed, const std::string& path)
{
    constexpr int GZIP_HEADER = 16;
    z_stream stream{};
    int status = inflateInit2(&stream, GZIP_HEADER + MAX_WBITS);
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, &inflateEnd);
    stream.next_in = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_in = packed.size();
    std::string bytes;
    std::vector<char> block(1 << 16);
    while (status == Z_OK && bytes.size() <= MAX_FILE_BYTES)
    {
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block.size();
        status = inflate(&stream, Z_NO_FLUSH);
        bytes.append(block.data(), block.size() - stream.avail_out);
        if (status == Z_STREAM_END && stream.avail_in > 0 && *stream.next_in != 0)
        {
            status = inflateReset(&stream); // packed files may be joined end to end
        }
    }
    if (status != Z_STREAM_END || bytes.size() > MAX_FILE_BYTES)
    {
        throw InputError(
            path +
            (bytes.size() > MAX_FILE_BYTES
                 ? ": the file is larger than 1 GiB once it is unpacked"
                 : ": the gzip file is damaged or cut short; unpack an archive with its own tool"));
    }
    return bytes;
}

#else

std::string
Gunzip(const std::string& /* packed */, const std::string& path)
{
    throw InputError(path + ": this build has no zlib to read gzip files; unpack an archive first");
}

#endif

std::optional<std::string>
ToUtf8(std::string& bytes, const char* encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<intptr_t>(converter) == -1)
    {
        return std::nullopt;
    }
    std::string text;
    std::vector<char> block(1 << 16);
    char* in = bytes.data();
    std::size_t inLeft = bytes.size();
    bool valid = true;
    while (valid && inLeft > 0)
    {
        char* out = block.data();
        std::size_t outLeft = block.size();
        valid = iconv(converter, &in, &inLeft, &out, &outLeft) != SIZE_MAX || errno == E2BIG;
        text.append(block.data(), out);
    }
    iconv_close(converter);
    return valid ? std::optional(std::move(text)) : std::nullopt;
}

/** UTF-8 with a stray byte is not Windows-1252: all its other accents would come out wrong. */
void
RejectDamagedUtf8(const std::string& bytes, const std::string& path)
{
    std::optional<std::size_t> firstBad;
    std::size_t good = 0;
    std::size_t bad = 0;
    auto isAscii = [](unsigned char c) { return c < 0x80; };
    for (auto run = bytes.begin(); run != bytes.end();)
    {
        const auto start = std::find_if_not(run, bytes.end(), isAscii);
        run = std::find_if(start, bytes.end(), isAscii);
        std::string letters(start, run);
        if (ToUtf8(letters, "UTF-8"))
        {
            good += letters.empty() ? 0 : 1;
        }
        else if (bad++ == 0)
        {
            firstBad = start - bytes.begin();
        }
    }
    if (firstBad && good >= bad)
    {
        throw InputError(path,
                         GetLineNumber(bytes, *firstBad),
                         "this line is not valid UTF-8, though others are");
    }
}

void
RejectPacked(std::string_view bytes, const std::string& path)
{
    for (std::string_view magic : {"\x1f\x8b",
                                   "BZh91AY",
                                   "\xfd\x37zXZ",
                                   "PK\x03\x04",
                                   "\x28\xb5\x2f\xfd",
                                   "PAR1\x15",
                                   "\xd0\xcf\x11"})
    {
        constexpr std::size_t TAR_MARK = 257;
        if (bytes.substr(0, magic.size()) == magic || bytes.find("ustar", TAR_MARK) == TAR_MARK)
        {
            throw InputError(path +
                             ": not a text file; unpack an archive, and save a workbook as CSV");
        }
    }
}

void
RejectLongLines(std::string_view text, const std::string& path)
{
    for (std::size_t start = 0; start + MAX_LINE_BYTES < text.size();)
    {
        const std::size_t end = text.substr(start, MAX_LINE_BYTES + 1).rfind('\n');
        if (end == std::string_view::npos)
        {
            throw InputError(path, GetLineNumber(text, start), "the line is longer than 16 MiB");
        }
        start += end + 1;
    }
}

std::optional<std::string>
Decode(std::string bytes, const std::string& path)
{
    if (bytes.compare(0, 2, "\x1f\x8b") == 0)
    {
        bytes = Gunzip(std::move(bytes), path);
    }
    RejectPacked(std::string_view(bytes).substr(0, 512), path);
    // Without a mark, UTF-16 shows by the zero half of its first character.
    const std::string start = bytes.substr(0, 2);
    if (start == "\xff\xfe" || (start.size() == 2 && start[1] == 0))
    {
        return ToUtf8(bytes, "UTF-16LE");
    }
    if (start == "\xfe\xff" || (start.size() == 2 && start[0] == 0))
    {
        return ToUtf8(bytes, "UTF-16BE");
    }
    if (auto text = ToUtf8(bytes, "UTF-8"))
    {
        return text;
    }
    RejectDamagedUtf8(bytes, path);
    return start == "\xef\xbb" ? std::nullopt : ToUtf8(bytes, "WINDOWS-1252");
}

/** Some programs, as BRITE's generator, write a C string with its end. */
bool
HasNulsOnlyAtLineEnds(std::string_view text)
{
    for (std::size_t at = text.find('\0'); at < text.size(); at = text.find('\0', at))
    {
        at = text.find_first_not_of(std::string_view("\0 ", 2), at);
        if (at == std::string_view::npos || (text[at] != '\n' && text[at] != '\r'))
        {
            return false;
        }
    }
    return true;
}

} // namespace

std::string
ReadTextFile(const std::string& path)
{
    const auto decoded = Decode(ReadBytes(path), path);
    if (!decoded || !HasNulsOnlyAtLineEnds(*decoded))
    {
        throw InputError(path + ": not a text file in UTF-8, UTF-16 or Windows-1252");
    }
    std::string_view rest = *decoded;
    constexpr std::string_view BYTE_ORDER_MARK = "\xef\xbb\xbf";
    while (rest.substr(0, BYTE_ORDER_MARK.size()) == BYTE_ORDER_MARK)
    {
        rest.remove_prefix(BYTE_ORDER_MARK.size());
    }
    if (!rest.empty() && rest.back() == '\x1a') // the end-of-file mark of DOS
    {
        rest.remove_suffix(1);
    }
    std::string text;
    text.reserve(rest.size());
    for (std::size_t i = 0; i < rest.size(); ++i)
    {
        if (rest.substr(i, 2) != "\r\n" && rest[i] != 0)
        {
            text += rest[i] == '\r' ? '\n' : rest[i];
        }
    }
    RejectLongLines(text, path);
    return text;
}

std::string
DescribeNestingLimit()
{
    return "the file is nested more than " + std::to_string(MAX_NESTING) + " deep";
}

std::vector<TextLine>
GetContentLines(std::string_view text)
{
    std::vector<TextLine> lines;
    std::size_t number = 0;
    for (std::string_view line : Split(text, '\n'))
    {
        ++number;
        line = Trim(line);
        if (!line.empty() && line[0] != '#')
        {
            lines.push_back({number, line});
        }
    }
    return lines;
}

std::size_t
GetLineNumber(std::string_view text, std::size_t offset)
{
    text = text.substr(0, offset);
    return 1 + std::count(text.begin(), text.end(), '\n');
}

} // namespace ns3::discovery
