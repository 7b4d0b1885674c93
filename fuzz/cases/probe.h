// What a target can do, found by a few small questions, so that its cases can be fair.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "fuzz/targets/target.h"

namespace leantwin::fuzz {

enum class Trait : std::uint8_t {
  // These decide which cases are made.
  answers,  // it accepts one axiom
  arithmetic,
  strings,
  function_eta,
  structure_eta,
  unit_eta,
  extended_eta,
  complete_levels,
  sometimes_prop,
  erased_occurrences,
  unsafe_declarations,
  feature_flags,
  metadata,
  // These only describe it, and rank its findings.
  strings_by_of_list,
  strings_by_mk,
  trusts_arithmetic,
  trusts_nat,
  trusts_annotations,
  wrong_type_record,  // it accepts one
  wrong_field_count,
  wrong_recursor_flag,
  wrong_rule,
  uses_field_count,  // it computes with a wrong one
  uses_recursor_flag,
  uses_rule,
  last = uses_rule,
};

// A target has a trait if it accepts this `.twin` text.
std::string_view probe_text(Trait trait);

struct TargetProfile {
  std::map<Trait, Reply> replies{};                     // of the probes that were sent
  std::optional<std::chrono::duration<double>> pace{};  // of a small request, if it answers one

  [[nodiscard]] bool has(Trait trait) const { return reply_to(trait) == Reply::accept; }
  [[nodiscard]] std::optional<Reply> reply_to(Trait trait) const;
  // Whether it is known not to compute with wrong records of types and constructors, or recursors.
  [[nodiscard]] bool ignores_records() const;
  [[nodiscard]] bool ignores_recursors() const;

  // In words, one line for each subject.
  [[nodiscard]] std::vector<Exhibit> description() const;
};

// The probes that only describe the target are left out once `time` has passed, and those for
// `unasked` always. Throws CannotRun.
TargetProfile probe(Target& target, Patience time = {}, std::span<const Trait> unasked = {});

}  // namespace leantwin::fuzz
