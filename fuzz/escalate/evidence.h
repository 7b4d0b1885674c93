// Where a declaration goes wrong, and what that shows the target to believe.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "fuzz/escalate/workbench.h"

namespace leantwin::fuzz::escalate {

// A place in the grammar of terms.
enum class Slot : std::uint8_t {
  function,
  argument,
  domain,
  body,
  let_value,
  metadata,
  subject,  // of a projection
  field,    // of a projection
};

// Definitions that end in a function from a structure to one of its fields.
struct Observer {
  Declarations declarations;
  std::uint32_t field = 0;
};

struct Evidence {
  Declarations before{};
  Declaration culprit{};
  Reason reason = Reason::none;

  Expr site{};                // the smallest term that has no type, if there is one
  std::vector<Slot> above{};  // the way down to it
  // The way down to where two types that had to be equal differ, and any levels that differ there.
  std::vector<Slot> differing{};
  std::vector<std::pair<Level, Level>> levels{};

  // Smaller declarations with the same fault, which the target may accept too. The last is the
  // smallest.
  std::vector<Definition> lemmas{};
  std::vector<Observer> observers{};
};

// Nothing if the spec accepts them all. It leaves the workbench in the environment of `before`.
std::optional<Evidence> gather_evidence(Workbench& bench, const Declarations& declarations);

}  // namespace leantwin::fuzz::escalate
