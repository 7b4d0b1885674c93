#include "kernel/io/twin/clauses.h"

#include <algorithm>

#include "kernel/io/twin/defaults.h"
#include "kernel/io/twin/spelling.h"

namespace leantwin::io::twin {
namespace {

constexpr std::size_t kAlwaysPeeled = 8;

std::string spell_names(std::span<const Name> names, Notation notation) {
  std::string text;
  for (const Name name : names) text += (text.empty() ? "" : ", ") + spell_name(name, notation);
  return text;
}

std::string_view unsafe_word(bool is_unsafe) {
  return is_unsafe ? "unsafe " : "";
}

// Whether the block's constructors are those of each type in turn.
bool constructors_follow_types(const InductiveBlock& block) {
  auto next = block.constructors.begin();
  for (const InductiveType& type : block.types) {
    for (const Name name : type.constructors) {
      if (next == block.constructors.end() || (next++)->signature.name != name) return false;
    }
  }
  return next == block.constructors.end();
}

template <class Value>
std::optional<Value> unless_usual(Value value, const Value& usual) {
  return value == usual ? std::nullopt : std::optional(std::move(value));
}

}  // namespace

// `@[key value, ...]`, with the values that are present.
class ClauseCutter::AttributeText {
 public:
  explicit AttributeText(Notation notation) : notation_(notation) {}

  void add_text(std::string_view key, const std::string& value) {
    text_ += (text_.empty() ? "@[" : ", ") + std::string(key) + " " + value;
  }
  template <class Value>
  void add(std::string_view key, const std::optional<Value>& value) {
    if (value) add_text(key, spell(*value));
  }
  [[nodiscard]] std::string followed_by(std::string_view space) const {
    return text_.empty() ? "" : text_ + "]" + std::string(space);
  }

 private:
  static std::string spell(bool flag) { return flag ? "true" : "false"; }
  static std::string spell(std::uint32_t count) { return std::to_string(count); }
  [[nodiscard]] std::string spell(Name name) const { return spell_name(name, notation_); }
  [[nodiscard]] std::string spell(const std::vector<Name>& names) const {
    return "[" + spell_names(names, notation_) + "]";
  }

