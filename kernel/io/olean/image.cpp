#include "kernel/io/olean/image.h"

#include <fmt/core.h>

#include <cstring>
#include <limits>

#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/print.h"
#include "kernel/term/utf8.h"

namespace leantwin::io::olean {
namespace {

constexpr std::size_t kWordSize = 8;
constexpr unsigned kLastConstructorTag = 243;
constexpr unsigned kArrayTag = 246;
constexpr unsigned kStringTag = 249;
constexpr unsigned kBigNumberTag = 250;

std::uint64_t load_word(std::string_view bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes.data(), kWordSize);
  return word;
}

}  // namespace

const Object& Object::expect(std::size_t fields) const {
  if (size() != fields) fail(fmt::format("has {} fields, not {}", size(), fields));
  return *this;
}

Ref Object::operator[](std::size_t field) const {
  if (field >= size()) fail("has too few fields");
  return Ref{load_word(bytes_.substr((field + 1) * kWordSize))};
}

std::string_view Object::unboxed() const {
  return bytes_.substr((size() + 1) * kWordSize);
}

std::size_t Object::choice(std::size_t offset, std::size_t choices) const {
  if (offset >= unboxed().size()) fail("is too small");
  const std::size_t value = static_cast<unsigned char>(unboxed()[offset]);
  if (value >= choices) fail(fmt::format("has a flag with the unknown value {}", value));
  return value;
}

void Object::fail(std::string_view complaint) const {
  image_->fail(ref_, fmt::format("{} {}", what_, complaint));
}

void Image::add_part(PartFile file) {
  const std::uint64_t base = file.base;
  const std::size_t size = file.bytes.size();
  const bool overlaps = !parts_.empty() && base < parts_.back().base + parts_.back().bytes.size();
  if (overlaps || base % kWordSize != 0 ||
      base > std::numeric_limits<std::uint64_t>::max() - size) {
    fail_at(file.path, InputError::Kind::malformed,
            fmt::format("the base address {:#x} is wrong", base));
  }
  const std::uint64_t root = load_word(file.bytes.substr(file.root_offset));
  if (root >= base + size) {
    fail_at(file.path, InputError::Kind::malformed,
            "the file is cut short: its root is past the end");
  }
  parts_.push_back({std::move(file), Ref{root}, words_});
  words_ += size / kWordSize + 1;
}

const Image::Part* Image::find_part(Ref ref) const {
  const auto address = static_cast<std::uint64_t>(ref);
  for (const Part& part : parts_) {
    if (address >= part.base + part.root_offset && address - part.base < part.bytes.size()) {
      return &part;
    }
  }
  return nullptr;
}

const Image::Part& Image::part_of(Ref ref) const {
  const auto address = static_cast<std::uint64_t>(ref);
  const Part* part = find_part(ref);
  if (part != nullptr && address % kWordSize == 0) return *part;
  if (address % kWordSize != 0) {
    fail(ref, fmt::format("{:#x} stands where a pointer to an object should", address));
  }
  if (!missing_part_.empty() && address > parts_.front().base && address < parts_.back().base) {
    fail(ref, fmt::format("it needs {}, which is missing", printable(missing_part_)),
         InputError::Kind::unsupported);
  }
  fail(ref, fmt::format("the pointer {:#x} leads out of the file", address));
}

std::size_t Image::word_index(Ref ref) const {
  const Part& part = part_of(ref);
  return part.first_word + (static_cast<std::uint64_t>(ref) - part.base) / kWordSize;
}

std::string_view Image::bytes_at(Ref ref, std::uint64_t offset, std::uint64_t count,
                                 std::size_t width) const {
  const Part& part = part_of(ref);
  const std::string_view rest = part.bytes.substr(static_cast<std::uint64_t>(ref) - part.base);
  if (offset > rest.size() || count > (rest.size() - offset) / width) {
    fail(ref, "an object runs past the end: the file is cut short, or a size is wrong");
  }
  return rest.substr(offset, count * width);
}

std::uint64_t Image::word_at(Ref ref, std::size_t index) const {
  return load_word(bytes_at(ref, index * kWordSize, kWordSize));
}

void Image::expect_tag(Ref ref, unsigned tag, std::string_view what) const {
  if (word_at(ref, 0) >> 56U != tag) fail(ref, fmt::format("{} is expected", what));
}

