// The production kernel, one declaration at a time. scheduler.h checks whole files.
#pragma once

#include <memory>
#include <stdexcept>
#include <vector>

#include "kernel/check/options.h"
#include "kernel/term/claim.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"
#include "kernel/term/verdict.h"

namespace leantwin::kernel {

// A query that was rejected or declined.
class QueryError : public std::runtime_error {
 public:
  explicit QueryError(Verdict verdict)
      : runtime_error(verdict.message), verdict_(std::move(verdict)) {}
  [[nodiscard]] const Verdict& verdict() const { return verdict_; }

 private:
  Verdict verdict_;
};

class Kernel {
 public:
  explicit Kernel(TermStore& terms, Options options = {});
  ~Kernel();
  Kernel(const Kernel&) = delete;
  Kernel& operator=(const Kernel&) = delete;

  // Checks a declaration and adds it. Later declarations may assume one that was declined; those
  // that depend on a rejected one are skipped.
  Verdict add_decl(const Declaration& declaration);

  // Adds a declaration without checking its value.
  Verdict assume(const Declaration& declaration);

  // Queries on terms that are closed in `context`. They throw QueryError. `infer` checks its term;
  // the others take theirs to be well typed, and are safe but meaningless on any other. A string
  // literal in a query settles what such literals mean, as one in a declaration does.
  Expr infer(Expr term, const LocalContext& context = {});
  Expr infer_unchecked(Expr term, const LocalContext& context = {});
  Expr whnf(Expr term, const LocalContext& context = {});
  Expr whnf_core(Expr term, const LocalContext& context = {});
  bool is_def_eq(Expr left, Expr right, const LocalContext& context = {});

  // `block` with each redundant field that it leaves out, and its recursors if they are absent,
  // filled in as lean4export would write them. The block is not added. For an invalid one these are
  // the records of a kernel that missed the fault; where none can be made, the list is empty.
  InductiveBlock complete(const InductiveBlock& block);

  // `pop` forgets each declaration since the matching `push`. Call it before TermStore::rewind: it
  // also drops every cached handle.
  void push();
  void pop();

  void set_options(Options options);
  [[nodiscard]] const Options& options() const;

  // The definitions that Options::assume_primitives has trusted.
  [[nodiscard]] std::vector<Name> assumed_primitives() const;

  // The steps that Options::max_steps counts, over all declarations and queries so far.
  [[nodiscard]] std::uint64_t steps() const;

  // How often each reduction and conversion rule has fired.
  [[nodiscard]] std::vector<Counter> counters() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace leantwin::kernel