  Notation notation_;
  std::string text_;
};

Clauses ClauseCutter::cut(const Declaration& declaration) {
  Clauses clauses = std::visit([&](const auto& one) { return clauses_of(one); }, declaration);
  heights_.add(declaration);
  return clauses;
}

std::string ClauseCutter::spell(const Signature& signature) const {
  std::string name = spell_name(signature.name, options_.notation);
  if (signature.level_params.empty()) return name;
  return name + ".{" + spell_names(signature.level_params, options_.notation) + "}";
}

Clause ClauseCutter::signature_clause(std::string prefix, const Signature& signature) {
  return {.head = std::move(prefix) + spell(signature), .type = interner_.whole(signature.type)};
}

// A binder that moves before the colon can have no label. So that the text stays linear, each
// node deep in a telescope moves only once.
bool ClauseCutter::can_peel(Expr term, ExprKind kind, std::size_t depth) {
  return term.is(kind) && (depth < kAlwaysPeeled || peeled_.insert(term).second);
}

bool ClauseCutter::same_binder(const Binder& left, const Binder& right) const {
  return left.domain == right.domain && left.info == right.info &&
         (options_.binder_names == BinderNames::readable || left.name == right.name);
}

std::string ClauseCutter::definition_head(const Definition& definition) {
  const Signature& signature = definition.signature;
  AttributeText attributes(options_.notation);
  if (definition.all != std::vector{signature.name}) attributes.add("all", definition.all);
  std::string_view keyword = kDefinitionWords[static_cast<std::size_t>(definition.kind)];
  if (definition.kind == DefinitionKind::definition) {
    const Hints& hints = definition.hints;
    if (hints.kind == Hints::Kind::abbrev) {
      keyword = "abbrev";
    } else if (hints.kind == Hints::Kind::opaque) {
      attributes.add_text("hints", "opaque");
    } else {
      attributes.add("hints",
                     unless_usual(hints.height, heights_.hints_for(definition.value).height));
    }
  }
  std::string head = attributes.followed_by("\n");
  head += definition.safety == Safety::partial ? "partial "
                                               : unsafe_word(definition.safety == Safety::unsafe);
  head += keyword;
  if (definition.kind == DefinitionKind::example) {
    const std::string usual = example_name(++examples_);
    if (signature.name.is(usual)) return head + spell(signature).substr(usual.size());
  }
  return head + " " + spell(signature);
}

Clauses ClauseCutter::clauses_of(const Definition& definition) {
  Clause clause{.head = definition_head(definition),
                .type = interner_.whole(definition.signature.type)};
  if (definition.kind == DefinitionKind::axiom) return {std::move(clause)};
  clause.value = interner_.whole(definition.value);
  while (can_peel(clause.type, ExprKind::pi, clause.binders.size()) &&
         can_peel(clause.value, ExprKind::lam, clause.binders.size())) {
    UsedBinder in_value = binder_of(clause.value);
    const UsedBinder in_type = binder_of(clause.type);
    if (!same_binder(in_type.binder, in_value.binder)) break;
    in_value.use = std::max(in_value.use, in_type.use);
    clause.binders.push_back(in_value);
    clause.type = clause.type.body();
    clause.value = clause.value.body();
  }
  return {std::move(clause)};
}

Clauses ClauseCutter::clauses_of(const QuotRecord& record) {
  const std::string kind(kQuotWords[static_cast<std::size_t>(record.kind)]);
  return {signature_clause("quot " + kind + " ", record.signature)};
}

Clauses ClauseCutter::clauses_of(const InductiveBlock& block) {
  Clauses clauses;
  const bool is_mutual = block.types.size() != 1;
  const bool in_order = constructors_follow_types(block);
  if (is_mutual) clauses.push_back({"mutual"});
  std::span<const Constructor> rest = block.constructors;
  for (const InductiveType& type : block.types) {
    clauses.push_back(type_clause(type, !in_order));
    if (!in_order || type.constructors.empty()) continue;
    clauses.back().tail = " where";
    const std::span<const Constructor> own = rest.first(type.constructors.size());
    rest = rest.subspan(own.size());
    const Clauses brief = short_constructors(type, clauses.back().binders, own);
    clauses.insert(clauses.end(), brief.begin(), brief.end());
    if (brief.empty()) add_full_constructors(own, clauses);
  }
  add_full_constructors(rest, clauses);
  if (block.recursors) {
    if (block.recursors->empty()) clauses.push_back({"  no_recursors"});
    for (const Recursor& recursor : *block.recursors) add_recursor(block, recursor, clauses);
  }
  if (is_mutual) clauses.push_back({"end"});
  return clauses;
}

Clause ClauseCutter::type_clause(const InductiveType& type, bool lists_constructors) {
  Clause clause{.head = {}, .type = interner_.whole(type.signature.type), .indent = 4};
  while (clause.binders.size() < type.num_params &&
         can_peel(clause.type, ExprKind::pi, clause.binders.size())) {
    clause.binders.push_back({binder_of(clause.type).binder, Use::possible});
    clause.type = clause.type.body();
  }
  AttributeText attributes(options_.notation);
  attributes.add("numParams",
                 unless_usual(type.num_params, static_cast<std::uint32_t>(clause.binders.size())));
  if (lists_constructors) attributes.add("ctors", std::optional(type.constructors));
  attributes.add("all", type.all);
  attributes.add("numIndices", type.num_indices);
  attributes.add("numNested", type.num_nested);
  attributes.add("isRec", type.is_recursive);
  attributes.add("isReflexive", type.is_reflexive);
  attributes.add("isImpredicative", type.features.impredicative);
  attributes.add("isK", type.features.k);
  attributes.add("hasProjections", type.features.projections);
  attributes.add("hasEta", type.features.eta);
  attributes.add("hasLargeElim", type.features.large_elim);
  clause.head = attributes.followed_by("\n") + std::string(unsafe_word(type.is_unsafe)) +
                "inductive " + spell(type.signature);
  return clause;
}

std::string ClauseCutter::attributes_of(const Constructor& constructor) const {
  AttributeText attributes(options_.notation);
  attributes.add("induct", constructor.owner);
  attributes.add("cidx", constructor.index);
  attributes.add("numParams", constructor.num_params);
  attributes.add("numFields", constructor.num_fields);
  return attributes.followed_by(" ");
}

// Empty unless each of them can be written after `|`.
Clauses ClauseCutter::short_constructors(const InductiveType& type,
                                         std::span<const UsedBinder> params,
                                         std::span<const Constructor> constructors) {
  Clauses clauses;
  for (const Constructor& constructor : constructors) {
    const Name name = constructor.signature.name;
    if (!name.is_string() || name.prefix() != type.signature.name ||
        !is_plain_word(name.text(), options_.notation) || constructor.is_unsafe != type.is_unsafe ||
        constructor.signature.level_params != type.signature.level_params) {
      return {};
    }
    Expr rest = interner_.whole(constructor.signature.type);
    for (std::size_t depth = 0; depth < params.size(); ++depth, rest = rest.body()) {
      Binder param = params[depth].binder;
      param.info = as_constructor_param(param.info);
      if (!can_peel(rest, ExprKind::pi, depth)) return {};
      Binder stated = binder_of(rest).binder;
      if (options_.binder_names == BinderNames::readable) stated.info = param.info;
      if (!same_binder(param, stated)) return {};
    }
    clauses.push_back({.head = "  | " + attributes_of(constructor) + std::string(name.text()),
                       .type = rest,
                       .indent = 4,
                       .sees_parameters = true});
  }
  return clauses;
}

void ClauseCutter::add_full_constructors(std::span<const Constructor> constructors,
                                         Clauses& clauses) {
  for (const Constructor& constructor : constructors) {
    clauses.push_back(signature_clause("  " + attributes_of(constructor) +
                                           std::string(unsafe_word(constructor.is_unsafe)) +
                                           "constructor ",
                                       constructor.signature));
    clauses.back().indent = 4;
  }
}

void ClauseCutter::add_recursor(const InductiveBlock& block, const Recursor& recursor,
                                Clauses& clauses) {
  const RecursorCounts usual = usual_counts(block);
  AttributeText attributes(options_.notation);
  if (!std::equal(
          recursor.all.begin(), recursor.all.end(), block.types.begin(), block.types.end(),
          [](Name name, const InductiveType& type) { return name == type.signature.name; })) {
    attributes.add("all", std::optional(recursor.all));
  }
  attributes.add("numParams", unless_usual(recursor.num_params, usual.params));
  attributes.add("numIndices", unless_usual(recursor.num_indices, 0U));
  attributes.add("numMotives", unless_usual(recursor.num_motives, usual.motives));
  attributes.add("numMinors", unless_usual(recursor.num_minors, usual.minors));
  attributes.add("k", unless_usual(recursor.k, false));
  clauses.push_back(signature_clause("  " + attributes.followed_by("\n  ") +
                                         std::string(unsafe_word(recursor.is_unsafe)) + "recursor ",
                                     recursor.signature));
  clauses.back().indent = 6;
  for (const RecursorRule& rule : recursor.rules) {
    clauses.push_back({.head = "    rule " + spell_name(rule.constructor, options_.notation) + " " +
                               std::to_string(rule.num_fields),
                       .value = interner_.whole(rule.rhs),
                       .indent = 6});
  }
}

}  // namespace leantwin::io::twin
