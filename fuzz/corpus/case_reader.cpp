#include "fuzz/corpus/case_reader.h"

#include <fcntl.h>

#include "fuzz/support/compression.h"
#include "fuzz/support/descriptor.h"
#include "fuzz/support/document.h"
#include "fuzz/support/records.h"
#include "kernel/io/input.h"
#include "kernel/io/ndjson/writer.h"
#include "kernel/io/twin/prelude.h"

namespace leantwin::fuzz {

CaseReader::CaseReader(io::ReadOptions options)
    : options_(std::move(options)), prelude_(io::prelude(terms_)) {}

CaseContent CaseReader::read(const CorpusCase& corpus_case) {
  CaseContent content;
  Document document;
  try {
    document.read(*io::open_input(terms_, corpus_case.path, options_));
  } catch (const InputError& error) {
    content.error = error;
  }
  content.imports_prelude = begins_with(document.declarations, prelude_);
  content.declarations.assign(
      document.declarations.begin() + (content.imports_prelude ? std::ssize(prelude_) : 0),
      document.declarations.end());
  return content;
}

void CaseReader::prepare_exports() {
  if (!on_prelude_) on_prelude_.emplace(terms_, prelude_);
}

std::optional<std::vector<Declaration>> CaseReader::exported(const CorpusCase& corpus_case) {
  const CaseContent content = read(corpus_case);
  if (content.error) return std::nullopt;
  if (!content.imports_prelude) return Exporter(terms_).standalone(content.declarations);
  prepare_exports();
  // A case that only imports the prelude is about the prelude.
  if (content.declarations.empty()) return Exporter(terms_).standalone(prelude_);
  return on_prelude_->standalone(content.declarations);
}

std::optional<std::string> CaseReader::export_text(const CorpusCase& corpus_case) {
  const std::string& path = corpus_case.path;
  if (corpus_case.format == CaseFormat::twin) {
    const std::optional<std::vector<Declaration>> declarations = exported(corpus_case);
    if (!declarations) return std::nullopt;
    return io::to_ndjson(*declarations);
  }
  if (without_compression_suffix(path) != path) {
    try {
      return io::read_text(path, options_.limits);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.number() < 0) throw_errno("cannot read " + path);
  std::string bytes;
  while (file.read_into(bytes)) {
  }
  return bytes;
}

}  // namespace leantwin::fuzz
