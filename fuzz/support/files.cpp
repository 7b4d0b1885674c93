#include "fuzz/support/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "fuzz/support/descriptor.h"
#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

std::string with_links_followed(const std::string& path) {
  std::string resolved(PATH_MAX, '\0');
  return ::realpath(path.c_str(), resolved.data()) == nullptr ? path : resolved.c_str();
}

// Commands name their input as an unquoted $IN, so the path must be one plain word.
std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && folder[0] == '/' && shell_quoted(folder) == folder ? folder : "/tmp";
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  struct stat existing{};
  const bool exists = ::stat(path_.c_str(), &existing) == 0;
  if (path_ == "-") {
    descriptor_ = ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    target_ = with_links_followed(path_);
    const std::string folder = target_.substr(0, target_.rfind('/') + 1);
    unsigned attempt = 0;
    do {
      draft_ = fmt::format("{}.leantwin-draft-{}-{}", folder, ::getpid(), attempt++);
      descriptor_ = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (exists && descriptor_ >= 0) ::fchmod(descriptor_, existing.st_mode & ACCESSPERMS);
  }
  if (descriptor_ < 0) throw_errno("cannot write " + path_);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (!write_fully(descriptor_, bytes)) throw_errno("cannot write " + path_);
}

void OutputFile::commit() {
  if (::close(std::exchange(descriptor_, -1)) != 0 ||
      (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0)) {
    throw_errno("cannot write " + path_);
  }
  draft_.clear();
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

TemporaryFile::TemporaryFile(std::string_view extension)
    : path_(fmt::format("{}/leantwin-XXXXXX{}", temporary_folder(), extension)) {
  descriptor_ = ::mkostemps(path_.data(), static_cast<int>(extension.size()), O_CLOEXEC);
  if (descriptor_ < 0) throw_errno("cannot write in " + temporary_folder());
}

TemporaryFile::~TemporaryFile() {
  ::close(descriptor_);
  ::unlink(path_.c_str());
}

void TemporaryFile::write(std::string_view bytes) {
  if (!write_fully(descriptor_, bytes)) throw_errno("cannot write " + path_);
}

}  // namespace leantwin::fuzz
