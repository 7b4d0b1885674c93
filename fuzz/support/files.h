// Files. Failures throw std::system_error, whose message names the file.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace leantwin::fuzz {

// A file that appears whole at `commit`, or not at all. A device or a pipe is written in place, and
// `-` is standard output.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void commit();

 private:
  void open_partial();

  std::string path_;
  std::string target_;   // the path with links followed; empty if it is written in place
  std::string partial_;  // empty while the partial file has no name
  int descriptor_ = -1;
};

void write_file(const std::string& path, std::string_view bytes);

// Its bytes as they are, compressed or not.
std::string read_file(const std::string& path);

// With those above it. It may be there already.
void make_folder(const std::string& path);

// A random path in the temporary folder. It is one plain word for a shell.
std::string temporary_path(std::string_view extension);

// A new file that is removed with this.
class TemporaryFile {
 public:
  explicit TemporaryFile(std::string_view extension)
      : TemporaryFile(Path{temporary_path(extension)}) {}
  static TemporaryFile at(std::string path) { return TemporaryFile(Path{std::move(path)}); }
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  void write(std::string_view bytes);
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  struct Path {
    std::string text;
  };
  explicit TemporaryFile(Path path);

  std::string path_;
  int descriptor_;
};

// A new folder that is removed with this, and all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace leantwin::fuzz
