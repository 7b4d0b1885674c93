#include "fuzz/audit/challenge.h"

#include <fmt/core.h>

#include <algorithm>

#include "fuzz/audit/declarations.h"
#include "fuzz/support/text.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/print.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz {
namespace {

// A definition stands for its value, and any two proofs of a statement are equal.
bool is_abbreviation(const Declaration& declaration) {
  const auto* definition = std::get_if<Definition>(&declaration);
  return definition != nullptr && (definition->kind == DefinitionKind::definition ||
                                   definition->kind == DefinitionKind::theorem);
}

}  // namespace

bool is_hole(const Declaration& declaration) {
  const auto* definition = std::get_if<Definition>(&declaration);
  if (definition == nullptr || definition->kind != DefinitionKind::definition) return false;
  Expr value = definition->value;
  while (value.is(ExprKind::lam) || value.is(ExprKind::mdata)) {
    value = value.is(ExprKind::lam) ? value.body() : value.subject();
  }
  value = head_of(value);
  return value.is(ExprKind::constant) && value.name().is("sorryAx");
}

MeaningComparison::MeaningComparison(TermStore& terms, const Document& challenge,
                                     const Document& solution)
    : terms_(terms),
      challenge_(challenge),
      solution_(solution),
      challenge_index_(terms, challenge.declarations),
      solution_index_(terms, solution.declarations) {}

void MeaningComparison::fill_hole(const FoundConstant& hole, const FoundConstant& answer) {
  holes_.emplace(hole.position, answer.position);
}

std::string MeaningComparison::difference(const FoundConstant& demand,
                                          const FoundConstant& answer) {
  tasks_.assign(1, {{demand.position, answer.position}, 0});
  task_ = 0;
  try {
    compare_types(signature_of(challenge_.declarations[demand.position], demand.name),
                  signature_of(solution_.declarations[answer.position], answer.name));
    if (holes_.contains(demand.position)) compare_declarations(tasks_.front().positions);
    for (task_ = 1; task_ < tasks_.size(); ++task_) compare_declarations(tasks_[task_].positions);
    return {};
  } catch (const Differs& differs) {
    pairing_ = {};
    if (task_ == 0) return differs.how;
    return fmt::format("its statement mentions {}, which means something else: {}", path_to(task_),
                       differs.how);
  }
}

std::string MeaningComparison::path_to(std::size_t task) const {
  std::vector<std::string> path;
  for (; task > 0; task = tasks_[task].mentioned_by) {
    path.push_back(to_string(name_of(solution_.declarations[tasks_[task].positions.second])));
  }
  std::ranges::reverse(path);
  return shortened_path(path);
}

void MeaningComparison::compare_declarations(Positions positions) {
  const Declaration& demanded = challenge_.declarations[positions.first];
  const Declaration& given = solution_.declarations[positions.second];
  if (kind_of(demanded) != kind_of(given)) {
    throw Differs{fmt::format("it is {}, and in the challenge {}", with_article(kind_of(given)),
                              with_article(kind_of(demanded)))};
  }
  if (const auto* block = std::get_if<InductiveBlock>(&demanded)) {
    compare_blocks(*block, std::get<InductiveBlock>(given));
  } else if (const auto* record = std::get_if<QuotRecord>(&demanded)) {
    compare_types(record->signature, std::get<QuotRecord>(given).signature);
  } else {
    const auto& first = std::get<Definition>(demanded);
    const auto& second = std::get<Definition>(given);
    compare_types(first.signature, second.signature);
    if (first.value && first.kind != DefinitionKind::theorem && !holes_.contains(positions.first)) {
      compare_part("its value", first.signature, first.value, second.signature, second.value);
    }
  }
}

// Recursors follow from the rest, and the spec holds the stated ones against that.
void MeaningComparison::compare_blocks(const InductiveBlock& demanded,
                                       const InductiveBlock& given) {
  const auto are_alike = [&](const InductiveType& first, const InductiveType& second) {
    return first.num_params == second.num_params &&
           std::ranges::equal(first.constructors, second.constructors,
                              std::bind_front(&MeaningComparison::have_same_name, this));
  };
  const auto signature_name = [](const Constructor& item) { return item.signature.name; };
  if (!std::ranges::equal(demanded.types, given.types, are_alike) ||
      !std::ranges::equal(demanded.constructors, given.constructors,
                          std::bind_front(&MeaningComparison::have_same_name, this), signature_name,
                          signature_name)) {
    throw Differs{"it has other parameters or constructors than in the challenge"};
  }
  for (std::size_t i = 0; i < given.types.size(); ++i) {
    compare_types(demanded.types[i].signature, given.types[i].signature);
  }
  for (std::size_t i = 0; i < given.constructors.size(); ++i) {
    const Signature& first = demanded.constructors[i].signature;
    const Signature& second = given.constructors[i].signature;
    compare_part(to_string(second.name), first, first.type, second, second.type);
  }
}

