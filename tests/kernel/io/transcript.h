// All that a reader gives, as text to compare. The libFuzzer targets use it too.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "kernel/io/input.h"
#include "kernel/io/ndjson/reader.h"
#include "kernel/io/ndjson/writer.h"
#include "kernel/term/traverse.h"

namespace leantwin::io {

using SourceOpener = std::function<std::unique_ptr<DeclarationSource>(TermStore&)>;

inline std::string describe_error(const InputError& error) {
  const char* kind = error.kind() == InputError::Kind::malformed     ? "malformed: "
                     : error.kind() == InputError::Kind::unsupported ? "unsupported: "
                                                                     : "unreadable: ";
  return kind + std::string(error.what());
}

// The export of the declarations, what an export may lose of each node, and any error.
inline std::string transcript_of(const SourceOpener& open) {
  TermStore terms;
  std::vector<Declaration> declarations;
  std::vector<Expr> roots;
  std::string ending;
  try {
    const std::unique_ptr<DeclarationSource> source = open(terms);
    while (std::optional<Declaration> next = source->next()) {
      for (const Expr term : stated_terms(*next)) roots.push_back(term);
      declarations.push_back(std::move(*next));
    }
  } catch (const InputError& error) {
    ending = describe_error(error);
  }
  std::string text = to_ndjson(declarations);
  for_each_node(roots, [&](Expr node) {
    text += std::to_string(static_cast<int>(node.kind()));
    if (node.is(ExprKind::lam) || node.is(ExprKind::pi) || node.is(ExprKind::let)) {
      text += to_string(node.name()) + std::to_string(static_cast<int>(node.binder_info()));
    }
    return true;
  });
  return text + ending;
}

inline std::string export_transcript(const std::string& text, ndjson::Parsing parsing) {
  return transcript_of([&](TermStore& terms) {
    return ndjson::open_export(terms, stream_of(text, "in.ndjson"), {}, parsing);
  });
}

}  // namespace leantwin::io
