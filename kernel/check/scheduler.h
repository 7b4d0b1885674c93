// Checks a whole source on several threads, while it is being read.
#pragma once

#include <functional>
#include <vector>

#include "kernel/check/options.h"
#include "kernel/term/source.h"
#include "kernel/term/store.h"
#include "kernel/term/verdict.h"

namespace leantwin::kernel {

struct Checked {
  const Declaration& declaration;
  const Verdict& verdict;
  bool trusted;  // the source asked for it to be assumed
};

enum class Next : bool { stop, proceed };

struct RunSummary {
  std::vector<Name> assumed_primitives;
};

// Calls `report` for each declaration in order. The verdicts do not depend on `threads`. While
// `report` runs, nothing else uses `source` or builds terms. An InputError is thrown after all that
// came before it has been reported. Options::on_claim is not used.
RunSummary check_all(TermStore& terms, DeclarationSource& source, const Options& options,
                     unsigned threads, const std::function<Next(const Checked&)>& report);

}  // namespace leantwin::kernel
