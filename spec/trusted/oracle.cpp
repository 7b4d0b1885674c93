#include "spec/trusted/oracle.h"

namespace leantwin::spec {

void Oracle::begin(std::uint32_t uvars) {
  uvars_ = uvars;
  answers_.clear();
}

const Judgment& Oracle::about(Context context, VExpr term, const Judgment& answer) {
  require(rules_.is_current(context) && answer.context() == context && answer.lhs() == term);
  if (answer.level_count() > uvars_)
    throw Failure{FailureKind::undeclared_level, "t-sort", "n ⊢ ℓ ok", {}, context.types(), term};
  if (!rules_.trace().empty()) answers_.push_back(answer.step());
  prover_.used(answer);
  return answer;
}

Judgment Oracle::sorted(Context context, VExpr type) {
  const Judgment answer = about(context, type, prover_.infer_sort(context, type));
  require(env().terms().is(answer.type(), Kind::sort));
  return answer;
}

VExpr Oracle::type_of(Context context, VExpr term) {
  return about(context, term, prover_.infer(context, term)).type();
}

VLevel Oracle::sort_of(Context context, VExpr type) {
  return env().terms().level(sorted(context, type).type());
}

Context Oracle::extend(Context context, std::span<const VExpr> types) {
  for (const VExpr type : types) context = extend(context, type);
  return context;
}

void Oracle::check(Context context, VExpr term, VExpr type) {
  require(about(context, term, prover_.check(context, term, type)).type() == type);
}

VExpr Oracle::whnf(Context context, VExpr term) {
  const std::optional<Judgment> answer = prover_.whnf(context, term);
  return answer ? about(context, term, *answer).rhs() : term;
}

bool Oracle::equal(Context context, VExpr left, VExpr right) {
  const std::optional<Judgment> answer = prover_.defeq(context, left, right);
  require(!answer || about(context, left, *answer).rhs() == right);
  return answer.has_value();
}

}  // namespace leantwin::spec
