#include "kernel/io/spill.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <new>

namespace leantwin::io {
namespace {

// A multiple of every size of page.
constexpr std::size_t kSpillUnit = std::size_t{2} << 20U;

// /tmp is often memory itself.
int open_spill_file() {
  const char* folder = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): nothing sets it
  return ::open(folder != nullptr && *folder != '\0' ? folder : "/var/tmp",
                O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
}

// It leaves as much free as it takes. Passing `ulimit -f` would end the process.
bool has_disk_for(int file, std::size_t size) {
  struct statfs disk = {};
  rlimit limit = {};
  return ::fstatfs(file, &disk) == 0 && disk.f_type != TMPFS_MAGIC &&
         disk.f_bavail * static_cast<std::size_t>(disk.f_bsize) >= 2 * size &&
         ::getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur >= size;
}

bool append_to_spill(int file, std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

}  // namespace

TermSpill::~TermSpill() {
  if (file_ >= 0) ::close(file_);
}

// The newest terms stay: they have not been checked yet.
bool TermSpill::spill() {
  const std::span<std::byte> memory = terms_.memory();
  const std::size_t end = (memory.size() - window_ / 8) / kSpillUnit * kSpillUnit;
  if (end <= spilled_) return true;
  const std::span<std::byte> leaving = memory.subspan(spilled_, end - spilled_);
  if (file_ < 0) file_ = open_spill_file();
  if (!has_disk_for(file_, end) || !append_to_spill(file_, leaving)) return false;
  if (::mmap(leaving.data(), leaving.size(), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file_,
             static_cast<off_t>(spilled_)) == MAP_FAILED) {
    throw std::bad_alloc();
  }
  // What has come back since the last time leaves again.
  ::madvise(memory.data(), spilled_, MADV_DONTNEED);
  spilled_ = end;
  return true;
}

}  // namespace leantwin::io
