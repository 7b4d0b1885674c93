#include "tools/cli/terminal.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <utility>
#include <vector>

#include "fuzz/support/text.h"
#include "kernel/term/print.h"
#include "kernel/term/utf8.h"

namespace leantwin::cli {
namespace {

constexpr std::chrono::milliseconds kRedrawInterval(100);

bool status_is_drawn = false;

bool is_capable_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return ::isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

bool has_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  return (refusal == nullptr || *refusal == '\0') && is_capable_terminal(STDOUT_FILENO);
}

void put_text(std::FILE* stream, std::string_view text) {
  if (!text.empty()) std::fwrite(text.data(), 1, text.size(), stream);
}

void clear_status() {
  if (std::exchange(status_is_drawn, false)) put_text(stderr, "\r\x1b[K");
}

std::string without_middle(std::string_view word) {
  constexpr std::size_t kLongestWord = 400;
  constexpr std::size_t kKeptAtEachEnd = 60;
  if (word.size() <= kLongestWord) return std::string(word);
  return fmt::format("{}⋯{}", word.substr(0, character_start(word, kKeptAtEachEnd)),
                     word.substr(character_start(word, word.size() - kKeptAtEachEnd)));
}

std::size_t terminal_columns() {
  winsize window{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
}

}  // namespace

std::string styled(Style style, std::string_view text) {
  static const bool coloured = has_colour();
  constexpr std::array<std::string_view, 5> kCodes{"32", "1;31", "33", "1", "2"};
  if (!coloured) return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", kCodes.at(static_cast<std::size_t>(style)), text);
}

std::string abridged(std::string_view text) {
  const std::string whole = printable(text);
  std::vector<std::string> words;
  for (const std::string_view word : fuzz::split(whole, ' ')) words.push_back(without_middle(word));
  return fuzz::joined(words, " ");
}

void print_line(std::string_view line) {
  clear_status();
  put_text(stdout, line);
  put_text(stdout, "\n");
}

void print_error(std::string_view message) {
  clear_status();
  std::fflush(stdout);
  // A message may have several lines, such as a line of the file and a caret.
  std::string text = "leantwin: ";
  for (const std::string_view line : fuzz::split(message, '\n')) text += abridged(line) + '\n';
  put_text(stderr, text);
}

fuzz::JsonObject json_for(std::string_view command) {
  return fuzz::JsonObject().add("schema", 1).add("command", command);
}

void print_json(const fuzz::JsonObject& object) {
  print_line(fuzz::Json(object).text());
}

StatusLine::StatusLine()
    : enabled_(is_capable_terminal(STDERR_FILENO)),
      next_(std::chrono::steady_clock::now() + 2 * kRedrawInterval) {}

StatusLine::~StatusLine() {
  clear_status();
}

void StatusLine::show(std::string_view text, std::optional<double> done) {
  if (!enabled_) return;
  next_ = std::chrono::steady_clock::now() + kRedrawInterval;
  std::string whole;
  if (done) {
    constexpr std::size_t kBarWidth = 20;
    const double share = std::clamp(*done, 0.0, 1.0);
    const std::string filled(static_cast<std::size_t>(share * kBarWidth), '#');
    whole = fmt::format("[{:.<{}}] {:3.0f}% ", filled, kBarWidth, share * 100);
  }
  whole += text;
  // A line that wraps cannot be redrawn.
  std::string line;
  std::string_view rest = whole;
  for (std::size_t room = terminal_columns() - 1; room > 0 && !rest.empty(); --room) {
    line += take_character(rest).bytes;
  }
  std::fflush(stdout);
  put_text(stderr, "\r" + line + "\x1b[K");
  status_is_drawn = true;
}

}  // namespace leantwin::cli
