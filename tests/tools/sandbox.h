// Runs shell commands in a folder of their own, with the program under test as `leantwin`.
#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "fuzz/support/text.h"

namespace leantwin::cli {

struct Ran {
  int status;
  std::string out;
  std::string err;
};

inline std::ostream& operator<<(std::ostream& stream, const Ran& ran) {
  return stream << "status " << ran.status << "\n" << ran.out << ran.err;
}

inline testing::AssertionResult has_text(const std::string& text, std::string_view part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no `" << part << "` in:\n" << text;
}

class Sandbox : public testing::Test {
 protected:
  void SetUp() override {
    folder_ = std::filesystem::temp_directory_path() / "leantwin-test-XXXXXX";
    ASSERT_NE(::mkdtemp(folder_.data()), nullptr);
  }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  void write(const std::string& name, std::string_view text) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    std::ofstream(path(name)) << text;
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(path(name)).rdbuf();
    return text.str();
  }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }

  // For every later command.
  void set_variable(const std::string& name, const std::string& value) {
    exports_ += "export " + name + "=" + fuzz::shell_quoted(value) + "; ";
  }

  // $SOURCE is the source tree, and $SHARED the folder of real Lean data.
  [[nodiscard]] Ran sh(const std::string& command) const {
    const std::string script =
        "cd " + fuzz::shell_quoted(folder_) + "; PATH=" +
        fuzz::shell_quoted(std::filesystem::path(LEANTWIN_BINARY).parent_path().native()) +
        ":$PATH; SOURCE=" + fuzz::shell_quoted(LEANTWIN_SOURCE_DIR) +
        "; SHARED=$SOURCE/../shared/lean; " + exports_ + "(" + command +
        "\n) </dev/null >.out 2>.err";
    const int status = std::system(script.c_str());
    return {WEXITSTATUS(status), read(".out"), read(".err")};
  }

  // Expects a status, and each of `parts` on standard output or error.
  void expect(const std::string& command, int status,
              std::initializer_list<std::string_view> parts = {}) const {
    const Ran ran = sh(command);
    EXPECT_EQ(ran.status, status) << command << "\n" << ran;
    for (const std::string_view part : parts) {
      EXPECT_TRUE(has_text(ran.out + ran.err, part)) << command;
    }
  }

  static bool has_shared_data() {
    return std::filesystem::exists(LEANTWIN_SOURCE_DIR "/../shared/lean/cases");
  }

 private:
  std::string folder_;
  std::string exports_;
};

}  // namespace leantwin::cli
