// Declarations cut into lines of text and terms. The writer needs them all before it writes one,
// to know which subterms are shared.
#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "kernel/io/twin/heights.h"
#include "kernel/io/twin/interner.h"
#include "kernel/io/twin/term_writer.h"

namespace leantwin::io::twin {

// `head binders : type := value tail`, where any part may be missing.
struct Clause {
  std::string head;
  std::vector<UsedBinder> binders{};
  Expr type{};
  Expr value{};
  std::string_view tail{};
  std::size_t indent = 2;        // of its further lines
  bool sees_parameters = false;  // the binders of the last clause that does not
};

using Clauses = std::vector<Clause>;

class ClauseCutter {
 public:
  ClauseCutter(TermStore& terms, const TwinOptions& options)
      : options_(options), interner_(terms) {}

  // Each declaration must pass through one of these, in order.
  Clauses cut(const Declaration& declaration);
  void skip(const Declaration& declaration) { heights_.add(declaration); }

 private:
  class AttributeText;

  [[nodiscard]] std::string spell(const Signature& signature) const;
  Clause signature_clause(std::string prefix, const Signature& signature);
  bool can_peel(Expr term, ExprKind kind, std::size_t depth);
  [[nodiscard]] bool same_binder(const Binder& left, const Binder& right) const;

  Clauses clauses_of(const Definition& definition);
  std::string definition_head(const Definition& definition);
  Clauses clauses_of(const QuotRecord& record);
  Clauses clauses_of(const InductiveBlock& block);
  Clause type_clause(const InductiveType& type, bool lists_constructors);
  Clauses short_constructors(const InductiveType& type, std::span<const UsedBinder> params,
                             std::span<const Constructor> constructors);
  void add_full_constructors(std::span<const Constructor> constructors, Clauses& clauses);
  [[nodiscard]] std::string attributes_of(const Constructor& constructor) const;
  void add_recursor(const InductiveBlock& block, const Recursor& recursor, Clauses& clauses);

  const TwinOptions& options_;
  Interner interner_;
  Heights heights_;
  std::unordered_set<Expr> peeled_;
  std::size_t examples_ = 0;
};

}  // namespace leantwin::io::twin
