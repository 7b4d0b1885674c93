// The honest view of a case: an environment, a context of variables, and our two checkers to ask.
// Nothing that is built here has to be right, since only the target's acceptance counts.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "fuzz/escalate/logic.h"
#include "kernel/check/kernel.h"
#include "translate/spec_checker.h"

namespace leantwin::fuzz::escalate {

// This way of building a term leads nowhere.
struct NoWay {};

// What `build` returns, or else a default value, such as the null term.
template <class Build>
auto or_none(Build build) -> decltype(build()) {
  try {
    return build();
  } catch (const NoWay&) {
    return decltype(build())();
  }
}

// Nothing if it has a parameter.
std::optional<std::uint32_t> value_of(Level level);
Level level_numeral(TermStore& terms, std::uint32_t value);

// One inductive type.
struct Family {
  Signature signature;
  std::uint32_t num_params = 0;
  std::vector<Constructor> constructors{};
  std::optional<Recursor> recursor{};
  std::size_t motive = 0;       // which of the recursor's motives is its own
  std::size_t first_minor = 0;  // and where its minor premises begin
};

class Workbench {
 public:
  // `base` and the lemmas stay in the environment.
  Workbench(TermStore& terms, std::span<const Declaration> base, const Logic& logic);

  [[nodiscard]] TermStore& terms() const { return terms_; }
  [[nodiscard]] const Logic& logic() const { return logic_; }

  // Puts these in the kernel's environment, unchecked, in place of the last ones.
  void enter(std::span<const Declaration> declarations);
  void add(const Declaration& declaration);

  // Has the spec hold those before the first that it rejects or declines, and tells which that is.
  struct Refusal {
    std::size_t position;
    Reason reason;
  };
  std::optional<Refusal> judge(std::span<const Declaration> declarations);

  [[nodiscard]] const Family* family(Name name) const;
  // Of a type in weak head normal form.
  [[nodiscard]] const Family* family_of(Expr type) const;
  [[nodiscard]] const Definition* definition(Name name) const;
  InductiveBlock derived(const InductiveBlock& block);

  // The kernel's answers. Each throws NoWay if there is none.
  Expr whnf(Expr term);
  Expr infer(Expr term);
  Level level_of(Expr type);
  bool equal(Expr left, Expr right);

  // The spec's, since the kernel may be the one under test.
  bool is_typed(Expr term);
  bool is_derivably_equal(Expr left, Expr right);

  void set_level_params(std::vector<Name> params) { context_.level_params = std::move(params); }
  [[nodiscard]] const std::vector<Name>& level_params() const { return context_.level_params; }
  [[nodiscard]] std::span<const LocalEntry> variables() const { return context_.entries; }

  // Binds, in both, the variables that either needs.
  Definition closed(Name name, Expr type, Expr value);

 private:
  friend class Locals;

  template <class Query>
  auto ask(Query query);
  Expr bind(ExprKind kind, const LocalEntry& entry, Expr body);

  TermStore& terms_;
  const Logic& logic_;
  kernel::Kernel kernel_;
  translate::SpecChecker spec_;
  struct Known {
    std::unordered_map<Name, Family> families;
    std::unordered_map<Name, Definition> definitions;
  };
  Known lasting_;
  Known entered_;
  LocalContext context_;
};

// Variables that are in a workbench's context for as long as this lives.
class Locals {
 public:
  explicit Locals(Workbench& bench) : bench_(bench), first_(bench.context_.entries.size()) {}
  ~Locals() { bench_.context_.entries.resize(first_); }
  Locals(const Locals&) = delete;
  Locals& operator=(const Locals&) = delete;

  Expr declare(Name name, Expr type);
  // Declares the variable of a lambda or a pi, and returns its body.
  Expr open(Expr binder);
  [[nodiscard]] std::span<const Expr> all() const { return variables_; }

  // Binds them all.
  [[nodiscard]] Expr close(ExprKind kind, Expr body) const;

 private:
  Workbench& bench_;
  std::size_t first_;
  std::vector<Expr> variables_;
};

}  // namespace leantwin::fuzz::escalate
