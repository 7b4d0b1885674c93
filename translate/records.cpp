// The redundant records of a block. They are compared with what the spec derived, and never used.
#include <algorithm>
#include <unordered_set>

#include "translate/blocks.h"
#include "translate/expressions.h"
#include "translate/features.h"

namespace leantwin::translate {
namespace {

template <class Value>
void compare_record(Reason reason, Name owner, std::string_view field,
                    const std::optional<Value>& stated,
                    const std::type_identity_t<Value>& derived) {
  if (stated && *stated != derived) {
    throw Refusal{reason,
                  "the " + std::string(field) + " of " + to_string(owner) + " is not as derived"};
  }
}

class RecursorComparison {
 public:
  RecursorComparison(const Workspace& workspace, const Recursor& stated,
                     const spec::VRecursor& derived)
      : workspace_(workspace),
        terms_(workspace.theory.terms()),
        stated_(stated),
        derived_(derived) {}

  void compare_counts(const std::vector<Name>& all, bool has_k, bool has_rules) const {
    same("level parameter count", spec::count(stated_.signature.level_params), derived_.uvars);
    same("list of types", stated_.all, all);
    same("parameter count", stated_.num_params, derived_.num_params);
    same("index count", stated_.num_indices, derived_.num_indices);
    same("motive count", stated_.num_motives, derived_.num_motives);
    same("minor premise count", stated_.num_minors, derived_.num_minors);
    same("K flag", stated_.k, has_k);
    same("safety", stated_.is_unsafe, false);
    same("rule count", stated_.rules.size(), has_rules ? derived_.rules.size() : 0);
    for (std::size_t i = 0; i < stated_.rules.size(); ++i) {
      const RecursorRule& rule = stated_.rules[i];
      same("rule order", workspace_.symbols.of(rule.constructor), derived_.rules[i].constructor);
      same("field count in a rule", rule.num_fields, derived_.rules[i].num_fields);
    }
  }

  // Whatever is wrong with a stated term, the fault is the record's.
  void compare_terms() {
    const std::string message =
        "the type or a rule of " + to_string(stated_.signature.name) + " is not as derived";
    try {
      Translator translator(workspace_, stated_.signature.level_params, Reading::by_syntax);
      bool matches =
          converts(translator.term("recursor type", stated_.signature.type), derived_.type);
      for (std::size_t i = 0; matches && i < stated_.rules.size(); ++i) {
        const spec::VExpr rhs = translator.term("recursor rule", stated_.rules[i].rhs);
        matches =
            converts(rhs, derived_.rules[i].equation.rhs) && has_shape(rhs, derived_.rules[i]);
      }
      if (matches) return;
    } catch (const Refusal& refusal) {
      detail_ = refusal.detail;
    } catch (const spec::Failure& failure) {
      if (gives_up(failure.kind)) throw;
      detail_ = failure;
    }
    throw Refusal{Reason::recursor_mismatch, message, detail_};
  }

 private:
  template <class Value>
  void same(std::string_view field, const Value& stated, const Value& derived) const {
    compare_record(Reason::recursor_mismatch, stated_.signature.name, field, std::optional(stated),
                   derived);
  }

  // A stated term is typed before it is compared, or proof irrelevance would pass anything (N14).
  bool converts(spec::VExpr stated, spec::VExpr derived) {
    if (stated == derived) return true;
    detail_ = {{}, "recursor", "the stated term is the derived one", {}, {}, {}, derived, stated};
    spec::Search& search = workspace_.theory.search();
    const spec::Context empty = workspace_.theory.rules().empty();
    search.check(empty, stated, search.infer(empty, derived).type());
    const spec::Search::Found equal = search.defeq(empty, stated, derived);
    if (equal) search.used(*equal);
    return equal.has_value();
  }

