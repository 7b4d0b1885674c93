// No case that the generators make from any bytes violates an oracle.
#include <cstdio>
#include <cstdlib>

#include "fuzz/campaign/draft.h"

using namespace leantwin;
using namespace leantwin::fuzz;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static Lab lab{Settings{}};
  lab.load_bases();
  const Scratch scratch(lab.terms());
  const Trial trial = lab.trials().make(std::span(data, size));
  const std::optional<Violation> violation = lab.examine(trial).violation;
  if (!violation) return 0;
  const Draft draft = full_draft(lab, trial, Sighting{violation->cause}, violation);
  std::fputs(draft.view.text.c_str(), stderr);
  std::abort();
}
