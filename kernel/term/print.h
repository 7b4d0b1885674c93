// Terms in Lean-like notation, for messages. The `.twin` writer is the one that loses nothing.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "kernel/term/expr.h"

namespace leantwin {

inline constexpr std::size_t kReadableSize = 600;

// At most about `size` bytes, in time proportional to that: deep subterms become `⋯`. `binders`
// names the loose indices, outermost first.
std::string to_string(Expr term, std::span<const Name> binders = {},
                      std::size_t size = kReadableSize);
std::string to_string(Level level);

// `text` with control characters, bidirectional overrides and invalid UTF-8 escaped.
std::string printable(std::string_view text);

}  // namespace leantwin
