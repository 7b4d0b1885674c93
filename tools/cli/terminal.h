// What the commands print. Pass text from a file or a checker through `printable` first.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "fuzz/support/json.h"

namespace leantwin::cli {

enum class Style : std::uint8_t { good, bad, warning, strong, faint };

// For standard output: coloured if that is a terminal, unless NO_COLOR is set or TERM is dumb.
std::string styled(Style style, std::string_view text);

// For a diagnostic, since a file can make a name as long as it likes: each word of several hundred
// bytes loses its middle. The result is `printable`.
std::string abridged(std::string_view text);

// A line on standard output, or as "leantwin: ..." on standard error. Both clear the status line.
void print_line(std::string_view line = {});
void print_error(std::string_view message);

// The object that a command's JSON begins as: "schema" and "command".
fuzz::JsonObject json_for(std::string_view command);
void print_json(const fuzz::JsonObject& object);

// One line on standard error that is redrawn, if that is a terminal, and is gone with this.
class StatusLine {
 public:
  StatusLine();
  ~StatusLine();
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;

  // Whether it is time to call `show`: on a terminal, about ten times a second.
  [[nodiscard]] bool due() const { return enabled_ && std::chrono::steady_clock::now() >= next_; }

  // With a bar, if the share that is done is known.
  void show(std::string_view text, std::optional<double> done = {});

 private:
  bool enabled_;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace leantwin::cli
