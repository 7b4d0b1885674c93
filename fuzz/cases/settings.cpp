#include "fuzz/cases/settings.h"

#include <algorithm>

namespace leantwin::fuzz {
namespace {

using namespace std::chrono_literals;

struct ProbedFeature {
  Trait trait;
  Feature feature;
  // Every kernel of Lean 4 has it, so a target that rejects the probe is wrong, and is asked again.
  bool is_standard;
};

constexpr ProbedFeature kProbedFeatures[] = {
    {Trait::arithmetic, Feature::numerals, true},
    {Trait::function_eta, Feature::function_eta, true},
    {Trait::structure_eta, Feature::structure_eta, true},
    {Trait::unit_eta, Feature::unit_eta, true},
    {Trait::strings, Feature::strings, false},
    {Trait::extended_eta, Feature::extended_eta, false},
    {Trait::complete_levels, Feature::level_laws, false},
    {Trait::sometimes_prop, Feature::sometimes_prop, false},
    {Trait::erased_occurrences, Feature::erased_occurrences, false},
    {Trait::unsafe_declarations, Feature::unsafe_declarations, false},
    {Trait::feature_flags, Feature::feature_flags, false},
    {Trait::metadata, Feature::metadata, false}};

// What the baseline has stays in, so that losing it is a finding.
void fit_features(Settings& settings, const TargetProfile& baseline) {
  GeneratorOptions& options = settings.generator;
  for (const auto& [trait, feature, is_standard] : kProbedFeatures) {
    if (settings.profile.has(trait) || baseline.has(trait)) {
      settings.required.insert(feature);
    } else if (!is_standard || settings.profile.reply_to(trait) == Reply::decline) {
      options.features.erase(feature);
    }
  }
  // No one probe settles how far a kernel goes with these, and an export carries no metadata.
  options.features.erase(Feature::converted_recursors);
  options.features.erase(Feature::resource_limits);
  if (settings.against->link() != Link::server) options.features.erase(Feature::metadata);
  options.only_exportable = true;
  // These cases are dear, and mostly show again what the probe has.
  if (settings.profile.has(Trait::trusts_arithmetic)) {
    options.rare_faults.insert(Fault::redefined_primitive);
  }
  if (settings.profile.has(Trait::trusts_nat)) {
    options.rare_faults.insert(Fault::redefined_literal_type);
    options.rare_faults.insert(Fault::hostile_environment);
  }
  if (options.features.contains(Feature::feature_flags)) return;
  options.faults.erase(Fault::forged_flag);
  options.faults.erase(Fault::disabled_feature);
}

void fit_times(Settings& settings, const TargetProfile& baseline, HangTime hang_time) {
  using std::chrono::milliseconds;
  constexpr int kPacesToSuspect = 20;
  constexpr int kSuspectsToHang = 10;
  const auto within_timeout = [&](std::chrono::duration<double> time, milliseconds least) {
    return std::min(std::max(std::chrono::ceil<milliseconds>(time), least), settings.timeout);
  };
  settings.suspect_time = settings.hang_time = settings.timeout;
  const TargetProfile& profile = settings.profile;
  // It has had the whole time-out for one axiom.
  if (profile.reply_to(Trait::answers) == Reply::time_out) {
    settings.suspect_time = settings.hang_time = within_timeout(0s, 200ms);
  }
  // A probe says nothing of the time that a part of the user's library takes.
  if (!profile.pace || !settings.files.empty()) return;
  const auto pace = std::max(*profile.pace, baseline.pace.value_or(0s));
  settings.suspect_time = within_timeout(kPacesToSuspect * pace, 100ms);
  if (hang_time == HangTime::as_timeout) return;
  settings.hang_time = within_timeout(
      std::chrono::ceil<std::chrono::seconds>(kSuspectsToHang * settings.suspect_time), 2s);
}

Collisions collisions_in(Target& target) {
  TermStore terms;
  const HashOracle hashes = [&](std::span<const Expr> asked) {
    return target.hashes(asked).value_or(std::vector<std::uint64_t>());
  };
  Collisions found{find_collision(terms, hashes)};
  for (const std::string& variable : target.variables()) {
    if (const auto collision = find_collision(terms, hashes, variable)) {
      found.of_calls.push_back(*collision);
    }
  }
  return found;
}

}  // namespace

CompareOptions fuzzing_budgets() {
  CompareOptions options;
  options.kernel.max_steps = 2'000'000;
  options.spec.max_steps = 1'000'000;
  options.kernel.max_depth = options.spec.max_depth = 20'000;
  options.kernel.max_numeral_bytes = options.spec.max_numeral_bytes = std::size_t{1} << 20U;
  options.kernel.max_memory_bytes = options.spec.max_memory_bytes = std::size_t{512} << 20U;
  return options;
}

bool is_below_fuzzing_budgets(const kernel::Options& options) {
  const kernel::Options usual = fuzzing_budgets().kernel;
  return options.max_steps < usual.max_steps || options.max_depth < usual.max_depth ||
         options.max_numeral_bytes < usual.max_numeral_bytes ||
         options.max_memory_bytes < usual.max_memory_bytes;
}

void fit_to_target(Settings& settings, HangTime hang_time, Patience time) {
  std::vector<Trait> unasked;
  if (!settings.generator.features.contains(Feature::strings)) {
    unasked = {Trait::strings, Trait::strings_by_of_list, Trait::strings_by_mk};
  }
  settings.profile = probe(*settings.against, time, unasked);
  const TargetProfile baseline =
      settings.baseline ? probe(*settings.baseline, 0ms, unasked) : TargetProfile{};
  fit_features(settings, baseline);
  fit_times(settings, baseline, hang_time);
  if (settings.files.empty()) settings.generator.collisions = collisions_in(*settings.against);
}

}  // namespace leantwin::fuzz
