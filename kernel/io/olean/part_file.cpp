#include "kernel/io/olean/part_file.h"

#include <fmt/core.h>

#include <cstring>

#include "kernel/io/stream/byte_file.h"
#include "kernel/io/stream/compression.h"

namespace leantwin::io::olean {
namespace {

constexpr std::string_view kOleanMagic = "olean";
constexpr unsigned kNewestFormat = 4;

template <class Number>
Number number_at(const PartFile& part, std::size_t offset) {
  Number number = 0;
  if (part.bytes.size() < offset + sizeof number) {
    fail_at(part.path, InputError::Kind::malformed, "the file is cut short");
  }
  std::memcpy(&number, part.bytes.data() + offset, sizeof number);
  return number;
}

unsigned format_of(const PartFile& part) {
  const std::string_view bytes = part.bytes;
  if (bytes.empty()) fail_at(part.path, InputError::Kind::malformed, "the file is empty");
  if (!kOleanMagic.starts_with(bytes.substr(0, kOleanMagic.size()))) {
    fail_at(part.path, InputError::Kind::malformed,
            "not a compiled module: it lacks the .olean header");
  }
  if (bytes.starts_with("oleanfile")) {
    fail_at(part.path, InputError::Kind::unsupported,
            "this .olean header is from a Lean of 2023 or earlier, and is not supported");
  }
  const unsigned format = number_at<std::uint8_t>(part, kOleanMagic.size());
  if (format == 0 || format > kNewestFormat) {
    fail_at(part.path, InputError::Kind::unsupported,
            fmt::format(".olean format {} is not supported; 1 to {} are", format, kNewestFormat));
  }
  return format;
}

// From format 3 on, the objects are preceded by their size, and followed by two tables that are
// needed only to load closures. No constant holds one, so only the tables' counts must be there.
void bound_objects(PartFile& part) {
  const auto size = number_at<std::uint64_t>(part, part.root_offset);
  part.root_offset += sizeof size;
  constexpr std::size_t kCounts = 2 * sizeof(std::uint32_t);
  const std::size_t rest = part.bytes.size() - part.root_offset;
  if (rest < kCounts || size > rest - kCounts) {
    fail_at(part.path, InputError::Kind::malformed,
            fmt::format("the file is cut short: its header states {} bytes of objects", size));
  }
  // Loading would overwrite the words that the first table lists, whatever they belong to.
  if (number_at<std::uint32_t>(part, part.root_offset + size) != 0) {
    fail_at(part.path, InputError::Kind::unsupported,
            "it holds closures, which only the program that wrote it can load");
  }
  part.bytes = part.bytes.substr(0, part.root_offset + size);
}

PartFile with_header(PartFile part) {
  part.format = format_of(part);
  const std::size_t base_offset = part.format == 1 ? 48 : 80;
  part.base = number_at<std::uint64_t>(part, base_offset);
  part.uses_gmp = part.format == 1 || (part.bytes[kOleanMagic.size() + 1] & 1) != 0;
  part.root_offset = base_offset + sizeof part.base;
  if (part.format >= 3) bound_objects(part);
  number_at<std::uint64_t>(part, part.root_offset);
  return part;
}

}  // namespace

PartFile read_part(const std::string& path, const InputLimits& limits) {
  const std::shared_ptr<const ByteFile> file = ByteFile::open(path);
  if (const std::uint64_t size = file->size().value_or(0); size <= limits.text_bytes) {
    const std::shared_ptr<const char> mapped = file->map();
    const std::string_view bytes(mapped.get(), mapped ? size : 0);
    if (bytes.starts_with(kOleanMagic)) return with_header({path, mapped, bytes});
  }
  return part_of_bytes(path, unpacked(stream_of(file))->read_rest(limits.text_bytes));
}

PartFile part_of_bytes(std::string path, std::string bytes) {
  const auto owner = std::make_shared<const std::string>(std::move(bytes));
  return with_header({std::move(path), owner, *owner});
}

}  // namespace leantwin::io::olean
