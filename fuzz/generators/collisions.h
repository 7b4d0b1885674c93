// Constants whose hashes are equal in the kernel under test. So are those of any two terms that
// differ only in them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "kernel/term/store.h"

namespace leantwin::fuzz {

// Each number stands for the constant `colliding_name(number)`, with no levels.
struct Collision {
  std::uint64_t first = 0;
  std::uint64_t second = 0;
  bool operator==(const Collision&) const = default;
};

Name colliding_name(TermStore& terms, std::uint64_t number);

// The hash of each term, or none at all if the kernel cannot tell.
using HashOracle = std::function<std::vector<std::uint64_t>(std::span<const Expr>)>;

// A birthday search, which is enough for hashes of 32 bits. It leaves the store as it was.
std::optional<Collision> find_collision(TermStore& terms, const HashOracle& hashes);

}  // namespace leantwin::fuzz
