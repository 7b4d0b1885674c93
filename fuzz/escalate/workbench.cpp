#include "fuzz/escalate/workbench.h"

#include <algorithm>
#include <utility>

#include "fuzz/support/records.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr std::uint64_t kStepsOfAQuery = 100'000;
constexpr std::size_t kNumeralBytes = 4096;

template <class Table>
const typename Table::mapped_type* find_in(const Table& first, const Table& second, Name name) {
  if (const auto found = first.find(name); found != first.end()) return &found->second;
  const auto found = second.find(name);
  return found == second.end() ? nullptr : &found->second;
}

}  // namespace

std::optional<std::uint32_t> value_of(Level level) {
  if (level.has_param() || level.has_mvar()) return std::nullopt;
  if (level.kind() == LevelKind::zero) return 0;
  const auto part = [](Level inner) { return deep([&] { return value_of(inner).value_or(0); }); };
  if (level.kind() == LevelKind::succ) return part(level.pred()) + 1;
  const std::uint32_t right = part(level.rhs());
  return level.kind() == LevelKind::imax && right == 0 ? 0 : std::max(part(level.lhs()), right);
}

Level level_numeral(TermStore& terms, std::uint32_t value) {
  Level level;
  while (value-- > 0) level = terms.succ(level);
  return level;
}

Workbench::Workbench(TermStore& terms, std::span<const Declaration> base, const Logic& logic)
    : terms_(terms), logic_(logic), kernel_(terms), spec_(terms) {
  for (const auto part : {base, std::span<const Declaration>(logic.declarations())}) {
    for (const Declaration& declaration : part) {
      add(declaration);
      spec_.assume(declaration);
    }
  }
  lasting_ = std::exchange(entered_, {});
  kernel_.set_options({.max_steps = kStepsOfAQuery, .max_numeral_bytes = kNumeralBytes});
  spec_.set_options({.max_steps = 10 * kStepsOfAQuery, .max_numeral_bytes = kNumeralBytes});
  kernel_.push();
  spec_.push();
}

void Workbench::enter(std::span<const Declaration> declarations) {
  kernel_.pop();
  kernel_.push();
  entered_ = {};
  for (const Declaration& declaration : declarations) add(declaration);
}

InductiveBlock Workbench::derived(const InductiveBlock& block) {
  return kernel_.complete(bare(block));
}

void Workbench::add(const Declaration& declaration) {
  const auto* stated = std::get_if<InductiveBlock>(&declaration);
  if (stated == nullptr) {
    const auto* definition = std::get_if<Definition>(&declaration);
    if (kernel_.assume(declaration).accepted() && definition != nullptr) {
      entered_.definitions.emplace(definition->signature.name, *definition);
    }
    return;
  }
  const InductiveBlock block = derived(*stated);
  if (!kernel_.assume(bare(*stated)).accepted()) return;
  std::size_t minors = 0;
  for (const InductiveType& type : block.types) {
    Family family{.signature = type.signature,
                  .num_params = type.num_params,
                  .motive = static_cast<std::size_t>(&type - block.types.data()),
                  .first_minor = minors};
    for (const Name name : type.constructors) {
      for (const Constructor& constructor : block.constructors) {
        if (constructor.signature.name == name) family.constructors.push_back(constructor);
      }
    }
    for (const Recursor& recursor : block.recursors.value_or(std::vector<Recursor>())) {
      if (recursor.signature.name == terms_.name(type.signature.name, "rec")) {
        family.recursor = recursor;
      }
    }
    minors += type.constructors.size();
    entered_.families.emplace(type.signature.name, std::move(family));
  }
}

std::optional<Workbench::Refusal> Workbench::judge(std::span<const Declaration> declarations) {
  spec_.pop();
  spec_.push();
  std::optional<Refusal> refusal;
  for (std::size_t position = 0; position < declarations.size() && !refusal; ++position) {
    const Verdict verdict = spec_.add_decl(declarations[position]);
    if (verdict.outcome() == Outcome::reject || verdict.outcome() == Outcome::decline) {
      refusal = {position, verdict.reason};
    }
  }
  return refusal;
}

const Family* Workbench::family(Name name) const {
  return find_in(entered_.families, lasting_.families, name);
}

const Family* Workbench::family_of(Expr type) const {
  const Expr head = head_of(type);
  return head.is(ExprKind::constant) ? family(head.name()) : nullptr;
}

const Definition* Workbench::definition(Name name) const {
  return find_in(entered_.definitions, lasting_.definitions, name);
}

template <class Query>
auto Workbench::ask(Query query) {
  try {
    return query();
  } catch (const kernel::QueryError&) {
    throw NoWay{};
  }
}

Expr Workbench::whnf(Expr term) {
  if (term.is(ExprKind::sort) || term.is(ExprKind::pi) || family_of(term) != nullptr) return term;
  return ask([&] { return kernel_.whnf(term, context_); });
}

Expr Workbench::infer(Expr term) {
  return ask([&] { return kernel_.infer_unchecked(term, context_); });
}

Level Workbench::level_of(Expr type) {
  const Expr sort = whnf(infer(type));
  if (!sort.is(ExprKind::sort)) throw NoWay{};
  const std::optional<std::uint32_t> value = value_of(sort.level());
  return value ? level_numeral(terms_, *value) : sort.level();
}

bool Workbench::equal(Expr left, Expr right) {
  return ask([&] { return kernel_.is_def_eq(left, right, context_); });
}

bool Workbench::is_typed(Expr term) {
  return or_none(
      [&] { return spec_.verify({Claim::Kind::infer, context_, term, infer(term)}).accepted(); });
}

bool Workbench::is_derivably_equal(Expr left, Expr right) {
  return alpha_equal(left, right) ||
         spec_.verify({Claim::Kind::def_eq, context_, left, right}).accepted();
}

// A variable is named by its binder's name and its depth.
Expr Workbench::bind(ExprKind kind, const LocalEntry& entry, Expr body) {
  const Expr variable = terms_.fvar(entry.name);
  return terms_.binder(kind, entry.name.prefix(), entry.type,
                       abstract(terms_, body, {&variable, 1}), BinderInfo::plain);
}

Definition Workbench::closed(Name name, Expr type, Expr value) {
  for (auto entry = context_.entries.rbegin(); entry != context_.entries.rend(); ++entry) {
    const Expr pi = bind(ExprKind::pi, *entry, type);
    const Expr lambda = bind(ExprKind::lam, *entry, value);
    if (!has_loose_index(pi.body(), 0) && !has_loose_index(lambda.body(), 0)) continue;
    type = pi;
    value = lambda;
  }
  return {.signature = {name, context_.level_params, type}, .value = value};
}

Expr Locals::declare(Name name, Expr type) {
  std::vector<LocalEntry>& entries = bench_.context_.entries;
  entries.push_back({bench_.terms_.numbered(name, entries.size()), type});
  return variables_.emplace_back(bench_.terms_.fvar(entries.back().name));
}

Expr Locals::open(Expr binder) {
  const Expr variable = declare(binder.name(), binder.domain());
  return instantiate(bench_.terms_, binder.body(), {&variable, 1});
}

Expr Locals::close(ExprKind kind, Expr body) const {
  for (std::size_t i = variables_.size(); i-- > 0;) {
    body = bench_.bind(kind, bench_.context_.entries[first_ + i], body);
  }
  return body;
}

}  // namespace leantwin::fuzz::escalate
