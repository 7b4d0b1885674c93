#include "spec/search/theory.h"

#include <algorithm>

namespace leantwin::spec {

namespace {

class Unrolling {
 public:
  explicit Unrolling(Search& search) : search_(search) { search_.unroll_recursion(true); }
  ~Unrolling() { search_.unroll_recursion(false); }
  Unrolling(const Unrolling&) = delete;
  Unrolling& operator=(const Unrolling&) = delete;

 private:
  Search& search_;
};

}  // namespace

bool has_k(const Block& block) {
  const std::vector<Case>& cases = block.members[0].cases;
  return block.is_proposition && block.members.size() == 1 && cases.size() == 1 &&
         cases[0].result.binders.empty();
}

bool has_eta(const Block& block, std::size_t member) {
  return !block.is_recursive && block.members[member].indices.empty() &&
         block.members[member].cases.size() == 1;
}

// The value is typed once, here. What is kept lets each unfolding type the arguments alone.
void Theory::add(const VDef& definition, std::uint32_t height) {
  Unfolding unfolding{declarer_.declare(definition)};
  unfolding.height = height;
  unfolding.arity = search_.infer(rules_.empty(), definition.value).binders();
  if (unfolding.arity > 0) {
    const Telescope value = peel(terms(), Kind::lam, definition.value, unfolding.arity);
    const Context context = search_.extend(rules_.empty(), value.domains);
    const Judgment applied = search_.abstract(search_.unfold_applied(context, unfolding.whole));
    unfolding.applied = declarer_.keep(applied, definition.constant.uvars);
  }
  search_.hints().edit(definition.constant.name).role = unfolding;
}

void Theory::add(const VQuot& quotient) {
  const std::vector<QuotEquation> equations = declarer_.declare(quotient);
  const auto& names = env_.builtins().quotient;
  const Symbol type = names[raw(QuotPart::type)];
  Hint& hint = search_.hints().edit(quotient.constant.name);
  switch (quotient.part) {
    case QuotPart::type:
      hint.obstacle = Obstacle::opaque_proofs;
      break;
    case QuotPart::mk:
      hint.role = Introduction{};
      break;
    default: {
      const std::uint32_t major = quotient.part == QuotPart::lift ? 5 : 4;
      hint.role = Eliminator{type, major, major};
    }
  }
  for (const auto& [part, id] : equations)
    search_.hints().add_rewrite(names.at(raw(part)), {names[raw(QuotPart::mk)], 2, 1, id});
}

void Theory::equip(const DeclaredBlock& declared, std::span<const Uses> uses) {
  const Block& block = declared.block;
  for (const VRecursor& recursor : declared.recursors) add_eliminator(recursor);
  auto cases = declared.cases.begin();
  for (std::size_t i = 0; i < block.num_types; ++i) {
    for (const Case& item : block.members[i].cases)
      search_.hints().edit(item.constructor).role = Introduction{};
    if (block.members[i].cases.size() != 1) continue;
    if (cases->name != declared.recursors[i].name) add_eliminator(*cases);
    add_structure(block, i, cases->name, uses[i]);
    ++cases;
  }
}

void Theory::add_eliminator(const VRecursor& recursor) {
  const std::uint32_t shared = recursor.num_params + recursor.num_motives + recursor.num_minors;
  Eliminator eliminator{recursor.subject, shared, shared + recursor.num_indices};
  for (const VRule& rule : recursor.rules)
    eliminator.rewrites.push_back({rule.constructor, rule.num_params, rule.num_fields, rule.id});
  search_.hints().edit(recursor.name).role = std::move(eliminator);
}

void Theory::add_structure(const Block& block, std::size_t member, Symbol cases, Uses uses) {
  const Member& type = block.members[member];
  const Symbol name = terms().symbol(head_of(terms(), type.head));
  Structure structure{type.cases[0].constructor, cases,
                      count(block.params),       count(type.indices),
                      block.is_proposition,      uses.projections};
  const std::uint32_t num_fields = count(type.cases[0].result.binders);
  const VLevels levels = parameters(terms(), block.uvars);
  for (const VExpr head : projections(name, structure, levels, num_fields, Projections::declared))
    structure.projections.push_back(terms().symbol(head));
  structure.projections.resize(num_fields);

  const bool is_expandable = uses.eta && has_eta(block, member) &&
                             std::ranges::count(structure.projections, Symbol::none) == 0;
  if (is_expandable && !block.is_proposition) {
    structure.eta = declarer_.declare(VEta{name, structure.projections});
    structure.expansion = Expansion::eta;
  } else if (is_expandable || (has_k(block) && uses.k)) {
    structure.expansion = Expansion::irrelevance;
  } else if (block.may_be_proposition && block.allows_large_elimination && block.is_recursive) {
    search_.hints().edit(name).obstacle = Obstacle::opaque_proofs;
  }
  search_.hints().edit(name).role = std::move(structure);
}

bool Theory::recognise(VArithmetic arithmetic) {
  const Operation operation = arithmetic.operation;
  const bool has_loop = operation >= Operation::div && operation <= Operation::lxor;
  if (env_.builtins().nat == Symbol::none) return false;
  const std::vector<Loop> loops =
      has_loop ? search_.guess_loops(arithmetic.primitive.name) : std::vector<Loop>(1);
  const Unrolling unrolling(search_);
  for (const Loop& loop : loops) {
    arithmetic.loop = loop;
    if (!declarer_.declare(arithmetic)) continue;
    use_equations(arithmetic);
    return true;
  }
  return false;
}

bool Theory::assume(const Licence& licence, VArithmetic arithmetic) {
  const bool is_assumed = declarer_.assume(licence, arithmetic);
  if (is_assumed) use_equations(arithmetic);
  return is_assumed;
}

void Theory::use_equations(const VArithmetic& arithmetic) {
  std::get<Unfolding>(search_.hints().edit(arithmetic.primitive.name).role).operation =
      arithmetic.operation;
}

}  // namespace leantwin::spec
