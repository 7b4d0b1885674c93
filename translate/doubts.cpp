#include "translate/doubts.h"

#include <array>

namespace leantwin::translate {
namespace {

// Whether a conversion that failed could be behind this refusal.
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
    case Reason::no_derivation:
      return true;
    default:
      return false;
  }
}

bool is_exhaustion(Reason reason) {
  return reason == Reason::step_budget || reason == Reason::depth_limit ||
         reason == Reason::memory_limit;
}

}  // namespace

std::string_view gap_id(Gap gap) {
  return std::array{"D02", "D03", "D04", "D09"}.at(spec::raw(gap));
}

std::string_view to_string(Gap gap) {
  return std::array{"proof-reduction", "unit-eta", "recursor-eta", "container-use"}.at(
      spec::raw(gap));
}

bool is_stuck_on_proof(const spec::Notes& notes, const Refusal& refusal) {
  return rests_on_reduction(refusal.reason) && notes.doubts.opaque_proof != spec::Symbol::none;
}

bool may_need_impatience(const spec::Notes& notes, const Refusal& refusal) {
  return notes.was_insisting && is_exhaustion(refusal.reason);
}

Refusal qualified(const Workspace& workspace, Refusal refusal) {
  const spec::Notes& notes = workspace.theory.search().notes();
  const auto blame = [&](spec::Symbol cause, Reason reason, std::string_view remark) {
    if (cause == spec::Symbol::none) return;
    refusal.reason = reason;
    refusal.message += "; " + workspace.symbols.text(cause) + std::string(remark);
  };
  const bool may_be_arithmetic = is_stuck_on_proof(notes, refusal) || is_exhaustion(refusal.reason);
  if (rests_on_reduction(refusal.reason)) {
    blame(notes.doubts.opaque_proof, Reason::no_derivation,
          " has a proof here that could not be expanded far enough to tell");
    blame(notes.doubts.declined, Reason::stuck_on_declined, " was declined, and may be why");
    blame(notes.doubts.native, Reason::native_reduction, " needs native reduction");
  }
  if (may_be_arithmetic) {
    blame(notes.unfolded_arithmetic, Reason::unrecognised_primitive,
          " was unfolded, as its definition was not recognised");
  }
  return refusal;
}

std::optional<KnownGap> gap_behind(spec::Marks needed) {
  for (const auto& [mark, gap] : {std::pair{spec::kContainerUse, Gap::container_use},
                                  {spec::kDeepUnitEta, Gap::unit_eta},
                                  {spec::kRecursorEta, Gap::recursor_eta},
                                  {spec::kOpaqueProofs, Gap::proof_reduction}})
    if (spec::has(needed, mark)) return KnownGap{gap, GapDirection::spec_accepts};
  return std::nullopt;
}

}  // namespace leantwin::translate
