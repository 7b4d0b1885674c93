// Output files. Failures throw std::system_error, whose message names the file.
#pragma once

#include <string>
#include <string_view>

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
  std::string path_;
  std::string target_;  // the path with links followed
  std::string draft_;   // empty if it is written in place
  int descriptor_ = -1;
};

void write_file(const std::string& path, std::string_view bytes);

// A path in the temporary folder, for one file that is removed with this.
class TemporaryFile {
 public:
  explicit TemporaryFile(std::string_view extension);
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  void write(std::string_view bytes);
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  int descriptor_ = -1;
};

}  // namespace leantwin::fuzz
