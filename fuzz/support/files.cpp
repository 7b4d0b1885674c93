#include "fuzz/support/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <random>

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
  if (folder != nullptr && folder[0] == '/' && shell_quoted(folder) == folder) return folder;
  return ::access("/tmp", F_OK) == 0 ? "/tmp" : ".";  // a bare container has none
}

std::string folder_of(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

std::string random_word() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}", source(), source());
}

std::string partial_beside(const std::string& path) {
  return folder_of(path) + ".leantwin-draft-" + random_word();
}

std::string path_of_descriptor(int descriptor) {
  return fmt::format("/proc/self/fd/{}", descriptor);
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
    open_partial();
    if (exists && descriptor_ >= 0) ::fchmod(descriptor_, existing.st_mode & ACCESSPERMS);
  }
  if (descriptor_ < 0) throw_errno("cannot write " + path_);
}

// Where the system allows, it has no name until `commit`, so that a signal leaves nothing behind.
void OutputFile::open_partial() {
  descriptor_ = ::open((folder_of(target_) + ".").c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
  if (descriptor_ >= 0) {
    if (::access(path_of_descriptor(descriptor_).c_str(), F_OK) == 0) return;
    ::close(descriptor_);
  }
  partial_ = partial_beside(target_);
  descriptor_ = ::open(partial_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!partial_.empty()) ::unlink(partial_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (!write_fully(descriptor_, bytes)) throw_errno("cannot write " + path_);
}

void OutputFile::commit() {
  if (!target_.empty() && partial_.empty()) {
    partial_ = partial_beside(target_);  // a link cannot replace a file
    if (::linkat(AT_FDCWD, path_of_descriptor(descriptor_).c_str(), AT_FDCWD, partial_.c_str(),
                 AT_SYMLINK_FOLLOW) != 0) {
      throw_errno("cannot write " + path_);
    }
  }
  if (::close(std::exchange(descriptor_, -1)) != 0 ||
      (!partial_.empty() && std::rename(partial_.c_str(), target_.c_str()) != 0)) {
    throw_errno("cannot write " + path_);
  }
  partial_.clear();
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

std::string read_file(const std::string& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.number() < 0) throw_errno("cannot read " + path);
  std::string bytes;
  while (file.read_into(bytes)) {
  }
  return bytes;
}

void make_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw std::system_error(error, "cannot make the folder " + path);
}

std::string temporary_path(std::string_view extension) {
  return fmt::format("{}/leantwin-{}{}", temporary_folder(), random_word(), extension);
}

TemporaryFile::TemporaryFile(Path path)
    : path_(std::move(path.text)),
      descriptor_(::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600)) {
  if (descriptor_ < 0) throw_errno("cannot write in " + temporary_folder());
}

TemporaryFile::~TemporaryFile() {
  ::close(descriptor_);
  ::unlink(path_.c_str());
}

void TemporaryFile::write(std::string_view bytes) {
  if (!write_fully(descriptor_, bytes)) throw_errno("cannot write " + path_);
}

TemporaryFolder::TemporaryFolder() : path_(temporary_path({})) {
  if (::mkdir(path_.c_str(), S_IRWXU) != 0) throw_errno("cannot write in " + temporary_folder());
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace leantwin::fuzz
