#include "translate/session.h"

#include <algorithm>

#include "kernel/term/dependencies.h"
#include "kernel/term/memory.h"
#include "kernel/term/stack.h"
#include "translate/doubts.h"
#include "translate/expressions.h"
#include "translate/report.h"

namespace leantwin::translate {
namespace {

// What the spec may use between two Budget::Frames, sanitizers included.
constexpr std::size_t kStackPerLevel = 8192;
// Nearly all work fits in this, which fits in a thread's own stack.
constexpr std::uint32_t kUsualDepth = 700;
// Other work starts again with this many times the depth, so that little stack is reserved in vain.
constexpr std::uint64_t kDepthGrowth = 10;
// Derivations are reused from one declaration to the next until they take this much.
constexpr std::size_t kWarmBytes = std::size_t{64} << 20U;

}  // namespace

void Session::tidy(Caches caches) {
  if (std::exchange(must_drop_caches_, false) || caches == Caches::drop ||
      theory_.env().budget().held_bytes() > kWarmBytes)
    theory_.env().collect();
}

// An attempt that fails is undone, so the next one remembers nothing of it.
Findings Session::run(const SpecOptions& options, std::span<const Name> level_params,
                      const Work& work) {
  tidy(options.explain ? Caches::drop : Caches::keep);
  strings_.set_horizon();
  spec::Search& search = theory_.search();
  Findings findings;
  search.expand_proofs(false);
  search.be_impatient(false);
  std::optional<Refusal> refusal = attempt_deeper(options, work, findings);
  if (refusal && may_need_impatience(search.notes(), *refusal)) {
    tidy(Caches::drop);
    search.be_impatient(true);
    refusal = attempt_deeper(options, work, findings);
  }
  if (refusal && is_stuck_on_proof(search.notes(), *refusal)) {
    must_drop_caches_ = true;
    search.expand_proofs(true);
    refusal = attempt_deeper(options, work, findings);
  }

  // Reporting reads numerals, which counts as work.
  theory_.env().budget().restart({UINT64_MAX});
  if (refusal) {
    const Refusal final = qualified(workspace_, on_blocked_name(*std::move(refusal)));
    findings.verdict = verdict_for(workspace_, level_params, final);
    if (options.explain && findings.verdict.outcome() == Outcome::reject)
      findings.explanation = explanation_for(workspace_, level_params, final);
  } else {
    findings.gap = gap_behind(search.notes().needed);
  }
  if (options.explain) findings.level_params.assign(level_params.begin(), level_params.end());
  return findings;
}

std::optional<Refusal> Session::attempt_deeper(const SpecOptions& options, const Work& work,
                                               Findings& findings) {
  for (std::uint64_t wanted = kUsualDepth;; wanted *= kDepthGrowth) {
    const std::uint32_t depth = spec::raw(std::min<std::uint64_t>(wanted, options.max_depth));
    std::optional<Refusal> refusal = attempt(options, depth, work, findings);
    steps_ += theory_.env().budget().steps();
    if (!refusal || refusal->reason != Reason::depth_limit || depth == options.max_depth)
      return refusal;
  }
}

std::optional<Refusal> Session::attempt(const SpecOptions& options, std::uint32_t depth,
                                        const Work& work, Findings& findings) {
  theory_.env().budget().restart({options.max_steps, depth,
                                  std::min(options.max_numeral_bytes, kLargestNumeralBytes),
                                  options.max_memory_bytes});
  theory_.rules().assume_conjectures(options.assume_conjectures);
  theory_.rules().record(options.explain);
  theory_.search().notes() = {};
  trail_ = {};
  workspace_.trail = options.explain ? &trail_ : nullptr;
  const auto guarded = [&]() -> std::optional<Refusal> {
    try {
      spec::VEnv::Transaction transaction(theory_.env());
      findings.steps = work(workspace_);
      transaction.commit();
      return std::nullopt;
    } catch (Refusal& refusal) {
      return std::move(refusal);
    } catch (const spec::Failure& failure) {
      return refusal_for(workspace_, failure);
    }
  };
  try {
    return with_stack(kStackMargin + depth * kStackPerLevel, guarded);
  } catch (const std::bad_alloc&) {
    must_drop_caches_ = true;
    return refusal_for(workspace_, {spec::FailureKind::memory_limit});
  }
}

bool Session::is_blocked_as(spec::Symbol name, Fate fate) const {
  const spec::VEnv& env = workspace_.theory.env();
  return env.is_taken(name) && env.find(name) == nullptr && origins_[name].fate == fate;
}

std::optional<Refusal> Session::decline_for(spec::Symbol name) {
  const std::optional<Name> spelling = symbols_.name(name);
  const std::optional<Name> owner = spelling ? nested_recursor_owner(*spelling) : std::nullopt;
  if (owner && !theory_.env().is_taken(name)) name = symbols_.of(*owner);
  if (!is_blocked_as(name, Fate::declined)) return std::nullopt;
  return Refusal{Reason::stuck_on_declined, "the type of " + symbols_.text(name) + " was declined"};
}

// To the spec a blocked name is no constant. The verdict says why it was blocked.
Refusal Session::on_blocked_name(Refusal refusal) {
  const spec::Symbol name = refusal.detail.constant;
  if (refusal.reason == Reason::unknown_constant && is_blocked_as(name, Fate::not_safe))
    return {Reason::unsafe_use, symbols_.text(name) + " is unsafe or partial", refusal.detail};
  // A fault inside a stated record is reported as the record's, so it is the detail that tells.
  const spec::FailureKind kind = refusal.detail.kind;
  if (kind == spec::FailureKind::unknown_constant || kind == spec::FailureKind::bad_literal)
    return decline_for(name).value_or(refusal);
  if (refusal.reason != Reason::bad_quotient) return refusal;
  for (const std::string_view needed : {"Eq", "Quot", "Quot.mk"})
    if (std::optional<Refusal> decline = decline_for(symbols_.spelled(needed))) return *decline;
  return refusal;
}

// The proof may have been assumed, and may be wrong. That says nothing of what unfolds it.
spec::VExpr Session::proof_of(spec::Symbol theorem) {
  const auto& stated = origins_.stated<Definition>(theorem);
  Workspace untraced = workspace_;
  untraced.trail = nullptr;
  try {
    return Translator(untraced, stated.signature.level_params).term("value", stated.value);
  } catch (const Refusal&) {
    throw spec::Failure{spec::FailureKind::no_derivation, {}, {}, theorem};
  } catch (spec::Failure& failure) {
    if (!gives_up(failure.kind)) failure.kind = spec::FailureKind::no_derivation;
    throw;
  }
}

}  // namespace leantwin::translate
