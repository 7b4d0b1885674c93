// A case as another checker is given it. One that cannot be read has no export.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fuzz/corpus/cases.h"
#include "kernel/term/declaration.h"

namespace leantwin::fuzz {

std::optional<std::vector<Declaration>> exported_declarations(TermStore& terms,
                                                              const CorpusCase& corpus_case,
                                                              const io::ReadOptions& options);

// A case that is an export already is given as it is written, faults and all.
std::optional<std::string> exported_text(const CorpusCase& corpus_case,
                                         const io::ReadOptions& options);

}  // namespace leantwin::fuzz
