// The kernel and the spec in step, in this process.
#pragma once

#include "fuzz/compare/comparison.h"
#include "kernel/check/kernel.h"
#include "translate/spec_checker.h"

namespace leantwin::fuzz {

enum class Claims : bool { ignore, verify };

struct CompareOptions {
  kernel::Options kernel{};
  translate::SpecOptions spec{};
  Claims claims = Claims::ignore;
};

class Comparer {
 public:
  explicit Comparer(TermStore& terms, const CompareOptions& options = {});

  // Gives a declaration to both.
  Comparison add(const Declaration& declaration);

  // `pop` forgets each declaration since the matching `push`. Call it before TermStore::rewind.
  void push();
  void pop();

  void set_claims(Claims claims) { claims_ = claims; }

  kernel::Kernel& kernel() { return kernel_; }
  translate::SpecChecker& spec() { return spec_; }

 private:
  kernel::Kernel kernel_;
  translate::SpecChecker spec_;
  Claims claims_;
  Blame blame_{Blame::Imports::trusted};
  std::vector<std::size_t> saved_blame_;
};

}  // namespace leantwin::fuzz
