// Changes to a checker, the kernel or the spec, that end with a block of code.
#pragma once

#include <type_traits>
#include <utility>

namespace leantwin::fuzz {

// Forgets, when it ends, what a checker has been given since it began.
template <class Checker>
class Scope {
 public:
  explicit Scope(Checker& checker) : checker_(checker) { checker_.push(); }
  ~Scope() { checker_.pop(); }
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

 private:
  Checker& checker_;
};

// Gives a checker other options for as long as it lives.
template <class Checker>
class Varied {
 public:
  using Options = std::remove_cvref_t<decltype(std::declval<Checker>().options())>;

  template <class Change>
  Varied(Checker& checker, Change change) : checker_(checker), usual_(checker.options()) {
    Options varied = usual_;
    change(varied);
    checker_.set_options(std::move(varied));
  }
  ~Varied() { checker_.set_options(std::move(usual_)); }
  Varied(const Varied&) = delete;
  Varied& operator=(const Varied&) = delete;

 private:
  Checker& checker_;
  Options usual_;
};

}  // namespace leantwin::fuzz
