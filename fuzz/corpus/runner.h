// Runs cases in worker processes, so that a crash or a hang fails only its own case.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/compare/comparer.h"
#include "fuzz/corpus/cases.h"
#include "fuzz/corpus/judge.h"

namespace leantwin::fuzz {

struct CorpusOptions {
  CompareOptions checkers{};
  io::ReadOptions read{};
  Targets targets{};  // if there are any, they run and ours do not
  std::chrono::milliseconds patience = std::chrono::seconds(60);  // for one checker on one case
  unsigned jobs = 1;
  bool allow_decline = false;
  std::function<void(std::size_t done, std::size_t all)> on_progress{};
};

struct CaseResult {
  std::vector<Judgement> judgements{};  // one for each of `checker_labels`
  bool passed = true;
  double seconds = 0;

  [[nodiscard]] Grade worst() const;
};

// "kernel" and "spec", or the commands.
std::vector<std::string> checker_labels(const CorpusOptions& options);

// Throws CannotRun.
std::vector<CaseResult> run_corpus(std::span<const CorpusCase> cases, const CorpusOptions& options);

}  // namespace leantwin::fuzz
