// What the parser supplies where a text is silent, and so what the writer may leave out.
#pragma once

#include <string>
#include <string_view>

#include "kernel/term/declaration.h"

namespace leantwin::io::twin {

// The binder name of `A → B`.
inline constexpr std::string_view kArrowBinder = "a";

// Examples are counted from 1 in each file.
inline std::string example_name(std::size_t ordinal) {
  return "_example_" + std::to_string(ordinal);
}

inline BinderInfo as_constructor_param(BinderInfo in_type) {
  return in_type == BinderInfo::plain ? BinderInfo::implicit : in_type;
}

struct RecursorCounts {
  std::uint32_t params;
  std::uint32_t motives;
  std::uint32_t minors;
};

inline RecursorCounts usual_counts(const InductiveBlock& block) {
  return {block.types.empty() ? 0 : block.types.front().num_params,
          static_cast<std::uint32_t>(block.types.size()),
          static_cast<std::uint32_t>(block.constructors.size())};
}

}  // namespace leantwin::io::twin