  // Conversion cannot tell the rules of a recursor into Prop apart, so the body must also be the
  // same minor premise on the same fields.
  [[nodiscard]] bool has_shape(spec::VExpr stated, const spec::VRule& rule) const {
    const spec::VDefEq& equation = rule.equation;
    const spec::Telescope given = spec::peel(terms_, spec::Kind::lam, stated, equation.binders);
    const spec::Spine found = spec::spine_of(terms_, given.body);
    const spec::Spine wanted = spec::spine_of(
        terms_, spec::peel(terms_, spec::Kind::lam, equation.rhs, equation.binders).body);
    return given.domains.size() == equation.binders && found.head == wanted.head &&
           found.args.size() == wanted.args.size() &&
           std::equal(found.args.begin(), found.args.begin() + rule.num_fields,
                      wanted.args.begin());
  }

  const Workspace& workspace_;
  const spec::Terms& terms_;
  const Recursor& stated_;
  const spec::VRecursor& derived_;
  spec::Failure detail_{};
};

void check_recursors(const Workspace& workspace, const InductiveBlock& block,
                     const std::vector<Name>& all, const spec::DeclaredBlock& derived) {
  const bool has_k = spec::has_k(derived.block) && block.types[0].features.k.value_or(true);
  std::unordered_set<Name> seen;
  for (const Recursor& stated : *block.recursors) {
    const Name name = stated.signature.name;
    const spec::Symbol symbol = workspace.symbols.of(name);
    const auto match = std::ranges::find(derived.recursors, symbol, &spec::VRecursor::name);
    const bool is_derived = match != derived.recursors.end();
    if (!seen.insert(name).second || (!is_derived && workspace.theory.env().is_taken(symbol)))
      throw spec::Failure{spec::FailureKind::duplicate_name, "declaration", "c ∉ E", symbol};
    if (!is_derived)
      throw Refusal{Reason::recursor_mismatch, to_string(name) + " is no recursor of the block"};
    RecursorComparison comparison(workspace, stated, *match);
    comparison.compare_counts(all, has_k, has_rules(block));
    comparison.compare_terms();
  }
}

}  // namespace

void check_records(const Workspace& workspace, const InductiveBlock& block,
                   std::span<const Constructor* const> constructors,
                   const spec::DeclaredBlock& derived) {
  constexpr Reason kReason = Reason::record_mismatch;
  const spec::Block& shape = derived.block;
  std::vector<Name> all;
  for (const InductiveType& type : block.types) all.push_back(type.signature.name);

  std::optional<bool> is_reflexive;  // the first type that states it chooses for the block
  auto next = constructors.begin();
  for (std::size_t i = 0; i < all.size(); ++i) {
    const InductiveType& type = block.types[i];
    const spec::Member& member = shape.members[i];

    compare_record(kReason, all[i], "list of types", type.all, all);
    compare_record(kReason, all[i], "index count", type.num_indices, spec::count(member.indices));
    compare_record(kReason, all[i], "nested count", type.num_nested,
                   spec::count(shape.members) - shape.num_types);
    compare_record(kReason, all[i], "recursive flag", type.is_recursive, shape.is_recursive);
    // Metadata that an export has dropped may have hidden the function type from Lean.
    if (type.is_reflexive && !is_reflexive) is_reflexive = *type.is_reflexive && shape.is_reflexive;
    compare_record(kReason, all[i], "reflexive flag", type.is_reflexive,
                   is_reflexive.value_or(false));
    for (std::uint32_t index = 0; const spec::Case& item : member.cases) {
      const Constructor& stated = **next++;
      const Name name = stated.signature.name;
      compare_record(kReason, name, "safety", std::optional(stated.is_unsafe), false);
      compare_record(kReason, name, "owner", stated.owner, all[i]);
      compare_record(kReason, name, "index", stated.index, index++);
      compare_record(kReason, name, "parameter count", stated.num_params, item.num_params);
      compare_record(kReason, name, "field count", stated.num_fields,
                     spec::count(item.result.binders));
    }
  }
  if (block.recursors) check_recursors(workspace, block, all, derived);
}

}  // namespace leantwin::translate
