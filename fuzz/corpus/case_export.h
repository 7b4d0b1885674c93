// A case as another checker is given it. One that cannot be read has no export.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fuzz/corpus/cases.h"
#include "kernel/term/declaration.h"

namespace leantwin::fuzz {

// As in Request.
struct ExportedCase {
  std::vector<Declaration> declarations;
  std::vector<Declaration> stated;
};

std::optional<ExportedCase> exported_declarations(TermStore& terms, const CorpusCase& corpus_case,
                                                  const io::ReadOptions& options);

// A case that is an export already is given as it is written, faults and all.
std::optional<std::string> exported_text(const CorpusCase& corpus_case,
                                         const io::ReadOptions& options);

}  // namespace leantwin::fuzz
