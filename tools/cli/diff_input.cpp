#include "tools/cli/diff_input.h"

#include "tools/cli/shared_options.h"

namespace leantwin::cli {

LoadedInput load_input(TermStore& terms, const std::string& input, const fuzz::InputOptions& read,
                       const std::vector<std::string>& only) {
  const fuzz::Inputs inputs({input}, read);
  print_gaps(inputs.gaps());
  LoadedInput loaded{inputs.read(terms)};
  if (!only.empty()) loaded.document.keep_only(terms, only);
  loaded.dropped_imports = loaded.document.drop_unused_imports(terms);
  if (only.empty() && fuzz::is_plain_export(input)) loaded.original = input;
  return loaded;
}

void DiffSettings::add_options(std::vector<Option>& options) {
  options.push_back(
      texts("--only", "NAME", "Keep only this, and what it needs", Arity::repeated, only));
  against.add_options(options);
  add_claims_option(options, checkers);
  add_jobs_option(options, jobs);
  add_input_options(options, read);
  add_budget_options(options, checkers);
}

void DiffSettings::prepare() {
  targets = against.against();
  if (const std::optional<std::string> prefix = against.lean_prefix()) read.lean_prefix = *prefix;
}

std::vector<std::string> DiffSettings::labels() const {
  if (targets.empty()) return {"kernel"};
  std::vector<std::string> names;
  for (const auto& target : targets) names.push_back(target->name());
  return names;
}

fuzz::DiffOptions DiffSettings::for_input(const LoadedInput& input, StatusLine& status) const {
  // A limit that is meant for an external checker must not make a crash of the spec.
  const fuzz::CompareAllOptions own =
      targets.empty()
          ? fuzz::CompareAllOptions{checkers, fuzz::Sides::both, jobs, against.limits.time}
          : fuzz::CompareAllOptions{checkers, fuzz::Sides::spec_only, jobs};
  return {.own = own,
          .targets = targets,
          .original = input.original,
          .on_progress = [&status](const auto& activity, std::optional<double> done) {
            if (!done || status.due()) status.show(activity(), done);
          }};
}

}  // namespace leantwin::cli
