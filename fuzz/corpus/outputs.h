// A corpus and its results in the forms that other tools read.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "fuzz/corpus/runner.h"

namespace leantwin::fuzz {

// One suite for each checker.
std::string junit_xml(std::span<const CorpusCase> cases, std::span<const CaseResult> results,
                      std::span<const std::string> labels);

struct ArenaExport {
  std::size_t good = 0;
  std::size_t bad = 0;
  std::size_t left_out = 0;  // their verdict is open, or they have no export
};

// Writes good/NAME.ndjson and bad/NAME.ndjson below `folder`, as the Lean Kernel Arena has them.
ArenaExport export_for_arena(std::span<const CorpusCase> cases, const std::string& folder,
                             const io::ReadOptions& read);

}  // namespace leantwin::fuzz
