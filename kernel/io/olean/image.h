// Lean's heap objects as a compiled module holds them. No byte is read without a bounds check.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/io/olean/part_file.h"
#include "kernel/term/source.h"

namespace leantwin::io::olean {

// A field's content: the address of an object, or a small number tagged in the lowest bit.
enum class Ref : std::uint64_t {};

inline bool is_scalar(Ref ref) {
  return (static_cast<std::uint64_t>(ref) & 1U) != 0;
}
inline std::uint64_t scalar_value(Ref ref) {
  return static_cast<std::uint64_t>(ref) >> 1U;
}

class Image;

// A value of an inductive type: its fields, then its unboxed bytes.
class Object {
 public:
  [[nodiscard]] Ref ref() const { return ref_; }
  [[nodiscard]] unsigned tag() const { return static_cast<unsigned char>(bytes_[7]); }
  [[nodiscard]] std::size_t size() const { return static_cast<unsigned char>(bytes_[6]); }

  // Refuses an object with another number of fields.
  const Object& expect(std::size_t fields) const;  // NOLINT(modernize-use-nodiscard)
  Ref operator[](std::size_t field) const;

  [[nodiscard]] std::string_view unboxed() const;
  // The unboxed byte at `offset`, which must be below `choices`.
  [[nodiscard]] std::size_t choice(std::size_t offset, std::size_t choices) const;
  [[nodiscard]] bool flag(std::size_t offset) const { return choice(offset, 2) == 1; }

  [[noreturn]] void fail(std::string_view complaint) const;

 private:
  friend class Image;
  Object(const Image& image, Ref ref, std::string_view what, std::string_view bytes)
      : image_(&image), ref_(ref), what_(what), bytes_(bytes) {}

  const Image* image_;
  Ref ref_;
  std::string_view what_;
  std::string_view bytes_;
};

// A module's files, each at the address that its header states. Methods throw InputError; `what`
// says, for the message, what the object should have been.
class Image {
 public:
  // A later part may point into the earlier ones.
  void add_part(PartFile file);
  // Why a pointer between two parts leads nowhere.
  void note_missing_part(std::string path) { missing_part_ = std::move(path); }

  [[nodiscard]] unsigned format() const { return parts_.front().format; }
  [[nodiscard]] Ref first_root() const { return parts_.front().root; }
  [[nodiscard]] Ref last_root() const { return parts_.back().root; }

  [[nodiscard]] Object object(Ref ref, std::string_view what) const;
  std::vector<Ref> array(Ref ref);
  std::vector<Ref> list(Ref ref);
  std::string_view string(Ref ref);
  std::vector<std::uint64_t> natural(Ref ref);  // limbs, with no leading zero
  std::uint32_t count(Ref ref);

  // Numbers the words of all parts, for tables by object.
  [[nodiscard]] std::size_t words() const { return words_; }
  [[nodiscard]] std::size_t word_index(Ref ref) const;

  [[noreturn]] void fail(Ref at, std::string_view cause,
                         InputError::Kind kind = InputError::Kind::malformed) const;

 private:
  struct Part : PartFile {
    Ref root;
    std::size_t first_word;
  };

  [[nodiscard]] const Part* find_part(Ref ref) const;
  [[nodiscard]] const Part& part_of(Ref ref) const;
  [[nodiscard]] std::string_view bytes_at(Ref ref, std::uint64_t offset, std::uint64_t count,
                                          std::size_t width = 1) const;
  [[nodiscard]] std::uint64_t word_at(Ref ref, std::size_t index) const;
  void expect_tag(Ref ref, unsigned tag, std::string_view what) const;
  void charge(Ref ref, std::size_t bytes);

  std::vector<Part> parts_;
  std::string missing_part_;
  std::size_t words_ = 0;
  std::uint64_t copied_ = 0;
};

}  // namespace leantwin::io::olean
