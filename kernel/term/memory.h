// Living within a limit on memory, so that running out is a std::bad_alloc and never a crash.
#pragma once

#include <cstddef>
#include <optional>

namespace leantwin {

// GMP aborts on a number of about 16 GiB, and it overestimates some results.
inline constexpr std::size_t kLargestNumeralBytes = std::size_t{4} << 30U;

// `ulimit -v`, if it is set.
std::optional<std::size_t> address_space_limit();

// At most `wanted`, and so few that their stacks leave most of the address space for the work.
unsigned threads_within_limit(unsigned wanted);

// For a program's main thread, before it starts others. It makes GMP throw where it would abort,
// and fits malloc and the stack to the address space.
void prepare_for_memory_limits();

// If the process ends because a std::bad_alloc was thrown where nothing may throw, `end` ends it.
void on_fatal_lack_of_memory(void (*end)());

}  // namespace leantwin
