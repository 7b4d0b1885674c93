#include "spec/trusted/inductive.h"

#include <algorithm>
#include <numeric>

namespace leantwin::spec {
namespace {

[[noreturn]] void refuse_block(Fault fault, std::string_view premise, Symbol culprit,
                               Context context, VExpr subject, VExpr expected = {},
                               VExpr found = {}) {
  throw Failure{fault, "inductive", premise, culprit, context.types(), subject, expected, found};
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
  if (declaration_.types.empty()) refuse_block(Fault::bad_block, "there is a type", {}, empty, {});
  block_.uvars = declaration_.uvars;
  block_.num_types = count(declaration_.types);
  for (const VInductType& type : declaration_.types) {
    oracle_.sort_of(empty, type.type);
    const Telescope former = open(empty, type.type);
    if (former.domains.size() < num_params || !terms_.is(former.body, Kind::sort)) {
      refuse_block(Fault::bad_inductive_type, "the type is the parameters, the indices and a sort",
                   type.name, empty, type.type);
    }
    if (block_.members.empty()) {
      block_.params.assign(former.domains.begin(), former.domains.begin() + num_params);
      params_ = oracle_.extend(empty, block_.params);
      level_ = terms_.level(former.body);
    } else {
      check_params(Fault::bad_block, type.name, former.domains);
    }
    const VExpr constant = terms_.constant(type.name, parameters(terms_, block_.uvars));
    add_member(type.name, apply(terms_, constant, variables(terms_, num_params)), former,
               num_params);
  }
  block_.is_proposition = env_.order().always_zero(level_);
}

void BlockChecker::check_params(Fault fault, Symbol owner, std::span<const VExpr> domains) {
  constexpr std::string_view kPremise = "it begins with the parameters of the block";
  Context context = oracle_.empty();
  for (std::size_t i = 0; i < block_.params.size(); ++i) {
    const VExpr param = block_.params[i];
    if (i >= domains.size()) refuse_block(fault, kPremise, owner, context, {}, param);
    if (domains[i] != param && !oracle_.equal(context, domains[i], param))
      refuse_block(fault, kPremise, owner, context, {}, param, domains[i]);
    context = oracle_.extend(context, param);
  }
}

void BlockChecker::add_member(Symbol name, VExpr head, const Telescope& former,
                              std::uint32_t skipped) {
  if (!terms_.is(former.body, Kind::sort) ||
      !env_.order().equal(terms_.level(former.body), level_)) {
    refuse_block(Fault::bad_block, "all members have one sort", name, params_, head,
                 terms_.sort(level_), former.body);
  }
  block_.members.push_back({head, {former.domains.begin() + skipped, former.domains.end()}});
}

Block BlockChecker::check_constructors() {
  // As given, before any nested occurrence is looked for.
  for (const VInductType& type : declaration_.types)
    for (const VConstructor& constructor : type.constructors)
      oracle_.sort_of(oracle_.empty(), constructor.type);
  for (std::uint32_t member = 0; member < block_.members.size(); ++member) add_cases(member);
  block_.allows_large_elimination = allows_large_elimination();
  return std::move(block_);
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
    if (member < block_.num_types) check_params(Fault::constructor_params, name, params.domains);
    Case checked = check_case(member, apply(terms_, terms_.constant(name, levels), head.args),
                              terms_.instantiate(params.body, head.args));
    checked.num_params = count(head.args);
    block_.members[member].cases.push_back(std::move(checked));
  }
}

// `constructor` : `type`, both at the member's parameters.
Case BlockChecker::check_case(std::uint32_t member, VExpr constructor, VExpr type) {
  Case result{terms_.symbol(head_of(terms_, constructor))};
  const Telescope fields = peel(terms_, Kind::forall, type);
  const std::uint32_t num_fields = count(fields.domains);
  const Context whole = oracle_.extend(params_, fields.domains);
  const bool is_impredicative = block_.is_proposition && declaration_.wants_impredicativity;

  Context context = params_;
  for (std::uint32_t i = 0; i < num_fields; ++i) {
    const VExpr field = fields.domains[i];
    Members written(block_.num_types);
    std::iota(written.begin(), written.end(), 0U);
    if (mentions_block(field)) {
      Table seen(16);
      find_nested(field, i, seen, written);
      block_.is_recursive = true;
      block_.is_reflexive |= terms_.is(field, Kind::forall);
    }
    const VLevel level = oracle_.sort_of(context, field);
    if (!is_impredicative && !env_.order().at_most(level, level_)) {
      refuse_block(Fault::field_universe, "a field's level is at most the block's",
                   result.constructor, context, field, terms_.sort(level_), terms_.sort(level));
    }
    if (mentions_block(field)) {
      check_field(result, whole, terms_.lift(field, num_fields - i),
                  terms_.bvar(num_fields - 1 - i), written);
    }
    context = oracle_.extend(context, field);
  }

  std::optional<Target> target = as_member(fields.body, num_fields, {member});
  if (!target) {
    refuse_block(Fault::constructor_result,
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

// Strict positivity: a field's type reduces to one without the block, or to ∀Δ. M i⃗ for a member M
// that is written in it, with the block in neither Δ nor i⃗.
void BlockChecker::check_field(Case& result, Context context, VExpr type, VExpr field,
                               const Members& written) {
  std::vector<VExpr> binders;
  for (;; type = terms_.body(type)) {
    type = oracle_.whnf(context, type);
    if (!mentions_block(type)) return;
    if (!terms_.is(type, Kind::forall)) break;
    if (mentions_block(terms_.domain(type))) {
      refuse_block(Fault::non_positive, "the block is to the left of no arrow in a field",
                   result.constructor, context, type);
    }
    binders.push_back(terms_.domain(type));
    context = oracle_.extend(context, binders.back());
  }
  const std::uint32_t depth = terms_.size(context.types()) - count(block_.params);
  std::optional<Target> target = as_member(type, depth, written);
  if (!target) {
    refuse_block(Fault::invalid_occurrence,
                 "a recursive field ends in a member at its parameters, with the block in no index",
                 result.constructor, context, type);
  }
  target->args.push_back(
      apply(terms_, terms_.lift(field, count(binders)), variables(terms_, count(binders))));
  target->binders = std::move(binders);
  result.recursions.push_back(*std::move(target));
}

// Reads `type`, which lies `depth` binders below the parameters, as a member applied to indices.
std::optional<Target> BlockChecker::as_member(VExpr type, std::uint32_t depth,
                                              const Members& candidates) {
  for (const std::uint32_t candidate : candidates) {
    const Member& member = block_.members[candidate];
    std::vector<VExpr> indices(member.indices.size());
    VExpr head = type;
    std::size_t missing = indices.size();
    for (; missing > 0 && terms_.is(head, Kind::app); head = terms_.fn(head))
      indices[--missing] = terms_.arg(head);
    if (missing == 0 && head == terms_.lift(member.head, depth) &&
        std::ranges::none_of(indices, [&](VExpr index) { return mentions_block(index); })) {
      return Target{candidate, {}, std::move(indices)};
    }
  }
  return std::nullopt;
}

// An occurrence is an earlier inductive type with the block in a parameter. The outermost are
// taken, from left to right; that order numbers the motives.
void BlockChecker::find_nested(VExpr term, std::uint32_t depth, Table& seen, Members& found) {
  if (!mentions_block(term) || seen.find({raw(term), depth}) != Table::kAbsent) return;
  seen.insert({raw(term), depth}, 1);
  const Budget::Frame frame(env_.budget());
  env_.budget().spend();
  if (terms_.is(term, Kind::lam) || terms_.is(term, Kind::forall)) {
    find_nested(terms_.domain(term), depth, seen, found);
    find_nested(terms_.body(term), depth + 1, seen, found);
  } else if (terms_.is(term, Kind::app)) {
    const Spine spine = spine_of(terms_, term);
    const Family* family = env_.family(terms_.symbol(spine.head));
    if (family != nullptr && family->num_params <= spine.args.size() &&
        std::any_of(spine.args.begin(), spine.args.begin() + family->num_params,
                    [&](VExpr param) { return mentions_block(param); })) {
      found.push_back(add_container(spine, *family, depth));
      return;
    }
    find_nested(spine.head, depth, seen, found);
    for (const VExpr arg : spine.args) find_nested(arg, depth, seen, found);
  }
}

// Makes each type of the container's block a member, unless it is one already.
std::uint32_t BlockChecker::add_container(const Spine& occurrence, const Family& family,
                                          std::uint32_t depth) {
  const Symbol container = terms_.symbol(occurrence.head);
  std::vector<VExpr> params;
  for (std::uint32_t i = 0; i < family.num_params; ++i) {
    const std::optional<VExpr> param = strengthen(terms_, occurrence.args[i], depth);
    if (!param) {
      refuse_block(Fault::invalid_occurrence, "a container's parameters mention no local variable",
                   container, params_, occurrence.head);
    }
    params.push_back(*param);
  }
  const auto head_for = [&](Symbol name) {
    return apply(terms_, terms_.constant(name, terms_.levels(occurrence.head)), params);
  };
  const auto place = [&] {
    env_.budget().spend(block_.members.size());
    const auto found = std::ranges::find(block_.members, head_for(container), &Member::head);
    return static_cast<std::uint32_t>(found - block_.members.begin());
  };
  if (place() < block_.members.size()) return place();
  for (const Symbol name : family.block) {
    const VExpr head = head_for(name);
    const VExpr type = oracle_.type_of(params_, head);
    if (mentions_block(type)) {
      refuse_block(Fault::invalid_occurrence, "the type of a container does not mention the block",
                   name, params_, head);
    }
    add_member(name, head, open(params_, type), 0);
  }
  return place();
}

// Nothing declared earlier can unfold to a type of the block, so syntax is enough.
bool BlockChecker::mentions_block(VExpr term) {
  const Kind kind = terms_.kind(term);
  if (kind == Kind::bvar || kind == Kind::sort) return false;
  if (const auto known = mentions_.find(term); known != mentions_.end()) return known->second;
  const Budget::Frame frame(env_.budget());
  bool mentions = false;
  if (kind == Kind::constant) {
    const auto& types = declaration_.types;
    mentions = std::ranges::find(types, terms_.symbol(term), &VInductType::name) != types.end();
  } else if (kind == Kind::app) {
    mentions = mentions_block(terms_.fn(term)) || mentions_block(terms_.arg(term));
  } else {
    mentions = mentions_block(terms_.domain(term)) || mentions_block(terms_.body(term));
  }
  return mentions_[term] = mentions;
}

// What may be a proposition eliminates into data only if it has one member and at most one
// constructor, each of whose fields is always a proof or is itself an index of the result.
bool BlockChecker::allows_large_elimination() {
  if (env_.order().never_zero(level_)) return true;
  if (block_.members.size() > 1 || block_.members[0].cases.size() > 1) return false;
  if (block_.members[0].cases.empty()) return true;
  const Target& result = block_.members[0].cases[0].result;
  Context context = params_;
  std::uint32_t later = count(result.binders);
  for (const VExpr field : result.binders) {
    const bool is_index = std::ranges::find(result.args, terms_.bvar(--later)) != result.args.end();
    if (!is_index && !env_.order().always_zero(oracle_.sort_of(context, field))) return false;
    context = oracle_.extend(context, field);
  }
  return true;
}

}  // namespace leantwin::spec
