// Holds the redundant records of a file against the derived ones. Only the derived ones are used.
#include <algorithm>

#include "kernel/check/definition.h"
#include "kernel/check/inductive/family.h"
#include "kernel/term/traverse.h"

namespace leantwin::kernel {
namespace {

// Calls `visit(stated, derived, what, owner)` on each redundant field of the types and
// constructors.
template <class Block, class Visit>
void for_each_redundant_field(const Family& family, Block& block, Visit visit) {
  const auto count = [](std::size_t size) { return static_cast<std::uint32_t>(size); };
  std::vector<Name> all;
  for (const InductiveType& type : block.types) all.push_back(type.signature.name);
  for (std::size_t i = 0; i < block.types.size(); ++i) {
    auto& type = block.types[i];
    const Member& member = family.members[i];
    visit(type.all, all, "mutual block", all[i]);
    visit(type.num_indices, count(member.indices.size()), "count of indices", all[i]);
    visit(type.num_nested, count(family.members.size() - all.size()), "count of nested types",
          all[i]);
    visit(type.is_recursive, family.is_recursive(), "flag isRec", all[i]);
    visit(type.is_reflexive, family.is_reflexive, "flag isReflexive", all[i]);
    for (std::size_t j = 0; j < member.variants.size(); ++j) {
      const Variant& variant = member.variants[j];
      const auto at = find_constructor(block, variant.name) - block.constructors.data();
      auto& constructor = block.constructors[static_cast<std::size_t>(at)];
      visit(constructor.owner, all[i], "type", variant.name);

      visit(constructor.index, count(j), "index", variant.name);
      visit(constructor.num_params, count(family.params.size()), "count of parameters",
            variant.name);
      visit(constructor.num_fields, count(variant.fields.size()), "count of fields", variant.name);
    }
  }
}

bool same_outline(const Recursor& stated, const Recursor& derived) {
  const auto outline = [](const Recursor& r) {
    return std::tuple(r.signature.level_params.size(), r.all, r.num_params, r.num_indices,
                      r.num_motives, r.num_minors, r.k, r.is_unsafe);
  };
  return outline(stated) == outline(derived) &&
         std::equal(stated.rules.begin(), stated.rules.end(), derived.rules.begin(),
                    derived.rules.end(), [](const RecursorRule& a, const RecursorRule& b) {
                      return a.constructor == b.constructor && a.num_fields == b.num_fields;
                    });
}

// Conversion alone would let any proof pass for a rule's body.
bool calls_same_minor(TermStore& terms, Expr stated, const RecursorRule& derived) {
  Expr body = derived.rhs;
  stated = without_metadata(terms, stated);
  for (; body.is(ExprKind::lam); body = body.body(), stated = stated.body()) {
    if (!stated.is(ExprKind::lam)) return false;
  }
  const Spine given = spine_of(stated);
  const Spine expected = spine_of(body);
  return alpha_equal(given.head, expected.head) && given.args.size() == expected.args.size() &&
         std::equal(given.args.begin(), given.args.begin() + derived.num_fields,
                    expected.args.begin(), alpha_equal);
}

class RecursorComparison {
 public:
  RecursorComparison(const Family& family, const Recursor& stated, const Recursor& derived)
      : machine_(family.scope.machine()),
        terms_(family.scope.terms()),
        stated_(stated),
        derived_(derived) {}

  void check() {
    const Name name = stated_.signature.name;
    if (!same_outline(stated_, derived_)) {
      fail(Reason::recursor_mismatch,
           "{} differs from the derived recursor in its levels, counts, flags or list of rules",
           name);
    }
    if (!matches(stated_.signature.type, derived_.signature.type)) {
      fail(Reason::recursor_mismatch, "{} does not have the derived type", name,
           {{"stated", stated_.signature.type}, {"derived", derived_.signature.type}});
    }
    for (std::size_t i = 0; i < derived_.rules.size(); ++i) {
      const Expr rhs = stated_.rules[i].rhs;
      const RecursorRule& rule = derived_.rules[i];
      if (!is_identical(rhs, rule.rhs) &&
          !(calls_same_minor(terms_, rhs, rule) && matches(rhs, rule.rhs))) {
        fail(Reason::recursor_mismatch, "the rule for {} is not the derived one", rule.constructor,
             {{"stated", rhs}, {"derived", rule.rhs}});
      }
    }
  }

 private:
  [[nodiscard]] bool is_identical(Expr stated, Expr derived) const {
    return stated_.signature.level_params == derived_.signature.level_params &&
           alpha_equal(stated, derived);
  }

  Value eval(Expr term, const Recursor& owner) {
    Evaluator& evaluator = machine_.evaluator();
    return evaluator.eval_closed(term,
                                 evaluator.identity(terms_.params(owner.signature.level_params)));
  }

  // Lean's own reduction decides the spelling of an induction hypothesis, and ours may differ. A
  // stated term is typed before it is compared (N14, N15).
  bool matches(Expr stated, Expr derived) {
    if (is_identical(stated, derived)) return true;
    try {
      check_level_params(stated_.signature.level_params);
      check_closed(stated);
      const Value given = eval(stated, stated_);
      machine_.infer<Mode::check>(given);
      return machine_.equal(given, eval(derived, derived_));
    } catch (const Failure& failure) {
      if (outcome_of(failure.reason) != Outcome::reject) throw;
      return false;
    }
  }

  Machine& machine_;
  TermStore& terms_;
  const Recursor& stated_;
  const Recursor& derived_;
};

}  // namespace

InductiveBlock with_derived_records(const Family& family, std::vector<Recursor> recursors) {
  InductiveBlock block = family.block;
  for_each_redundant_field(family, block, [](auto& stated, const auto& derived, const char*, Name) {
    if (!stated) stated = derived;
  });
  if (!block.recursors) block.recursors = std::move(recursors);
  return block;
}

void check_records(const Family& family, const std::vector<Recursor>& recursors) {
  for_each_redundant_field(
      family, family.block,
      [](const auto& stated, const auto& derived, const char* what, Name owner) {
        if (stated && *stated != derived) {
          fail(Reason::record_mismatch, std::string("the stated ") + what + " of {} is wrong",
               owner);
        }
      });
  if (!family.block.recursors) return;
  std::vector<bool> seen(recursors.size());
  for (const Recursor& stated : *family.block.recursors) {
    const Name name = stated.signature.name;
    const auto derived = std::find_if(recursors.begin(), recursors.end(),
                                      [&](const Recursor& r) { return r.signature.name == name; });
    if (derived == recursors.end()) {
      fail(Reason::recursor_mismatch, "the block has no recursor {}", name);
    }
    const auto index = static_cast<std::size_t>(derived - recursors.begin());
    if (seen[index]) fail(Reason::duplicate_name, "the recursor {} is stated twice", name);
    seen[index] = true;
    RecursorComparison(family, stated, *derived).check();
  }
}

}  // namespace leantwin::kernel
