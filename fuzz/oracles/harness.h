// The generators and the checkers, set up once. Workers inherit them.
#pragma once

#include <deque>
#include <optional>

#include "fuzz/oracles/oracles.h"

namespace leantwin::fuzz {

// Frees, when it ends, the terms that were built since it began.
class Scratch {
 public:
  explicit Scratch(TermStore& terms) : terms_(terms), mark_(terms.mark()) {}
  ~Scratch() { terms_.rewind(mark_); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

 private:
  TermStore& terms_;
  TermStore::Mark mark_;
};

// How often each rule of the spec and each reduction of our kernel has fired.
struct RuleCounts {
  std::vector<Counter> spec{};
  std::vector<Counter> kernel{};
};

class Harness {
 public:
  // It checks nothing yet, and can examine only tests on the empty base. Throws InputError.
  explicit Harness(Settings settings);

  // Has the checkers read each base.
  void load_bases();

  TestResult examine(const TestCase& test, const Examination& how = {});

  // The test as another kernel gets it.
  std::vector<Declaration> export_of(const TestCase& test);
  // What the target says of so many cases in one, with no oracle.
  Response send(const TestCase& test, std::size_t cases = 1);

  // Since the last call.
  RuleCounts take_rule_counts();

  [[nodiscard]] const Settings& settings() const { return settings_; }
  TermStore& terms() { return terms_; }
  CaseMaker& cases() { return cases_; }
  kernel::Kernel& kernel(BaseId base) { return checkers(base).comparer.kernel(); }
  translate::SpecChecker& spec(BaseId base) { return checkers(base).comparer.spec(); }

 private:
  struct Checkers {
    Checkers(TermStore& terms, const Settings& settings, std::span<const Declaration> base);

    Comparer comparer;
    std::optional<Exporter> exporter;
    RuleCounts counted;
  };

  Checkers& checkers(BaseId base) { return checkers_.at(static_cast<std::size_t>(base)); }

  Settings settings_;
  TermStore terms_;
  CaseMaker cases_;
  std::deque<Checkers> checkers_;
  HangHistory hangs_;
};

}  // namespace leantwin::fuzz
