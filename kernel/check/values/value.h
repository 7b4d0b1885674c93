// A value is a term with no loose index: its variables are locals, and its binders are closures.
// Evaluation does not reduce, so a value may be a redex. Values are interned, and each remembers
// its type and its reducts.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace leantwin::kernel {

// The position of a node in the heap, in 32-bit words.
enum class Value : std::uint32_t { none = 0 };

// A node's payload is some raw words, in [brackets] here, and then values.
enum class Kind : std::uint8_t {
  app,       // head arguments...          the head is no app
  constant,  // [constant] substitution
  local,     // [level] type               the variable of an opened binder
  free,      // [term] type                a free variable that the caller supplied
  let_var,   // value type                 a let's value, at its stated type
  sort,      // level
  proj,      // [structure field] subject
  nat,       // [digits...]                base 2^32, least significant first
  string,    // [term]
  arrow,     // domain codomain
  pi_of,     // lam                        the type of that function, inferred on demand
  // Closures: [term] substitution captured...
  // A term with a loose range past kMaskWidth captures one link and not each variable.
  lam,
  pi,
  let,
  // Parts of values
  link,          // [length] value rest jump
  substitution,  // [parameters, in two words] levels...
  level_zero,    //
  level_param,   // [position]
  level_offset,  // [amount] level
  level_max,     // level level
  level_imax,    // level level
};

struct Node {
  enum Flag : std::uint8_t {
    kCoreNormal = 1,   // no beta, zeta or iota step applies at the head
    kNormal = 2,       // in weak head normal form
    kRigid = 4,        // and so is any application of it
    kChecked = 8,      // `type` was found with checking (I04)
    kNotNumeral = 16,  // does not evaluate to a literal
    kProof = 32,
    kNotProof = 64,
    kNeverZero = 128,  // of a level
  };
  static constexpr std::uint32_t kKindBits = 5;
  static constexpr std::uint32_t kMaxSize = (1U << (32 - kKindBits)) - 1;
  static constexpr std::uint32_t kFlagBits = 8;
  static constexpr std::uint32_t kMaxDepth = (1U << (32 - kFlagBits)) - 1;

  std::uint32_t shape;  // kind, and the size of the payload
  std::uint32_t state;  // flags, and depth
  Value first_parent;   // the oldest node whose youngest child this is

  // Remembered answers. The last two are put to other uses on nodes that never reduce.
  Value type;
  Value reduct;  // a later step; for a closure, its domain; for a local, the term that bound it
  Value normal;  // weak head normal form; for a closure, its opened body; for `succ n`, its literal

  [[nodiscard]] Kind kind() const { return static_cast<Kind>(shape & ((1U << kKindBits) - 1)); }
  [[nodiscard]] bool is(Kind wanted) const { return kind() == wanted; }
  [[nodiscard]] std::uint32_t size() const { return shape >> kKindBits; }
  [[nodiscard]] bool has(unsigned flags) const { return (state & flags) != 0; }
  void set(unsigned flags) { state |= flags; }

  // Every local that occurs has a lower level than this, so a local of this level is fresh. No
  // path can open a binder at a stale depth (E04), because no path carries one.
  [[nodiscard]] std::uint32_t depth() const { return state >> kFlagBits; }

  [[nodiscard]] Value* payload() { return reinterpret_cast<Value*>(this + 1); }
  [[nodiscard]] const Value* payload() const { return reinterpret_cast<const Value*>(this + 1); }
  [[nodiscard]] Value at(std::size_t index) const { return payload()[index]; }
  template <class Raw = std::uint32_t>
  [[nodiscard]] Raw raw(std::size_t index) const {
    return static_cast<Raw>(payload()[index]);
  }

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

}  // namespace leantwin::kernel
