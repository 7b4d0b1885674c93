#include "fuzz/oracles/settings.h"

namespace leantwin::fuzz {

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

void restrict_to_exports(GeneratorOptions& options) {
  options.only_exportable = true;
  for (const Feature feature :
       {Feature::erased_occurrences, Feature::converted_recursors, Feature::feature_flags,
        Feature::metadata, Feature::resource_limits}) {
    options.features.erase(feature);
  }
  options.faults.erase(Fault::forged_flag);
  options.faults.erase(Fault::disabled_feature);
}

}  // namespace leantwin::fuzz
