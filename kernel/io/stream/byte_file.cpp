#include "kernel/io/stream/byte_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <vector>

namespace leantwin::io {
namespace {

[[noreturn]] void fail_with_errno(std::string_view path, std::string_view action) {
  const std::string cause = std::generic_category().message(errno);
  fail_at(path, InputError::Kind::unreadable, fmt::format("cannot {}: {}", action, cause));
}

int open_nameless_file(std::string_view for_path) {
  const char* folder = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): nothing sets it
  std::string name = folder != nullptr && *folder != '\0' ? folder : "/tmp";
  name += "/leantwin-XXXXXX";
  const int descriptor = ::mkostemp(name.data(), O_CLOEXEC);
  if (descriptor < 0) fail_with_errno(for_path, "make a temporary copy");
  ::unlink(name.c_str());
  return descriptor;
}

class FileStream final : public ByteStream {
 public:
  explicit FileStream(std::shared_ptr<const ByteFile> file)
      : ByteStream(file->path()), file_(std::move(file)) {}

  [[nodiscard]] std::optional<double> progress() const override {
    const std::uint64_t size = file_->size().value_or(0);
    if (size == 0) return std::nullopt;
    return std::min(1.0, static_cast<double>(position_) / static_cast<double>(size));
  }

 private:
  std::size_t produce(std::span<char> out) override {
    if (ended_) return 0;  // a terminal would wait for more
    const std::size_t count = file_->read(position_, out);
    position_ += count;
    ended_ = count == 0;
    return count;
  }

  std::shared_ptr<const ByteFile> file_;
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace

std::shared_ptr<const ByteFile> ByteFile::open(const std::string& path) {
  const bool is_stdin = path == "-";
  const std::string label = is_stdin ? "<stdin>" : path;
  const int descriptor = is_stdin ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_with_errno(label, "open it");
  return std::make_shared<ByteFile>(descriptor, label);
}

std::shared_ptr<const ByteFile> ByteFile::rereadable(std::shared_ptr<const ByteFile> file) {
  if (file->size()) return file;
  auto copy = std::make_shared<ByteFile>(open_nameless_file(file->path()), file->path());
  std::vector<char> chunk(kChunkBytes);
  while (const std::size_t count = file->read(0, chunk)) copy->append({chunk.data(), count});
  copy->measure();
  return copy;
}

ByteFile::ByteFile(int descriptor, std::string path)
    : descriptor_(descriptor), path_(std::move(path)) {
  start_ = static_cast<std::uint64_t>(std::max<off_t>(0, ::lseek(descriptor_, 0, SEEK_CUR)));
  measure();
}

ByteFile::~ByteFile() {
  ::close(descriptor_);
}

void ByteFile::measure() {
  struct stat status = {};
  if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return;
  size_ = std::max(static_cast<std::uint64_t>(status.st_size), start_) - start_;
}

std::size_t ByteFile::read(std::uint64_t position, std::span<char> out) const {
  for (;;) {
    const ssize_t count =
        size_ ? ::pread(descriptor_, out.data(), out.size(), static_cast<off_t>(start_ + position))
              : ::read(descriptor_, out.data(), out.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno == EAGAIN) {  // the parent process left the pipe non-blocking
      pollfd wait{descriptor_, POLLIN, 0};
      ::poll(&wait, 1, -1);
    } else if (errno != EINTR) {
      fail_with_errno(path_, "read it");
    }
  }
}

std::shared_ptr<const char> ByteFile::map() const {
  if (!size_ || start_ != 0) return nullptr;
  void* bytes = ::mmap(nullptr, *size_, PROT_READ, MAP_PRIVATE, descriptor_, 0);
  if (bytes == MAP_FAILED) return nullptr;
  return {static_cast<const char*>(bytes), [bytes, size = *size_](auto) { ::munmap(bytes, size); }};
}

void ByteFile::append(std::span<const char> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail_with_errno(path_, "write a temporary copy");
    if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
}

Stream stream_of(std::shared_ptr<const ByteFile> file) {
  return std::make_unique<FileStream>(std::move(file));
}

}  // namespace leantwin::io
