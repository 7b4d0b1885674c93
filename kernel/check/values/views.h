// The parts of each kind of value, by name. A view costs nothing, and does not test the kind.
#pragma once

#include <array>
#include <bit>

#include "kernel/check/values/value.h"
#include "kernel/term/store.h"

namespace leantwin::kernel::as {

class View {
 public:
  explicit View(const Node& node) : node_(node) {}

 protected:
  template <class Part = Value>
  [[nodiscard]] Part word(std::size_t index) const {
    return static_cast<Part>(node_.payload()[index]);
  }
  [[nodiscard]] Values words_from(std::size_t index) const {
    return {node_.payload() + index, node_.size() - index};
  }
  const Node& node_;
};

// A head that is no application, and at least one argument.
struct App : View {
  using View::View;
  [[nodiscard]] Value head() const { return word(0); }
  [[nodiscard]] Values args() const { return words_from(1); }
  [[nodiscard]] Values spine() const { return words_from(0); }
};

// An application of `Nat.succ`.
struct Successor : View {
  using View::View;
  [[nodiscard]] Value predecessor() const { return word(1); }
  [[nodiscard]] Value& known_literal() const { return node_.normal; }
};

struct Constant : View {
  using View::View;
  [[nodiscard]] ConstantId id() const { return word<ConstantId>(0); }
  [[nodiscard]] Value substitution() const { return word(1); }
};

// A local, a free variable that the caller supplied, or a let's variable.
struct Variable : View {
  using View::View;
  [[nodiscard]] Value type() const { return word(1); }
};

// The variable of an opened binder.
struct Local : Variable {
  using Variable::Variable;
  [[nodiscard]] std::uint32_t level() const { return word<std::uint32_t>(0); }
  // The term that bound it last, which only gives it a name in messages.
  [[nodiscard]] TermStore::Position binder() const {
    return static_cast<TermStore::Position>(node_.reduct);
  }
  void set_binder(TermStore::Position term) const { node_.reduct = raw_word(term); }
};

// A let's value, at its stated type.
struct LetVariable : Variable {
  using Variable::Variable;
  [[nodiscard]] Value value() const { return word(0); }
};

struct Sort : View {
  using View::View;
  [[nodiscard]] Value level() const { return word(0); }
};

struct Projection : View {
  using View::View;
  [[nodiscard]] ConstantId structure() const { return word<ConstantId>(0); }
  [[nodiscard]] std::uint32_t field() const { return word<std::uint32_t>(1); }
  [[nodiscard]] Value subject() const { return word(2); }
};

// In base 2^32, least significant digit first, with no leading zero.
struct Numeral : View {
  using View::View;
  [[nodiscard]] bool is_zero() const { return node_.size() == 0; }
  [[nodiscard]] std::uint32_t length() const { return node_.size(); }
  [[nodiscard]] std::uint32_t digit(std::size_t index) const { return word<std::uint32_t>(index); }
  [[nodiscard]] std::span<const std::byte> bytes() const { return std::as_bytes(words_from(0)); }
};

// A Pi whose codomain does not use its variable.
struct Arrow : View {
  using View::View;
  [[nodiscard]] Value domain() const { return word(0); }
  [[nodiscard]] Value codomain() const { return word(1); }
};

// The type of a function. Its codomain is inferred on demand.
struct PiOf : View {
  using View::View;
  [[nodiscard]] Value function() const { return word(0); }
};

// A string, a free variable or a closure: each stands for a term of the store.
struct Term : View {
  using View::View;
  [[nodiscard]] TermStore::Position term() const { return word<TermStore::Position>(0); }
};

// A lambda, Pi or let, with the values of the variables that it reads.
struct Closure : Term {
  using Term::Term;
  [[nodiscard]] Value substitution() const { return word(1); }
  // By falling index, for a term whose loose range is at most kMaskWidth.
  [[nodiscard]] Values captured() const { return words_from(2); }
  // A list of links, for any other term.
  [[nodiscard]] Value captured_list() const { return word(2); }
};

// The closure of a lambda or a Pi.
struct Binder : Closure {
  using Closure::Closure;
  [[nodiscard]] Value& known_domain() const { return node_.reduct; }
  // Its body, at the local whose level is the closure's depth.
  [[nodiscard]] Value& known_body() const { return node_.normal; }
};

struct Link : View {
  using View::View;
  [[nodiscard]] std::uint32_t length() const { return word<std::uint32_t>(0); }
  [[nodiscard]] Value item() const { return word(1); }
  [[nodiscard]] Value rest() const { return word(2); }
  [[nodiscard]] Value jump() const { return word(3); }  // a later tail
};

// Level parameters, and the levels that they stand for.
struct Substitution : View {
  using View::View;
  [[nodiscard]] Levels params() const {
    return std::bit_cast<Levels>(std::array{word(0), word(1)});
  }
  [[nodiscard]] Values levels() const { return words_from(2); }
};

struct LevelParam : View {
  using View::View;
  [[nodiscard]] std::uint32_t position() const { return word<std::uint32_t>(0); }
};

struct LevelOffset : View {
  using View::View;
  [[nodiscard]] std::uint32_t amount() const { return word<std::uint32_t>(0); }
  [[nodiscard]] Value base() const { return word(1); }
};

// A max or an imax.
struct LevelPair : View {
  using View::View;
  [[nodiscard]] Value left() const { return word(0); }
  [[nodiscard]] Value right() const { return word(1); }
};

}  // namespace leantwin::kernel::as
