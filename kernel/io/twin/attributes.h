#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "kernel/io/twin/lexer.h"
#include "kernel/term/declaration.h"

namespace leantwin::io::twin {

// What stands before a declaration's keyword: `@[key value, ...]`, then `unsafe` or `partial`.
// Each query uses its entry up, so that `finish` can refuse those that do not apply.
class Attributes {
 public:
  Attributes(TermStore& terms, Lexer& lexer);

  [[nodiscard]] bool empty() const { return entries_.empty(); }

  std::optional<std::uint32_t> count(std::string_view key);
  std::optional<bool> flag(std::string_view key);
  std::optional<Name> name(std::string_view key);
  std::optional<std::vector<Name>> names(std::string_view key);
  std::optional<Hints> hints();
  bool modifier(std::string_view keyword) { return take(keyword).has_value(); }

  void finish(std::string_view subject) const;

 private:
  struct Entry {
    Token key;
    Token value{};
    std::vector<Name> list{};  // if the value is `[`
  };

  void read_entry();
  std::optional<Entry> take(std::string_view key);
  void require(bool holds, const Entry& entry, std::string_view wanted) const;

  TermStore* terms_;
  Lexer* lexer_;
  std::vector<Entry> entries_;
};

}  // namespace leantwin::io::twin
