#include "fuzz/inputs/header.h"

#include <algorithm>
#include <cctype>
#include <string>

namespace leantwin::fuzz {
namespace {

class HeaderScanner {
 public:
  explicit HeaderScanner(std::string_view source) : rest_(source) {}

  // A keyword or a name. It is empty at anything else, and at a name that no file can have.
  std::filesystem::path word() {
    skip_space();
    std::filesystem::path path;
    do {
      const std::string_view part = component();
      if (part.empty() || part == ".." || part.find('/') != std::string_view::npos) return {};
      path /= part;
    } while (take("."));
    return path;
  }

 private:
  bool take(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  std::string_view take_up_to(std::size_t end) {
    const std::string_view taken = rest_.substr(0, end);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_space() {
    for (std::size_t depth = 0; !rest_.empty();) {
      if (take("/-")) {
        ++depth;
      } else if (depth > 0 && take("-/")) {
        --depth;
      } else if (depth == 0 && take("--")) {
        take_up_to(rest_.find('\n'));
      } else if (depth > 0 || std::isspace(static_cast<unsigned char>(rest_.front())) != 0) {
        rest_.remove_prefix(1);
      } else {
        return;
      }
    }
  }

  std::string_view component() {
    if (take("«")) {
      const std::string_view quoted = take_up_to(rest_.find("»"));
      take("»");
      return quoted;
    }
    const auto* end = std::find_if_not(rest_.begin(), rest_.end(), [](unsigned char c) {
      return std::isalnum(c) != 0 || c >= 0x80 || c == '_' || c == '\'' || c == '!' || c == '?';
    });
    return take_up_to(static_cast<std::size_t>(end - rest_.begin()));
  }

  std::string_view rest_;
};

}  // namespace

std::vector<std::filesystem::path> imports_in(std::string_view source) {
  std::vector<std::filesystem::path> imports;
  HeaderScanner scanner(source);
  for (;;) {
    std::filesystem::path word = scanner.word();
    if (word == "module" || word == "prelude" || word == "public" || word == "meta") continue;
    if (word != "import") return imports;
    word = scanner.word();
    if (word == "all") word = scanner.word();
    if (!word.empty()) imports.push_back(word);
  }
}

}  // namespace leantwin::fuzz
