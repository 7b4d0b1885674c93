#include "translate/shapes.h"

#include <algorithm>
#include <string>

#include "kernel/term/numeral.h"

namespace leantwin::translate {

using spec::Kind;
using spec::VExpr;
using spec::VLevel;

namespace {

class LevelMapper {
 public:
  LevelMapper(spec::Terms& terms, const std::function<VLevel(VLevel)>& change)
      : terms_(terms), change_(change) {}

  VExpr map(VExpr term) {
    if (const auto found = known_.find(term); found != known_.end()) return found->second;
    const spec::Budget::Frame frame(terms_.budget());
    const VExpr result = by_kind(term);
    return known_[term] = result;
  }

 private:
  VExpr by_kind(VExpr term) {
    const Kind kind = terms_.kind(term);
    if (kind == Kind::bvar || terms_.is_numeral(term)) return term;
    if (kind == Kind::sort) return terms_.sort(change_(terms_.level(term)));
    if (kind == Kind::constant) {
      std::vector<VLevel> levels = terms_.items(terms_.levels(term));
      for (VLevel& level : levels) level = change_(level);
      return terms_.constant(terms_.symbol(term), terms_.levels(levels));
    }
    if (kind == Kind::app) {
      const VExpr function = map(terms_.fn(term));
      return terms_.app(function, map(terms_.arg(term)));
    }
    const VExpr domain = map(terms_.domain(term));
    return spec::close_over(terms_, kind, {&domain, 1}, map(terms_.body(term)));
  }

  spec::Terms& terms_;
  const std::function<VLevel(VLevel)>& change_;
  std::unordered_map<VExpr, VExpr> known_;
};

class LevelSimplifier {
 public:
  LevelSimplifier(spec::Terms& terms, spec::VLevels values)
      : terms_(terms), values_(terms.items(values)) {}

  VLevel instantiate(VLevel level) {
    if (terms_.level_count(level) == 0) return level;
    if (is(level, spec::LevelKind::param)) return values_.at(terms_.index(level));
    if (const auto found = known_.find(level); found != known_.end()) return found->second;
    const spec::Budget::Frame frame(terms_.budget());
    const VLevel left = instantiate(terms_.left(level));
    if (is(level, spec::LevelKind::succ)) return known_[level] = terms_.succ(left);
    const VLevel right = instantiate(terms_.right(level));
    return known_[level] = is(level, spec::LevelKind::max) ? max(left, right) : imax(left, right);
  }

 private:
  [[nodiscard]] bool is(VLevel level, spec::LevelKind kind) const {
    return terms_.kind(level) == kind;
  }

  // Whether `small` adds nothing to `large` by its looks.
  bool absorbs(VLevel large, VLevel small) {
    if (small == terms_.zero()) return true;
    if (is(large, spec::LevelKind::max) &&
        (terms_.left(large) == small || terms_.right(large) == small))
      return true;
    for (; large != small && is(large, spec::LevelKind::succ); large = terms_.left(large))
      terms_.budget().spend();
    return large == small;
  }

  VLevel max(VLevel left, VLevel right) {
    if (absorbs(left, right)) return left;
    return absorbs(right, left) ? right : terms_.max(left, right);
  }

  VLevel imax(VLevel left, VLevel right) {
    if (spec::LevelOrder(terms_).never_zero(right)) return max(left, right);
    const VLevel zero = terms_.zero();
    const bool is_right =
        right == zero || left == zero || left == terms_.succ(zero) || left == right;
    return is_right ? right : terms_.imax(left, right);
  }

