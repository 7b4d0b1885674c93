// The spec against our kernel, or against several targets, on one document.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/compare/compare_all.h"
#include "fuzz/targets/answers.h"

namespace leantwin::fuzz {

struct DiffOptions {
  CompareAllOptions own{};
  Targets targets{};  // if there are any, they take the kernel's place
  Search search = Search::first_divergence;
  std::optional<std::string> original{};  // see AnswerTask
  // Told what is being done, and how far that is, where it is known.
  std::function<void(const std::function<std::string()>& activity, std::optional<double> done)>
      on_progress{};
};

// One comparison for each checker that the spec is held against.
using DiffReport = std::function<kernel::Next(std::size_t position, std::span<const Comparison>)>;

// Reports each declaration in order, and returns the primitives that were assumed.
std::vector<std::string> run_diff(TermStore& terms, const Document& document,
                                  const DiffOptions& options, const DiffReport& report);

// The class that says most: a divergence before a doubt, and that before agreement.
Class gravest_class(std::span<const Comparison> comparisons);

}  // namespace leantwin::fuzz
