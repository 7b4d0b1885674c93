#include "translate/doubts.h"

#include <array>

namespace leantwin::translate {
namespace {

// Whether a conversion that failed could be behind this rejection.
bool rests_on_reduction(Reason reason) {
  switch (reason) {
    case Reason::not_a_type:
    case Reason::not_a_function:
    case Reason::argument_mismatch:
    case Reason::let_mismatch:
    case Reason::value_mismatch:
    case Reason::bad_literal:
    case Reason::bad_projection:
    case Reason::bad_block:
    case Reason::bad_inductive_type:
    case Reason::constructor_params:
    case Reason::non_positive:
    case Reason::invalid_occurrence:
    case Reason::recursor_mismatch:
      return true;
    default:
      return false;
  }
}

}  // namespace

std::string_view gap_id(Gap gap) {
  return std::array{"D02", "D03", "D04", "D09"}.at(spec::raw(gap));
}

std::string_view to_string(Gap gap) {
  return std::array{"proof-reduction", "unit-eta", "recursor-eta", "container-use"}.at(
      spec::raw(gap));
}

Refusal qualified(const Workspace& workspace, Refusal refusal) {
  const spec::Notes& notes = workspace.theory.search().notes();
  const auto blame = [&](spec::Symbol cause, Reason reason, std::string_view remark) {
    if (cause == spec::Symbol::none) return;
    refusal.reason = reason;
    refusal.message += "; " + workspace.symbols.text(cause) + std::string(remark);
  };
  if (rests_on_reduction(refusal.reason)) {
    blame(notes.stuck_on_declined, Reason::stuck_on_declined, " was declined, and may be why");
    blame(notes.stuck_on_native, Reason::native_reduction, " needs native reduction");
  }
  if (refusal.reason == Reason::step_budget || refusal.reason == Reason::depth_limit ||
      refusal.reason == Reason::memory_limit ||
      (rests_on_reduction(refusal.reason) && notes.stuck_on_opaque_proof)) {
    blame(notes.unfolded_arithmetic, Reason::unrecognised_primitive,
          " was unfolded, as its definition was not recognised");
  }
  return refusal;
}

std::optional<KnownGap> gap_behind(const spec::Notes& notes, Reason reason) {
  if (reason == Reason::none) {
    if (notes.used_container_constant)
      return KnownGap{Gap::container_use, GapDirection::spec_accepts};
    if (notes.used_deep_unit_eta) return KnownGap{Gap::unit_eta, GapDirection::spec_accepts};
    if (notes.used_recursor_eta) return KnownGap{Gap::recursor_eta, GapDirection::spec_accepts};
    if (notes.equated_opaque_proofs)
      return KnownGap{Gap::proof_reduction, GapDirection::spec_accepts};
  } else if (notes.stuck_on_opaque_proof && rests_on_reduction(reason)) {
    return KnownGap{Gap::proof_reduction, GapDirection::spec_rejects};
  }
  return std::nullopt;
}

}  // namespace leantwin::translate
