#include "kernel/io/twin/writer.h"

#include "kernel/io/twin/clauses.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/prelude_index.h"
#include "kernel/io/twin/spelling.h"

namespace leantwin::io::twin {
namespace {

std::string head_text(const TwinOptions& options, const PreludeImport& imported) {
  std::string text = comment_lines(options.comment);
  if (const std::optional<Expectation>& expected = options.expectation) {
    text += "#expect " + to_string(*expected) + "\n";
    if (expected->own) text += "#leantwin " + to_string(own_expectation(*expected)) + "\n";
  }
  if (!imported.is_whole && imported.only.empty()) return text;
  text += "import Prelude";
  for (const Name name : imported.only) {
    text += (name == imported.only.front() ? " (" : " ") + spell_name(name, options.notation);
  }
  return text + (imported.is_whole ? "\n" : ")\n");
}

template <class Visit>
void for_each_root(const Clauses& clauses, Visit visit) {
  for (const Clause& clause : clauses) {
    for (const UsedBinder& used : clause.binders) visit(used.binder.domain);
    if (clause.type) visit(clause.type);
    if (clause.value) visit(clause.value);
  }
}

void write_clause(TermWriter& writer, const Clause& clause) {
  if (!clause.sees_parameters) writer.leave_all();
  writer.put(clause.head);
  writer.spaced_binders(clause.binders, clause.indent + 2);
  if (clause.type) {
    writer.put(" :");
    writer.spaced_term(clause.type, clause.indent + (clause.value ? 2 : 0));
  }
  if (clause.value) {
    writer.put(" :=");
    writer.spaced_term(clause.value, clause.indent);
  }
  writer.put(clause.tail);
  writer.put("\n");
}

}  // namespace
}  // namespace leantwin::io::twin

namespace leantwin::io {

std::string write_twin(TermStore& terms, std::span<const Declaration> declarations,
                       const TwinOptions& options) {
  twin::ClauseCutter cutter(terms, options);
  twin::PreludeImport imported{std::vector<bool>(declarations.size())};
  if (options.prelude == PreludeUse::detect) imported = twin::find_prelude(terms, declarations);
  if (options.prelude == PreludeUse::assumed) {
    imported.is_whole = true;
    for (const Declaration& declaration : prelude(terms)) cutter.skip(declaration);
  }

  twin::Sharing sharing;
  std::vector<twin::Clauses> written;
  for (std::size_t at = 0; at < declarations.size(); ++at) {
    if (imported.replaced[at]) {
      cutter.skip(declarations[at]);
      continue;
    }
    written.push_back(cutter.cut(declarations[at]));
    twin::for_each_root(written.back(), [&](Expr root) { sharing.count(root); });
  }

  twin::TermWriter writer(terms, sharing, options);
  const std::string head = twin::head_text(options, imported);
  writer.put(head);
  // A file with no token at all is taken for a broken one.
  if (declarations.empty()) writer.put("#twin " + std::string(twin::kFormatVersion) + "\n");
  for (const twin::Clauses& clauses : written) {
    if (!head.empty() || &clauses != &written.front()) writer.put("\n");
    twin::for_each_root(clauses, [&](Expr root) { writer.share_within(root); });
    for (const twin::Clause& clause : clauses) twin::write_clause(writer, clause);
    writer.leave_all();
  }
  return writer.take_text();
}

}  // namespace leantwin::io