  spec::Terms& terms_;
  std::vector<VLevel> values_;
  std::unordered_map<VLevel, VLevel> known_;
};

}  // namespace

VExpr map_levels(spec::Terms& terms, VExpr term, const std::function<VLevel(VLevel)>& change) {
  return LevelMapper(terms, change).map(term);
}

VExpr instantiate_levels_as_lean(spec::Terms& terms, VExpr term, spec::VLevels levels) {
  LevelSimplifier simplifier(terms, levels);
  return map_levels(terms, term, [&](VLevel level) { return simplifier.instantiate(level); });
}

Shapes::Shapes(const Workspace& workspace)
    : workspace_(workspace),
      terms_(workspace.theory.terms()),
      let_(terms_.constant(workspace.symbols.hidden("#let"))),
      have_(terms_.constant(workspace.symbols.hidden("#have"))),
      projection_(terms_.constant(workspace.symbols.hidden("#projection"))),
      metadata_(terms_.constant(workspace.symbols.hidden("#metadata"))) {}

VExpr Shapes::of(const Signature& signature) {
  known_.clear();
  Translator translator(workspace_, signature.level_params);
  return of(translator, signature.type);
}

VExpr Shapes::of(Translator& translator, Expr source) {
  if (const auto found = known_.find(source); found != known_.end()) return found->second;
  const spec::Budget::Frame frame(terms_.budget());
  const VExpr result = by_kind(translator, source);
  return known_[source] = result;
}

VExpr Shapes::by_kind(Translator& translator, Expr source) {
  Symbols& symbols = workspace_.symbols;
  const auto part = [&](Expr child) { return of(translator, child); };
  switch (source.kind()) {
    case ExprKind::bvar:
      return terms_.bvar(source.index());
    case ExprKind::sort:
      return terms_.sort(translator.level(source.level()));
    case ExprKind::constant:
      return terms_.constant(symbols.of(source.name()), translator.levels(source.levels()));
    case ExprKind::app:
      return terms_.app(part(source.fn()), part(source.arg()));
    case ExprKind::lam:
      return terms_.lam(part(source.domain()), part(source.body()));
    case ExprKind::pi:
      return terms_.forall(part(source.domain()), part(source.body()));
    case ExprKind::let: {
      const VExpr domain = terms_.app(source.let_nondep() ? have_ : let_, part(source.domain()));
      return terms_.app(terms_.lam(domain, part(source.body())), part(source.let_value()));
    }
    case ExprKind::nat:
      return terms_.numeral(nat_value(source));
    case ExprKind::string:
      return terms_.constant(symbols.hidden(symbols.hidden("#string"), source.text()));
    case ExprKind::mdata: {
      const VExpr data = terms_.constant(symbols.hidden(symbols.of(source.name()), "#data"));
      return spec::apply(terms_, metadata_, {data, part(source.subject())});
    }
    case ExprKind::proj: {
      const spec::Symbol field =
          symbols.derived(symbols.of(source.name()), spec::Derived::projection, source.index());
      return spec::apply(terms_, projection_, {terms_.constant(field), part(source.subject())});
    }
    case ExprKind::fvar:
    case ExprKind::mvar:
      break;
  }
  throw spec::Misuse();
}

bool Shapes::is_marked(VExpr shape, VExpr mark) const {
  return terms_.is(shape, Kind::app) && terms_.fn(shape) == mark;
}

VExpr Shapes::bare(VExpr shape) const {
  while (terms_.is(shape, Kind::app) && is_marked(terms_.fn(shape), metadata_))
    shape = terms_.arg(shape);
  return shape;
}

spec::Spine Shapes::spine_of(VExpr shape) const {
  spec::Spine spine{bare(shape), {}};
  for (; terms_.is(spine.head, Kind::app); spine.head = bare(terms_.fn(spine.head)))
    spine.args.push_back(terms_.arg(spine.head));
  std::ranges::reverse(spine.args);
  return spine;
}

bool Shapes::is_let(VExpr shape) const {
  const VExpr function = terms_.fn(shape);
  return terms_.is(function, Kind::lam) &&
         (is_marked(terms_.domain(function), let_) || is_marked(terms_.domain(function), have_));
}

bool Shapes::is_projection(VExpr shape) const {
  return is_marked(terms_.fn(shape), projection_);
}

}  // namespace leantwin::translate
