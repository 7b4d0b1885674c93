// Recursion as deep as the input asks for, on stack segments that are mapped when needed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

namespace leantwin {
namespace detail {

// The lowest usable address of this thread's current segment; until the first call, the highest.
extern thread_local constinit std::uintptr_t stack_floor;

void call_with_room(std::size_t bytes, void (*function)(void*), void* argument);

template <class Body>
[[gnu::noinline]] auto call_with_room(std::size_t bytes, Body body) {
  if constexpr (std::is_void_v<decltype(body())>) {
    call_with_room(bytes, [](void* erased) { (*static_cast<Body*>(erased))(); }, &body);
  } else {
    std::optional<decltype(body())> result;
    auto run = [&] { result.emplace(body()); };
    call_with_room(bytes, [](void* erased) { (*static_cast<decltype(run)*>(erased))(); }, &run);
    return *std::move(result);  // NOLINT(bugprone-unchecked-optional-access): set, or it threw
  }
}

}  // namespace detail

// What may be used between one call of `deep` and the next.
inline constexpr std::size_t kStackMargin = std::size_t{512} << 10U;

inline bool has_stack(std::size_t bytes = kStackMargin) {
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - bytes > detail::stack_floor;
}

// Calls `body` with at least `bytes` of stack. Exceptions pass through. Throws std::bad_alloc.
template <class Body>
auto with_stack(std::size_t bytes, Body&& body) {
  if (has_stack(bytes)) [[likely]]
    return body();
  return detail::call_with_room(bytes, std::forward<Body>(body));
}

// Every function that recurses on the depth of a term passes through this.
template <class Body>
auto deep(Body&& body) {
  return with_stack(kStackMargin, std::forward<Body>(body));
}

}  // namespace leantwin
