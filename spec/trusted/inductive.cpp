#include "spec/trusted/inductive.h"

#include <algorithm>
#include <numeric>

namespace leantwin::spec {
namespace {

[[noreturn]] void refuse_block(FailureKind kind, std::string_view premise, Symbol culprit,
                               Context context, VExpr subject, VExpr expected = {},
                               VExpr found = {}) {
  throw Failure{kind, "inductive", premise, culprit, context.types(), subject, expected, found};
}

}  // namespace

// Writes a type as ∀Δ. β, with β in weak head normal form.
Telescope BlockChecker::open(Context context, VExpr type) {
  Telescope result{{}, oracle_.whnf(context, type)};
  while (terms_.is(result.body, Kind::forall)) {
    result.domains.push_back(terms_.domain(result.body));
    context = oracle_.extend(context, result.domains.back());
    result.body = oracle_.whnf(context, terms_.body(result.body));
  }
  return result;
}

// Each type is ∀ params indices, Sort ℓ, with the same parameters and the same ℓ.
void BlockChecker::check_types() {
  const Context empty = oracle_.empty();
  const std::uint32_t num_params = declaration_.num_params;
  if (declaration_.types.empty())
    refuse_block(FailureKind::bad_block, "there is a type", {}, empty, {});
  block_.uvars = declaration_.uvars;
  block_.num_types = count(declaration_.types);
  for (const VInductType& type : declaration_.types) {
    oracle_.sort_of(empty, type.type);
    const Telescope former = open(empty, type.type);
    if (former.domains.size() < num_params || !terms_.is(former.body, Kind::sort)) {
      refuse_block(FailureKind::bad_inductive_type,
                   "the type is the parameters, the indices and a sort", type.name, empty,
                   type.type);
    }
    if (block_.members.empty()) {
      block_.params.assign(former.domains.begin(), former.domains.begin() + num_params);
      params_ = oracle_.extend(empty, block_.params);
      level_ = terms_.level(former.body);
    } else {
      check_params(FailureKind::bad_block, type.name, former.domains);
    }
    const VExpr constant = terms_.constant(type.name, parameters(terms_, block_.uvars));
    add_member(type.name, apply(terms_, constant, variables(terms_, num_params)), former,
               num_params);
  }
  block_.is_proposition = env_.order().always_zero(level_);
  block_.may_be_proposition = !env_.order().never_zero(level_);
}

void BlockChecker::check_params(FailureKind kind, Symbol owner, std::span<const VExpr> domains) {
  constexpr std::string_view kPremise = "it begins with the parameters of the block";
  Context context = oracle_.empty();
  for (std::size_t i = 0; i < block_.params.size(); ++i) {
    const VExpr param = block_.params[i];
    if (i >= domains.size()) refuse_block(kind, kPremise, owner, context, {}, param);
    if (domains[i] != param && !oracle_.equal(context, domains[i], param))
      refuse_block(kind, kPremise, owner, context, {}, param, domains[i]);
    context = oracle_.extend(context, param);
  }
}

void BlockChecker::add_member(Symbol name, VExpr head, const Telescope& former,
                              std::uint32_t skipped) {
  if (!terms_.is(former.body, Kind::sort) ||
      !env_.order().equal(terms_.level(former.body), level_)) {
    refuse_block(FailureKind::bad_block, "all members have one sort", name, params_, head,
                 terms_.sort(level_), former.body);
  }
  block_.members.push_back({head, {former.domains.begin() + skipped, former.domains.end()}});
}

Block BlockChecker::check_constructors() {
  // As given, before any nested occurrence is looked at.
  for (const VInductType& type : declaration_.types)
    for (const VConstructor& constructor : type.constructors)
      oracle_.sort_of(oracle_.empty(), constructor.type);
  for (const VExpr head : declaration_.nesting.occurrences) add_occurrence(head);
  for (std::uint32_t member = 0; member < block_.members.size(); ++member) add_cases(member);
  block_.allows_large_elimination = allows_large_elimination();
  return std::move(block_);
}

// An occurrence is an earlier inductive type at its parameters.
void BlockChecker::add_occurrence(VExpr head) {
  const Spine spine = spine_of(terms_, head);
  const Family* family = env_.family(terms_.symbol(spine.head));
  require(family != nullptr && family->num_params == spine.args.size());
  const VExpr type = oracle_.type_of(params_, head);
  if (mentions_block_(type)) {
    refuse_block(FailureKind::invalid_occurrence,
                 "the type of a container does not mention the block", terms_.symbol(spine.head),
                 params_, head);
  }
  add_member(terms_.symbol(spine.head), head, open(params_, type), 0);
}

void BlockChecker::add_cases(std::uint32_t member) {
  const Spine head = spine_of(terms_, block_.members[member].head);
  const VLevels levels = terms_.levels(head.head);
  std::vector<VConstructor> constructors;
  if (member < block_.num_types) {
    constructors = declaration_.types[member].constructors;
  } else {
    for (const Symbol name : env_.family(terms_.symbol(head.head))->constructors)
      constructors.push_back({name, terms_.instantiate_levels(env_.find(name)->type, levels)});
  }
  for (const auto& [name, type] : constructors) {
    const Telescope params = peel(terms_, Kind::forall, type, count(head.args));
    if (member < block_.num_types) {
      check_params(FailureKind::constructor_params, name, params.domains);
      for (const VExpr param : params.domains) note_recursion(param);
    }
    const FieldPlace place{member, count(block_.members[member].cases)};
    Case checked = check_case(place, apply(terms_, terms_.constant(name, levels), head.args),
                              terms_.instantiate(params.body, head.args));
    checked.num_params = count(head.args);
    block_.members[member].cases.push_back(std::move(checked));
  }
}

// As in Lean, any binder of a constructor counts, even a parameter that mentions the block in vain.
void BlockChecker::note_recursion(VExpr domain) {
  if (!mentions_block_(domain)) return;
  block_.is_recursive = true;
  block_.is_reflexive |= terms_.is(domain, Kind::forall);
}

// `constructor` : `type`, both at the member's parameters.
Case BlockChecker::check_case(FieldPlace place, VExpr constructor, VExpr type) {
  const std::uint32_t member = place.member;
  Case result{terms_.symbol(head_of(terms_, constructor))};
  const Telescope fields = peel(terms_, Kind::forall, type);
  const std::uint32_t num_fields = count(fields.domains);
  const Context whole = oracle_.extend(params_, fields.domains);

  Context context = params_;
  for (std::uint32_t i = 0; i < num_fields; ++i) {
    const VExpr field = fields.domains[i];
    place.field = i;
    note_recursion(field);
    const VLevel level = oracle_.sort_of(context, field);
    if (!is_impredicative() && !env_.order().at_most(level, level_)) {
      refuse_block(FailureKind::field_universe, "a field's level is at most the block's",
                   result.constructor, context, field, terms_.sort(level_), terms_.sort(level));
    }
    if (mentions_block_(field)) {
      check_field(result, place, whole, terms_.lift(field, num_fields - i),
                  terms_.bvar(num_fields - 1 - i));
    }
    context = oracle_.extend(context, field);
  }

  std::optional<Target> target = as_member(whole, fields.body, {member});
  if (!target) {
    refuse_block(FailureKind::constructor_result,
                 "the result is the type at its parameters, with the block in no index",
                 result.constructor, whole, {},
                 terms_.lift(block_.members[member].head, num_fields), fields.body);
  }
  result.result = *std::move(target);
  result.result.binders = fields.domains;
  result.result.args.push_back(
      apply(terms_, terms_.lift(constructor, num_fields), variables(terms_, num_fields)));
  return result;
}

// Strict positivity: a field's type reduces to one without the block, or to ∀Δ. M i⃗ for a member M,
// with the block in neither Δ nor i⃗.
void BlockChecker::check_field(Case& result, FieldPlace place, Context context, VExpr type,
                               VExpr field) {
  std::vector<VExpr> binders;
  for (;; type = terms_.body(type)) {
    type = oracle_.whnf(context, type);
    if (!mentions_block_(type)) return;
    if (!terms_.is(type, Kind::forall)) break;
    if (mentions_block_(terms_.domain(type))) {
      refuse_block(FailureKind::non_positive, "the block is to the left of no arrow in a field",
                   result.constructor, context, type);
    }
    binders.push_back(terms_.domain(type));
    context = oracle_.extend(context, binders.back());
  }
  Members candidates(block_.num_types);
  std::iota(candidates.begin(), candidates.end(), 0U);
  if (const auto nested = declaration_.nesting.targets.find(place);
      nested != declaration_.nesting.targets.end())
    candidates.insert(candidates.end(), nested->second.begin(), nested->second.end());
  std::optional<Target> target = as_member(context, type, candidates);
  if (!target) {
    refuse_block(FailureKind::invalid_occurrence,
                 "a recursive field ends in a member at its parameters, with the block in no index",
                 result.constructor, context, type);
  }
  target->args.push_back(
      apply(terms_, terms_.lift(field, count(binders)), variables(terms_, count(binders))));
  target->binders = std::move(binders);
  result.recursions.push_back(*std::move(target));
}

// Reads `type` as a member applied to indices. A type of the block must stand there as it is. An
// occurrence may be spelled otherwise, if none fits as it is: Lean simplifies its levels.
std::optional<Target> BlockChecker::as_member(Context context, VExpr type,
                                              const Members& candidates) {
  const std::uint32_t depth = terms_.size(context.types()) - count(block_.params);
  const Spine spine = spine_of(terms_, type);
  std::optional<Target> respelled;
  for (const std::uint32_t candidate : candidates) {
    const Member& member = block_.members.at(candidate);
    const VExpr wanted = terms_.lift(member.head, depth);
    if (terms_.symbol(spine.head) != terms_.symbol(head_of(terms_, wanted)) ||
        spine.args.size() < member.indices.size())
      continue;
    const std::span params = std::span(spine.args).first(spine.args.size() - member.indices.size());
    const std::span indices = std::span(spine.args).last(member.indices.size());
    if (std::ranges::any_of(indices, [&](VExpr index) { return mentions_block_(index); })) continue;
    const VExpr head = apply(terms_, spine.head, params);
    Target target{candidate, {}, {indices.begin(), indices.end()}};
    if (head == wanted) return target;
    if (candidate >= block_.num_types && !respelled && oracle_.equal(context, head, wanted))
      respelled = target;
  }
  return respelled;
}

bool BlockChecker::is_impredicative() const {
  return block_.is_proposition && declaration_.wants_impredicativity;
}

// What may be a proposition eliminates into data only if it has one member and at most one
// constructor, each of whose fields is always a proof or is itself an index of the result. It is
// enough that each is a proof wherever the type is a proposition, as without impredicativity.
bool BlockChecker::allows_large_elimination() {
  if (!block_.may_be_proposition) return true;
  if (block_.members.size() > 1 || block_.members[0].cases.size() > 1) return false;
  if (block_.members[0].cases.empty()) return true;
  if (declaration_.elimination == Elimination::by_levels && !is_impredicative()) return true;
  const Target& result = block_.members[0].cases[0].result;
  bool has_data = false;
  Context context = params_;
  std::uint32_t later = count(result.binders);
  for (const VExpr field : result.binders) {
    const bool is_index = std::ranges::find(result.args, terms_.bvar(--later)) != result.args.end();
    const bool is_proof = env_.order().always_zero(oracle_.sort_of(context, field));
    if (!is_index && !is_proof) return false;
    has_data |= !is_proof;
    context = oracle_.extend(context, field);
  }
  block_.has_data_in_indices = has_data;
  return true;
}

}  // namespace leantwin::spec
