#include "kernel/term/stack.h"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <new>

#include "kernel/term/memory.h"

#if __has_include(<sanitizer/common_interface_defs.h>)
#include <sanitizer/common_interface_defs.h>
#pragma weak __sanitizer_start_switch_fiber
#pragma weak __sanitizer_finish_switch_fiber
#define LEANTWIN_FIBER_HOOKS
#endif

namespace leantwin::detail {

thread_local constinit std::uintptr_t stack_floor = UINTPTR_MAX;

namespace {

constexpr std::size_t kSegmentSize = std::size_t{32} << 20U;
constexpr std::size_t kGuardSize = std::size_t{64} << 10U;

class Segment {
 public:
  explicit Segment(std::size_t size)
      : size_(size),
        base_(mmap(nullptr, size, PROT_READ | PROT_WRITE,
                   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0)) {
    if (base_ == MAP_FAILED) throw std::bad_alloc();
    mprotect(base_, kGuardSize, PROT_NONE);
  }
  ~Segment() { munmap(base_, size_); }
  Segment(const Segment&) = delete;
  Segment& operator=(const Segment&) = delete;

  [[nodiscard]] void* base() const { return base_; }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  std::size_t size_;
  void* base_;
};

struct StackCall {
  void (*function)(void*) = nullptr;
  void* argument = nullptr;
  std::exception_ptr thrown{};
  const void* caller_base = nullptr;
  std::size_t caller_size = 0;
};

// A recursion that hovers at the end of a segment would otherwise map one on every call.
thread_local std::unique_ptr<Segment> spare_segment;
thread_local StackCall* starting_call = nullptr;

// AddressSanitizer must be told of each change of stack.
void leave_stack([[maybe_unused]] void** saved, [[maybe_unused]] const void* base,
                 [[maybe_unused]] std::size_t size) {
#ifdef LEANTWIN_FIBER_HOOKS
  if (&__sanitizer_start_switch_fiber != nullptr) __sanitizer_start_switch_fiber(saved, base, size);
#endif
}

void arrive_on_stack([[maybe_unused]] void* saved, [[maybe_unused]] const void** base,
                     [[maybe_unused]] std::size_t* size) {
#ifdef LEANTWIN_FIBER_HOOKS
  if (&__sanitizer_finish_switch_fiber != nullptr) {
    __sanitizer_finish_switch_fiber(saved, base, size);
  }
#endif
}

void run_starting_call() {
  StackCall& call = *starting_call;
  arrive_on_stack(nullptr, &call.caller_base, &call.caller_size);
  try {
    call.function(call.argument);
  } catch (...) {
    call.thrown = std::current_exception();
  }
  leave_stack(nullptr, call.caller_base, call.caller_size);
}

[[gnu::noinline]] void run_on(const Segment& segment) {
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack.ss_sp = segment.base();
  callee.uc_stack.ss_size = segment.size();
  callee.uc_link = &caller;
  makecontext(&callee, run_starting_call, 0);

  void* saved = nullptr;
  leave_stack(&saved, segment.base(), segment.size());
  // Not swapcontext, for which AddressSanitizer prints a warning.
  volatile bool started = false;
  getcontext(&caller);
  if (!started) {
    started = true;
    setcontext(&callee);
  }
  arrive_on_stack(saved, nullptr, nullptr);
}

// The main thread's stack grows as it is used, and the process dies if the address space is full by
// then. A system call that writes at `floor` grows it now, or else fails.
std::uintptr_t claimed(std::uintptr_t floor, std::uintptr_t here) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  auto* lowest = reinterpret_cast<rlimit*>(floor);
  return floor + kGuardSize < here && getrlimit(RLIMIT_STACK, lowest) == 0 ? floor : here;
}

// Zero room is claimed where the thread's stack cannot be found, or we are not on it.
std::uintptr_t thread_stack_floor() {
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) {
    // The main thread's is not found without /proc. Arguments take at most a quarter of it.
    rlimit limit = {};
    if (gettid() != getpid() || getrlimit(RLIMIT_STACK, &limit) != 0) return here;
    return claimed(here - std::min<std::size_t>(limit.rlim_cur / 2, kSegmentSize), here);
  }
  void* base = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &base, &size);
  pthread_attr_destroy(&attributes);
  const auto floor = reinterpret_cast<std::uintptr_t>(base);
  if (here < floor || here > floor + size) return here;
  const std::uintptr_t usable = std::max(floor + kGuardSize, here - kSegmentSize);
  return address_space_limit() ? claimed(usable, here) : usable;
}

}  // namespace

void call_with_room(std::size_t bytes, void (*function)(void*), void* argument) {
  if (stack_floor == UINTPTR_MAX) stack_floor = thread_stack_floor();
  if (has_stack(bytes)) {
    function(argument);
    return;
  }

  const std::size_t size = bytes + kSegmentSize;
  std::unique_ptr<Segment> segment = std::move(spare_segment);
  if (!segment || segment->size() < size) segment = std::make_unique<Segment>(size);

  StackCall call{function, argument};
  const std::uintptr_t caller_floor = stack_floor;
  stack_floor = reinterpret_cast<std::uintptr_t>(segment->base()) + kGuardSize;
  starting_call = &call;
  run_on(*segment);
  starting_call = nullptr;
  stack_floor = caller_floor;

  if (size <= 2 * kSegmentSize || !address_space_limit()) spare_segment = std::move(segment);
  if (call.thrown) std::rethrow_exception(call.thrown);
}

}  // namespace leantwin::detail