void MeaningComparison::compare_types(const Signature& demanded, const Signature& given) {
  if (!demanded.type || !given.type) throw Differs{"it is a recursor, and states nothing"};
  compare_part(task_ == 0 ? "its statement" : "its type", demanded, demanded.type, given,
               given.type);
}

void MeaningComparison::compare_part(std::string part, const Signature& demanded,
                                     Expr demanded_term, const Signature& given, Expr given_term) {
  if (demanded.level_params.size() != given.level_params.size()) {
    throw Differs{fmt::format("it has {}, and in the challenge {}",
                              counted(given.level_params.size(), "universe parameter"),
                              demanded.level_params.size())};
  }
  if (demanded.level_params != given.level_params) {
    demanded_term = instantiate_levels(terms_, demanded_term, demanded.level_params,
                                       terms_.params(given.level_params).span());
  }
  part_ = std::move(part);
  binders_.clear();
  equal_terms_.clear();
  compare_terms(demanded_term, given_term);
}

void MeaningComparison::compare_terms(Expr demanded, Expr given) {
  while (demanded.is(ExprKind::mdata)) demanded = demanded.subject();
  while (given.is(ExprKind::mdata)) given = given.subject();
  if (!equal_terms_.emplace(terms_.position(demanded), terms_.position(given)).second) return;
  if (!have_same_top(demanded, given)) {
    constexpr std::size_t kShown = 160;
    throw Differs{fmt::format("{} has `{}` where the challenge has `{}`", part_,
                              to_string(given, binders_, kShown),
                              to_string(demanded, binders_, kShown))};
  }
  std::vector<Expr> others;
  for_each_child(given, [&](Expr child, std::uint32_t) { others.push_back(child); });
  auto other = others.begin();
  for_each_child(demanded, [&](Expr child, std::uint32_t binders) {
    if (binders > 0) binders_.push_back(given.name());
    deep([&] { compare_terms(child, *other++); });
    if (binders > 0) binders_.pop_back();
  });
}

bool MeaningComparison::have_same_top(Expr demanded, Expr given) {
  if (demanded.kind() != given.kind()) return false;
  switch (given.kind()) {
    case ExprKind::constant:
      return demanded.levels() == given.levels() && pair_constants(demanded.name(), given.name());
    case ExprKind::proj:
      return demanded.index() == given.index() && pair_constants(demanded.name(), given.name());
    case ExprKind::nat:
    case ExprKind::string:
      pair_literal(given.kind());
      return alpha_equal(demanded, given);
    case ExprKind::app:
      return demanded.fn().is(ExprKind::app) == given.fn().is(ExprKind::app);
    case ExprKind::lam:
    case ExprKind::pi:
    case ExprKind::let:
      return true;
    default:
      return alpha_equal(demanded, given);
  }
}

void MeaningComparison::pair_literal(ExprKind kind) {
  for (const std::string_view spelled : literal_mentions(kind)) {
    const Name name = terms_.name(spelled);
    if (pair_constants(name, name)) continue;
    throw Differs{fmt::format("{} has a literal, which stands for another {} than in the challenge",
                              part_, spelled)};
  }
}

bool MeaningComparison::pair_constants(Name demanded, Name given) {
  const std::span<const std::size_t> in_challenge = challenge_index_.declaring(demanded);
  const std::span<const std::size_t> in_solution = solution_index_.declaring(given);
  if (in_challenge.empty() || in_solution.empty()) {
    return in_challenge.empty() && in_solution.empty() && demanded == given;
  }
  const auto [first, second] = Positions{in_challenge.front(), in_solution.front()};
  const Declaration& own = challenge_.declarations[first];
  const Declaration& other = solution_.declarations[second];
  if (const auto hole = holes_.find(first); hole != holes_.end()) {
    if (hole->second != second) return false;
  } else if (!is_abbreviation(own) || !is_abbreviation(other)) {
    if (!have_same_name(demanded, given) ||
        pairing_.in_solution.try_emplace(first, second).first->second != second ||
        pairing_.in_challenge.try_emplace(second, first).first->second != first) {
      return false;
    }
  }
  if (pairing_.pairs.emplace(first, second).second) tasks_.push_back({{first, second}, task_});
  return true;
}

bool MeaningComparison::have_same_name(Name demanded, Name given) {
  return demanded == given ||
         without_private_prefix(terms_, demanded) == without_private_prefix(terms_, given);
}

}  // namespace leantwin::fuzz
