#include "fuzz/corpus/case_export.h"

#include <algorithm>

#include "fuzz/support/files.h"
#include "fuzz/support/records.h"
#include "fuzz/targets/exporter.h"
#include "kernel/io/input.h"
#include "kernel/io/ndjson/writer.h"
#include "kernel/io/stream/compression.h"

namespace leantwin::fuzz {

std::optional<ExportedCase> exported_declarations(TermStore& terms, const CorpusCase& corpus_case,
                                                  const io::ReadOptions& options) {
  try {
    const OnPrelude content =
        split_off_prelude(terms, io::read_all(*io::open_input(terms, corpus_case.path, options)));
    ExportedCase exported{Exporter(terms, content.prelude).standalone(content.own), {}};
    exported.stated = exported.declarations;
    std::ranges::copy(content.own, exported.stated.end() - std::ssize(content.own));
    return exported;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<std::string> exported_text(const CorpusCase& corpus_case,
                                         const io::ReadOptions& options) {
  const std::string& path = corpus_case.path;
  if (corpus_case.format == CaseFormat::twin) {
    TermStore terms;
    const auto exported = exported_declarations(terms, corpus_case, options);
    if (!exported) return std::nullopt;
    return io::to_ndjson(exported->declarations);
  }
  try {
    return io::without_compression_suffix(path) == path ? read_file(path)
                                                        : io::read_text(path, options.limits);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace leantwin::fuzz
