#include "kernel/check/verdicts.h"

#include "kernel/check/quote.h"
#include "kernel/term/print.h"

namespace leantwin::kernel {
namespace {

// Whether the failure could have come out otherwise, had we known more about the constant.
bool is_explained_by(Reason failure, Reason doubt) {
  if (doubt == Reason::unrecognised_primitive) {
    return failure == Reason::step_budget || failure == Reason::depth_limit ||
           failure == Reason::memory_limit;
  }
  // The reasons before this one are seen without reducing anything.
  return outcome_of(failure) == Outcome::reject && failure >= Reason::not_a_type;
}

std::string describe_doubt(const Constant& constant) {
  const std::string name = "`" + to_string(constant.name) + "`";
  switch (constant.doubt) {
    case Reason::unrecognised_primitive:
      return name + " was unfolded, because its definition is not recognised as that operation";
    case Reason::native_reduction:
      return name + " would need native reduction";
    default:
      return "it is stuck on " + name + ", which was declined";
  }
}

}  // namespace

Verdict explain(Machine& machine, const Failure& failure, std::span<const Name> level_params) {
  Verdict verdict{failure.reason, failure.message};
  if (const Constant* doubted = machine.doubted();
      doubted != nullptr && is_explained_by(failure.reason, doubted->doubt)) {
    verdict.reason = doubted->doubt;
    verdict.message += ": " + describe_doubt(*doubted);
  }
  machine.budget().start();
  Quoter quoter(machine, level_params, Quoter::Lets::expand);
  for (const auto& [label, term] : failure.evidence) {
    try {
      const Value* value = std::get_if<Value>(&term);
      const Expr quoted = value != nullptr ? quoter.term(*value) : std::get<Expr>(term);
      verdict.exhibits.push_back({label, to_string(quoted)});
    } catch (const Failure&) {
      // The type of a function is inferred when it is read, which may fail in its turn.
      verdict.exhibits.push_back({label, "⋯"});
    }
  }
  return verdict;
}

}  // namespace leantwin::kernel
