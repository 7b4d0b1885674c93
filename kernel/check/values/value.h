// A value is a term with no loose index: its variables are locals, and its binders are closures.
// Evaluation does not reduce, so a value may be a redex. Values are interned, and each remembers
// its type and its reducts.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <span>

namespace leantwin::kernel {

// The position of a node in the heap, in 32-bit words.
enum class Value : std::uint32_t { none = 0 };

// Constants are numbered in the order of their admission, from one.
enum class ConstantId : std::uint32_t { none = 0 };

// views.h names the parts of each kind.
enum class Kind : std::uint8_t {
  app,
  constant,
  local,
  free,
  let_var,
  sort,
  proj,
  nat,
  string,
  arrow,
  pi_of,
  // Closures
  lam,
  pi,
  let,
  // Parts of values
  link,
  substitution,
  level_zero,
  level_param,
  level_offset,
  level_max,
  level_imax,
};

struct Node {
  enum Flag : std::uint8_t {
    kCoreNormal = 1,   // no beta, zeta or iota step applies at the head
    kNormal = 2,       // in weak head normal form
    kRigid = 4,        // and so is any application of it
    kFolded = 8,       // a constant whose applications are core-normal, and may yet unfold
    kChecked = 16,     // `type` was found with checking (I04)
    kNotNumeral = 32,  // does not evaluate to a literal
    kProof = 64,
    kNotProof = 128,
  };
  // A level has this flag and none of those.
  static constexpr unsigned kNeverZero = 128;
  static constexpr std::uint32_t kKindBits = 5;
  static constexpr std::uint32_t kMaxSize = (1U << (32 - kKindBits)) - 1;
  static constexpr std::uint32_t kFlagBits = 8;
  static constexpr std::uint32_t kMaxDepth = (1U << (32 - kFlagBits)) - 1;

  std::uint32_t shape;  // kind, and the size of the payload
  std::uint32_t state;  // flags, and depth

  // Remembered answers, or `none`. A node that never reduces has no use for the last two, so its
  // view may lend them out under other names.
  mutable Value type;
  mutable Value reduct;  // a later step, that has passed no definition or only the one at the head
  mutable Value normal;  // the furthest known step, which is at best the weak head normal form

  [[nodiscard]] Kind kind() const { return static_cast<Kind>(shape & ((1U << kKindBits) - 1)); }
  [[nodiscard]] bool is(Kind wanted) const { return kind() == wanted; }
  [[nodiscard]] std::uint32_t size() const { return shape >> kKindBits; }
  [[nodiscard]] bool has(unsigned flags) const { return (state & flags) != 0; }
  void set(unsigned flags) { state |= flags; }

  // Every local that occurs has a lower level than this, so a local of this level is fresh. No
  // path can open a binder at a stale depth (E04), because no path carries one.
  [[nodiscard]] std::uint32_t depth() const { return state >> kFlagBits; }

  // Some raw words, and then values. Only the heap and the views read it by position.
  [[nodiscard]] Value* payload() { return reinterpret_cast<Value*>(this + 1); }
  [[nodiscard]] const Value* payload() const { return reinterpret_cast<const Value*>(this + 1); }

  [[nodiscard]] bool is_pi() const { return is(Kind::pi) || is(Kind::arrow) || is(Kind::pi_of); }
};

inline constexpr std::uint32_t kHeaderWords = sizeof(Node) / sizeof(Value);

// A raw word of a payload.
template <class Raw>
constexpr Value raw_word(Raw raw) {
  return static_cast<Value>(raw);
}

constexpr std::uint32_t raw_words(Kind kind, std::uint32_t size) {
  switch (kind) {
    case Kind::nat:
      return size;
    case Kind::proj:
    case Kind::substitution:
      return 2;
    case Kind::constant:
    case Kind::local:
    case Kind::free:
    case Kind::string:
    case Kind::lam:
    case Kind::pi:
    case Kind::let:
    case Kind::link:
    case Kind::level_param:
    case Kind::level_offset:
      return 1;
    default:
      return 0;
  }
}

using Values = std::span<const Value>;

// Spines are too short for a call of memcpy to pay.
inline void copy_words(Values words, Value* to) {
  if (words.empty()) return;
  for (std::size_t i = 1; i < words.size(); i += 2) {
    std::memcpy(to + i - 1, &words[i - 1], 2 * sizeof(Value));
  }
  to[words.size() - 1] = words.back();
}

}  // namespace leantwin::kernel
