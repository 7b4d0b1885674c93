#include "translate/nesting.h"

#include <algorithm>
#include <string>

namespace leantwin::translate {

using spec::count;
using spec::Kind;
using spec::VExpr;

// Constructors are searched in order, and those of each occurrence after all that came before it.
NestedOccurrences::NestedOccurrences(const Workspace& workspace,
                                     const spec::VInductDecl& declaration,
                                     std::span<const Constructor* const> constructors)
    : workspace_(workspace),
      env_(workspace.theory.env()),
      terms_(env_.terms()),
      declaration_(declaration),
      shapes_(workspace),
      mentions_block_(terms_, declaration.type_names()),
      replaced_(declaration) {
  auto stated = constructors.begin();
  for (std::uint32_t member = 0; member < declaration.types.size(); ++member) {
    replaced_.types[member].constructors.clear();
    for (const auto& [name, type] : declaration.types[member].constructors) {
      const VExpr shape = shapes_.of((*stated++)->signature);
      params_ = spec::peel(terms_, Kind::forall, type, declaration.num_params).domains;
      if (params_.size() < declaration.num_params) return;  // which the spec refuses
      add_constructor(member, name, peeled({shape, type}, declaration.num_params));
    }
  }
  for (auto member = count(declaration.types); member < replaced_.types.size(); ++member)
    add_container_constructors(member);
}

NestedOccurrences::Written NestedOccurrences::peeled(Written type, std::uint32_t num_params) {
  type.shape = shapes_.bare(type.shape);
  for (; num_params > 0 && terms_.is(type.shape, Kind::forall); --num_params)
    type = {shapes_.bare(terms_.body(type.shape)), terms_.body(type.term)};
  return type;
}

void NestedOccurrences::add_container_constructors(std::uint32_t member) {
  const std::size_t index = member - declaration_.types.size();
  const spec::Spine shape = spec::spine_of(terms_, occurrence_shapes_[index]);
  const spec::Spine term = spec::spine_of(terms_, nesting_.occurrences[index]);
  const spec::Symbol container = terms_.symbol(term.head);
  const auto& records = workspace_.origins.stated<InductiveBlock>(container).constructors;
  for (const spec::Symbol name : env_.family(container)->constructors) {
    const auto record = std::ranges::find(records, name, [&](const Constructor& each) {
      return workspace_.symbols.of(each.signature.name);
    });
    const Written rest =
        peeled({instantiate_levels_as_lean(terms_, shapes_.of(record->signature),
                                           terms_.levels(shape.head)),
                terms_.instantiate_levels(env_.find(name)->type, terms_.levels(term.head))},
               count(term.args));
    add_constructor(
        member, name,
        {terms_.instantiate(rest.shape, shape.args), terms_.instantiate(rest.term, term.args)});
  }
}

// `rest` is the constructor's type after its parameters.
void NestedOccurrences::add_constructor(std::uint32_t member, spec::Symbol name, Written rest) {
  place_ = {member, count(replaced_.types[member].constructors), 0};
  binders_.clear();
  std::vector<VExpr> domains = params_;
  for (; terms_.is(rest.shape, Kind::forall); rest = peeled(rest, 1), ++place_.field) {
    known_.clear();
    domains.push_back(replace({terms_.domain(rest.shape), terms_.domain(rest.term)}));
    binders_.push_back(VExpr::none);
  }
  const VExpr type = spec::close_over(terms_, Kind::forall, domains, replace(rest));
  replaced_.types[member].constructors.push_back({name, type});
}

// The term with a new type for each occurrence: an earlier inductive type with the block in a
// parameter. The outermost are taken, from left to right.
VExpr NestedOccurrences::replace(Written part) {
  const auto is_changed = [](VExpr value) { return value != VExpr::none; };
  part.shape = shapes_.bare(part.shape);
  if (!mentions_block_(part.shape) &&
      (terms_.loose_range(part.shape) == 0 || std::ranges::none_of(binders_, is_changed)))
    return part.term;
  const spec::Key key{spec::raw(part.shape), spec::raw(part.term), count(binders_)};
  if (const std::uint32_t known = known_.find(key)) return VExpr{known};
  const spec::Budget::Frame frame(env_.budget());
  env_.budget().spend();

  const spec::Spine spine = shapes_.spine_of(part.shape);
  const spec::Family* family = env_.family(terms_.symbol(spine.head));
  const bool is_occurrence =
      family != nullptr && family->num_params <= spine.args.size() &&
      env_.find(terms_.symbol(spine.head))->uvars == terms_.size(terms_.levels(spine.head)) &&
      std::any_of(spine.args.begin(), spine.args.begin() + family->num_params,
                  std::ref(mentions_block_));
  const VExpr result = is_occurrence ? replace_occurrence(part, *family) : replace_in_parts(part);
  known_.insert(key, spec::raw(result));
  return result;
}

VExpr NestedOccurrences::replace_in_parts(Written part) {
  const auto [shape, term] = part;
  const Kind kind = terms_.kind(shape);
  if (kind == Kind::bvar) {
    const std::uint32_t index = terms_.index(shape);
    const VExpr value = index < binders_.size() ? binders_.rbegin()[index] : VExpr::none;
    return value == VExpr::none ? term : terms_.lift(value, index + 1);
  }
  if (kind == Kind::lam || kind == Kind::forall) {
    const VExpr domain = replace({terms_.domain(shape), terms_.domain(term)});
    const VExpr body = replace_under({terms_.body(shape), terms_.body(term)}, VExpr::none);
    return spec::close_over(terms_, kind, {&domain, 1}, body);
  }
  if (kind != Kind::app) return term;

  const Written function{terms_.fn(shape), terms_.fn(term)};
  const Written argument{terms_.arg(shape), terms_.arg(term)};
  if (shapes_.is_projection(shape)) return terms_.app(function.term, replace(argument));
  if (!shapes_.is_let(shape)) {
    const VExpr replaced = replace(function);
    return terms_.app(replaced, replace(argument));
  }
  const VExpr type =
      replace({shapes_.let_type(terms_.domain(function.shape)), terms_.domain(function.term)});
  const VExpr value = replace(argument);
  const VExpr body = replace_under({terms_.body(function.shape), terms_.body(function.term)},
                                   value == argument.term ? VExpr::none : value);
  return terms_.app(terms_.lam(type, body), value);
}

VExpr NestedOccurrences::replace_under(Written body, VExpr value) {
  binders_.push_back(value);
  const VExpr result = replace(body);
  binders_.pop_back();
  return result;
}

VExpr NestedOccurrences::replace_occurrence(Written part, const spec::Family& family) {
  const std::uint32_t depth = count(binders_);
  const spec::Spine term = spec::spine_of(terms_, part.term);
  const auto outside = [&](const spec::Spine& spine) {
    const VExpr head =
        spec::apply(terms_, spine.head, std::span(spine.args).first(family.num_params));
    if (const std::optional<VExpr> result = spec::strengthen(terms_, head, depth)) return *result;
    throw spec::Failure{spec::FailureKind::invalid_occurrence,
                        "inductive",
                        "a container's parameters mention no local variable",
                        terms_.symbol(term.head),
                        {},
                        term.head};
  };
  const std::uint32_t member =
      member_for({outside(shapes_.spine_of(part.shape)), outside(term)}, family);
  nesting_.targets[place_].push_back(member);

  const VExpr constant =
      terms_.constant(replaced_.types[member].name, spec::parameters(terms_, declaration_.uvars));
  return spec::apply(terms_,
                     spec::apply(terms_, constant, spec::variables(terms_, count(params_), depth)),
                     std::span(term.args).subspan(family.num_params));
}

// Makes each type of the container's block a member, unless it is one already.
std::uint32_t NestedOccurrences::member_for(Written head, const spec::Family& family) {
  // A container's own recursion may have metadata on its parameters, which must not pile up.
  if (place_.member >= declaration_.types.size()) {
    const std::size_t owner = place_.member - declaration_.types.size();
    const spec::Spine own = spec::spine_of(terms_, nesting_.occurrences[owner]);
    if (env_.family(terms_.symbol(own.head))->block == family.block &&
        own.args == spec::spine_of(terms_, head.term).args) {
      head.shape = spec::apply(terms_, spec::head_of(terms_, head.shape),
                               spec::spine_of(terms_, occurrence_shapes_[owner]).args);
    }
  }
  const auto place = [&] {
    env_.budget().spend(occurrence_shapes_.size());
    const auto found = std::ranges::find(occurrence_shapes_, head.shape);
    return count(declaration_.types) + spec::raw(found - occurrence_shapes_.begin());
  };
  if (place() < replaced_.types.size()) return place();

  const spec::Spine shape = spec::spine_of(terms_, head.shape);
  const spec::Spine term = spec::spine_of(terms_, head.term);
  for (const spec::Symbol name : family.block) {
    const auto sibling = [&](const spec::Spine& spine) {
      return spec::apply(terms_, terms_.constant(name, terms_.levels(spine.head)), spine.args);
    };
    occurrence_shapes_.push_back(sibling(shape));
    nesting_.occurrences.push_back(sibling(term));
    const VExpr former = terms_.instantiate_levels(env_.find(name)->type, terms_.levels(term.head));
    const VExpr indices = spec::peel(terms_, Kind::forall, former, family.num_params).body;
    replaced_.types.push_back(
        {workspace_.symbols.hidden("#nested" + std::to_string(replaced_.types.size())),
         spec::close_over(terms_, Kind::forall, params_, terms_.instantiate(indices, term.args)),
         {}});
  }
  return place();
}

bool NestedOccurrences::survive_replacement() {
  if (nesting_.occurrences.empty()) return true;
  spec::Theory& theory = workspace_.theory;
  spec::Oracle oracle(theory.rules(), theory.search());
  oracle.begin(replaced_.uvars);
  try {
    spec::BlockChecker checker(oracle, replaced_);
    checker.check_types();
    theory.declarer().suppose_types(replaced_, [&] { checker.check_constructors(); });
    return true;
  } catch (const spec::Failure& failure) {
    if (is_limit(failure.kind)) throw;
    return false;
  }
}

}  // namespace leantwin::translate