// Lists, strings and numbers are copied for each use, so a small file could ask for quadratic work.
void Image::charge(Ref ref, std::size_t bytes) {
  constexpr std::uint64_t kFree = std::uint64_t{64} << 20U;
  constexpr std::uint64_t kMostGrowth = 32;
  copied_ += bytes;
  if (copied_ <= kFree + kMostGrowth * kWordSize * words_) return;
  fail(ref,
       fmt::format("its shared lists and strings unfold to over {} times its size", kMostGrowth),
       InputError::Kind::unsupported);
}

Object Image::object(Ref ref, std::string_view what) const {
  const std::uint64_t header = word_at(ref, 0);
  const std::size_t size = header >> 32U & 0xFFFFU;
  const std::size_t fields = header >> 48U & 0xFFU;
  if (header >> 56U > kLastConstructorTag || size < (fields + 1) * kWordSize) {
    fail(ref, fmt::format("{} is expected", what));
  }
  return {*this, ref, what, bytes_at(ref, 0, size)};
}

std::vector<Ref> Image::array(Ref ref) {
  expect_tag(ref, kArrayTag, "an array");
  std::string_view bytes = bytes_at(ref, 3 * kWordSize, word_at(ref, 1), kWordSize);
  std::vector<Ref> items;
  for (; !bytes.empty(); bytes.remove_prefix(kWordSize)) items.push_back(Ref{load_word(bytes)});
  return items;
}

std::vector<Ref> Image::list(Ref ref) {
  std::vector<Ref> items;
  while (!is_scalar(ref) || scalar_value(ref) != 0) {
    const Object cell = object(ref, "a list");
    if (cell.expect(2).tag() != 1) cell.fail("has an unknown tag");
    if (items.size() > words_) cell.fail("is a cycle");
    charge(ref, kWordSize);
    items.push_back(cell[0]);
    ref = cell[1];
  }
  return items;
}

std::string_view Image::string(Ref ref) {
  expect_tag(ref, kStringTag, "a string");
  std::string_view text = bytes_at(ref, 4 * kWordSize, word_at(ref, 1));
  if (!text.ends_with('\0')) fail(ref, "a string lacks its final zero");
  text.remove_suffix(1);
  charge(ref, text.size());
  if (utf8_prefix(text) != text.size()) fail(ref, "a string is invalid UTF-8");
  return text;
}

// With GMP: two 32-bit counts, the second signed and in use, and a pointer to 64-bit limbs.
// Without: a sign, a count, and a pointer to 32-bit digits.
std::vector<std::uint64_t> Image::natural(Ref ref) {
  if (is_scalar(ref)) {
    return scalar_value(ref) == 0 ? std::vector<std::uint64_t>{} : std::vector{scalar_value(ref)};
  }
  expect_tag(ref, kBigNumberTag, "a number");
  const bool gmp = part_of(ref).uses_gmp;
  if ((gmp ? word_at(ref, 1) >> 63U : word_at(ref, 1) & 0xFFU) != 0) {
    fail(ref, "a natural number is negative");
  }
  const std::string_view bytes =
      gmp ? bytes_at(Ref{word_at(ref, 2)}, 0, word_at(ref, 1) >> 32U, kWordSize)
          : bytes_at(Ref{word_at(ref, 3)}, 0, word_at(ref, 2), kWordSize / 2);
  charge(ref, bytes.size());
  std::vector<std::uint64_t> limbs(bytes.size() / kWordSize + 1);
  std::memcpy(limbs.data(), bytes.data(), bytes.size());
  while (!limbs.empty() && limbs.back() == 0) limbs.pop_back();
  return limbs;
}

std::uint32_t Image::count(Ref ref) {
  const std::vector<std::uint64_t> limbs = natural(ref);
  if (limbs.empty()) return 0;
  if (limbs.size() > 1 || limbs[0] > std::numeric_limits<std::uint32_t>::max()) {
    fail(ref, "a count or an index is past 2^32");
  }
  return static_cast<std::uint32_t>(limbs[0]);
}

void Image::fail(Ref at, std::string_view cause, InputError::Kind kind) const {
  const Part* part = is_scalar(at) ? nullptr : find_part(at);
  if (part == nullptr) fail_at(parts_.back().path, kind, cause);
  const std::uint64_t offset = static_cast<std::uint64_t>(at) - part->base;
  fail_at(part->path, kind, fmt::format("at byte {}: {}", offset, cause));
}

}  // namespace leantwin::io::olean
