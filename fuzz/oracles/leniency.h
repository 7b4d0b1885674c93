// Some kernels trust a name whatever is declared under it. To tell whether a wrong answer needs
// that, the case is asked again with such names replaced by ordinary ones.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz {

struct LeniencyTest {
  // Whether the prelude has this very declaration.
  std::function<bool(const Declaration&)> is_usual;
  // Whether the answer on these is wrong in the same way.
  std::function<bool(std::span<const Declaration>)> is_still_wrong;
};

// The group of names, such as "arithmetic", without whose new meanings the wrong answer goes away.
std::optional<std::string_view> trusted_names_needed(TermStore& terms,
                                                     std::span<const Declaration> declarations,
                                                     const LeniencyTest& test);

}  // namespace leantwin::fuzz
