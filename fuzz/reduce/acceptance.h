// A Predicate, passed by std::ref: whether the checkers that fell for a culprit accept other
// declarations too.
#pragma once

#include <span>

#include "fuzz/reduce/culprit.h"
#include "fuzz/targets/exporter.h"
#include "kernel/check/kernel.h"

namespace leantwin::fuzz {

// Whether it refuses none but unsafe ones. It is left as it was.
bool accepts_all(kernel::Kernel& kernel, std::span<const Declaration> declarations);

class StillAccepted {
 public:
  // They are the targets that are unsound in the culprit's row. With no target it is our kernel.
  StillAccepted(TermStore& terms, std::span<const Declaration> prelude, const Culprit& culprit,
                const DiffOptions& diff);

  bool operator()(std::span<const Declaration> candidate);

  kernel::Kernel& kernel() { return kernel_; }

 private:
  Targets fallen_;
  Exporter exporter_;
  kernel::Kernel kernel_;
};

}  // namespace leantwin::fuzz
