#include "kernel/term/memory.h"

#include <gmp.h>
#include <malloc.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <new>

#include "kernel/term/stack.h"

namespace leantwin {
namespace {

// A product may note its new size before it has the memory. If that fails, the number's destructor
// frees a block of this size that it does not own.
thread_local std::size_t size_refused_to_gmp = 0;

void* granted_to_gmp(void* block, std::size_t size) {
  size_refused_to_gmp = block == nullptr ? size : 0;
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

// NOLINTBEGIN(*-no-malloc): blocks that GMP already has came from malloc
void* allocate_for_gmp(std::size_t size) {
  return granted_to_gmp(std::malloc(size), size);
}

void* reallocate_for_gmp(void* block, std::size_t /*old_size*/, std::size_t size) {
  return granted_to_gmp(std::realloc(block, size), size);
}

void free_for_gmp(void* block, std::size_t size) {
  if (size != size_refused_to_gmp || std::uncaught_exceptions() == 0) std::free(block);
}
// NOLINTEND(*-no-malloc)

void (*end_for_lack_of_memory)() = nullptr;
std::terminate_handler earlier_terminate = nullptr;

void terminate_by_cause() {
  try {
    if (const std::exception_ptr cause = std::current_exception()) std::rethrow_exception(cause);
  } catch (const std::bad_alloc&) {
    end_for_lack_of_memory();
  } catch (...) {  // NOLINT(bugprone-empty-catch): the earlier handler reports it
  }
  earlier_terminate();
}

}  // namespace

std::optional<std::size_t> address_space_limit() {
  rlimit limit = {};
  if (::getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return limit.rlim_cur;
}

unsigned threads_within_limit(unsigned wanted) {
  constexpr std::size_t kBytesPerThread = std::size_t{256} << 20U;
  const std::size_t most = address_space_limit().value_or(SIZE_MAX) / kBytesPerThread;
  return static_cast<unsigned>(std::min<std::size_t>(wanted, std::max<std::size_t>(most, 1)));
}

void prepare_for_memory_limits() {
  mp_set_memory_functions(allocate_for_gmp, reallocate_for_gmp, free_for_gmp);
  const std::optional<std::size_t> limit = address_space_limit();
  if (!limit) return;
  // Each further arena of malloc reserves 64 MiB at once.
  constexpr std::size_t kBytesPerArena = std::size_t{1} << 30U;
  constexpr std::size_t kMostArenas = 1024;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread
  ::mallopt(M_ARENA_MAX,
            static_cast<int>(std::clamp<std::size_t>(*limit / kBytesPerArena, 1, kMostArenas)));
  deep([] {});  // the first call claims the stack
}

void on_fatal_lack_of_memory(void (*end)()) {
  if (end_for_lack_of_memory == nullptr) earlier_terminate = std::set_terminate(terminate_by_cause);
  end_for_lack_of_memory = end;
}

}  // namespace leantwin
