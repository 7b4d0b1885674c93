// The generators and the checkers, set up once. Workers inherit them.
#pragma once

#include <deque>
#include <functional>
#include <optional>

#include "fuzz/campaign/oracles.h"
#include "fuzz/campaign/tally.h"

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

class Lab {
 public:
  // It checks nothing yet, and can examine only trials on the empty base. Throws InputError.
  explicit Lab(Settings settings);

  // Has the checkers read each base.
  void load_bases();

  Ruling examine(const Trial& trial, Packing packing = Packing::forbidden);

  // The trial as another kernel gets it.
  std::vector<Declaration> export_of(const Trial& trial);

  // Adds how often each rule has fired since the last call.
  void count_rules(Tally& tally);
  void forget_rule_counts();

  // `pulse` is called before each check that may take up to the time limit.
  void set_pulse(std::function<void()> pulse) { pulse_ = std::move(pulse); }
  void pulse() const { pulse_(); }

  [[nodiscard]] const Settings& settings() const { return settings_; }
  TermStore& terms() { return terms_; }
  TrialMaker& trials() { return trials_; }
  translate::SpecChecker& spec(BaseId base) { return bench(base).comparer.spec(); }

 private:
  struct Bench {
    Bench(TermStore& terms, const Settings& settings, std::span<const Declaration> base);

    Comparer comparer;
    std::optional<Exporter> exporter;
    std::vector<Counter> spec_counts;
    std::vector<Counter> kernel_counts;
  };

  Bench& bench(BaseId base) { return benches_.at(static_cast<std::size_t>(base)); }

  Settings settings_;
  TermStore terms_;
  TrialMaker trials_;
  std::deque<Bench> benches_;
  std::function<void()> pulse_ = [] {};
};

}  // namespace leantwin::fuzz
