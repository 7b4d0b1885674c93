// Terms whose hashes are equal in the kernel under test. So are those of any two terms that differ
// only in them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "kernel/term/store.h"

namespace leantwin::fuzz {

// Each number stands for the constant `colliding_name(number)`, with no levels.
struct Collision {
  std::uint64_t first = 0;
  std::uint64_t second = 0;
  bool operator==(const Collision&) const = default;
};

struct Collisions {
  std::optional<Collision> of_constants{};
  // Of the two applied to one of the kernel's own variables. It names a variable anew each time
  // that it opens the binder, so these collide in one of its passes over a term and in no other.
  std::vector<Collision> of_calls{};

  [[nodiscard]] std::vector<Name> names(TermStore& terms) const;
};

// The call that is meant above. One application may be one-to-one in the hash of its function.
Expr applied_twice(TermStore& terms, Expr function, Expr argument);

Name colliding_name(TermStore& terms, std::uint64_t number);

// The hash of each term, or none at all if the kernel cannot tell.
using HashOracle = std::function<std::vector<std::uint64_t>(std::span<const Expr>)>;

// A birthday search, which is enough for hashes of 32 bits. It leaves the store as it was. If a
// variable is named, as in `fresh.3`, the constants are applied to it.
std::optional<Collision> find_collision(TermStore& terms, const HashOracle& hashes,
                                        std::string_view variable = {});

}  // namespace leantwin::fuzz
