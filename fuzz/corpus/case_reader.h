// Reads cases into one store, beside one copy of the built-in prelude.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/corpus/cases.h"
#include "fuzz/external/exporter.h"
#include "kernel/term/source.h"

namespace leantwin::fuzz {

struct CaseContent {
  bool imports_prelude = false;
  std::vector<Declaration> declarations{};  // without the prelude
  std::optional<InputError> error{};        // at which reading stopped
};

class CaseReader {
 public:
  explicit CaseReader(io::ReadOptions options);

  TermStore& terms() { return terms_; }
  [[nodiscard]] std::span<const Declaration> prelude() const { return prelude_; }

  CaseContent read(const CorpusCase& corpus_case);

  // Completes the prelude's records now, so that workers need not each do it.
  void prepare_exports();
  // For another checker. Nothing if the case cannot be read.
  std::optional<std::vector<Declaration>> exported(const CorpusCase& corpus_case);
  // The text of that. A case that is an export is given as it is written, faults and all.
  std::optional<std::string> export_text(const CorpusCase& corpus_case);

 private:
  io::ReadOptions options_;
  TermStore terms_;
  std::vector<Declaration> prelude_;
  std::optional<Exporter> on_prelude_;
};

}  // namespace leantwin::fuzz
