// Runs cases in worker processes, so that a crash or a hang fails only its own case.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/compare/comparer.h"
#include "fuzz/corpus/cases.h"
#include "fuzz/corpus/judge.h"
#include "fuzz/corpus/known.h"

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
  std::optional<std::string> known{};  // the reason for which a project has accepted its failure

  [[nodiscard]] Grade worst() const;
};

// The names under which a failure may be known: that of its case, and then its tags.
std::vector<Difference> names_of(const CorpusCase& corpus_case, const Judgement& judgement);

// Whether a checker declined nearly all of many cases, so that failing none says nothing.
bool declined_nearly_all(std::span<const CaseResult> results, std::size_t column);

// "kernel" and "spec", or the commands.
std::vector<std::string> checker_labels(const CorpusOptions& options);

// Throws CannotRun.
std::vector<CaseResult> run_corpus(std::span<const CorpusCase> cases, const CorpusOptions& options);

}  // namespace leantwin::fuzz
