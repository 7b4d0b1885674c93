#include "kernel/io/ndjson/reader.h"

#include <string>

#include "kernel/io/ndjson/json.h"
#include "kernel/io/ndjson/line_buffer.h"
#include "kernel/io/ndjson/records.h"
#include "kernel/io/ndjson/templates.h"

namespace leantwin::io::ndjson {
namespace {

std::string_view without_blanks(std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \t");
  if (first == std::string_view::npos) return {};
  return line.substr(first, line.find_last_not_of(" \t") - first + 1);
}

// Braces opened less braces closed, outside strings.
std::ptrdiff_t brace_balance(std::string_view line) {
  std::ptrdiff_t balance = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"') in_string = !in_string;
    if (in_string && line[at] == '\\') ++at;
    if (!in_string && line[at] == '{') ++balance;
    if (!in_string && line[at] == '}') --balance;
  }
  return balance;
}

class NdjsonSource final : public DeclarationSource {
 public:
  NdjsonSource(TermStore& terms, Stream text, const InputLimits& limits, Parsing parsing)
      : buffer_(std::move(text), limits.line_bytes),
        tables_(terms),
        records_(tables_, limits),
        parsing_(parsing) {}

  std::optional<Declaration> next() override {
    std::deque<Declaration>& ready = tables_.declarations();
    while (ready.empty()) {
      const std::string_view lines = buffer_.lines();
      if (lines.empty()) {
        check_end();
        return std::nullopt;
      }
      if (!read_fast(lines)) read_general();
    }
    std::optional<Declaration> declaration = std::move(ready.front());
    ready.pop_front();
    return declaration;
  }

  [[nodiscard]] std::optional<double> progress() const override { return buffer_.progress(); }

 private:
  bool read_fast(std::string_view lines) {
    if (parsing_ == Parsing::general_only || !records_.has_header()) return false;
    const LinesRead read = read_by_template(lines, tables_);
    buffer_.advance(read.bytes, read.lines);
    return read.lines > 0;
  }

  void read_general() {
    std::string_view text = buffer_.take_line();
    const std::uint64_t line = buffer_.lines_read();
    if (without_blanks(text).empty()) return;
    if (without_blanks(text) == "{") text = gather_indented_record(line);
    try {
      records_.read(parser_.parse(text));
    } catch (const RecordError& error) {
      if (buffer_.ended_mid_line() && brace_balance(text) > 0) fail_inside_record(line);
      buffer_.fail(line, error.kind(), error.what());
    }
  }

  // `jq` without -c spreads each record over lines, the first of which is a lone brace.
  std::string_view gather_indented_record(std::uint64_t first_line) {
    gathered_ = "{";
    for (std::ptrdiff_t open = 1; open > 0;) {
      if (buffer_.lines().empty()) fail_inside_record(first_line);
      const std::string_view line = buffer_.take_line();
      open += brace_balance(line);
      gathered_ += '\n';
      gathered_ += line;
      buffer_.check_length(first_line, gathered_.size());
    }
    return gathered_;
  }

  [[noreturn]] void fail_inside_record(std::uint64_t line) const {
    buffer_.fail(line, InputError::Kind::malformed, "the file is cut short inside this record");
  }

  // An exporter writes a term only for the declaration that follows it.
  void check_end() const {
    if (!records_.has_header()) buffer_.fail(1, InputError::Kind::malformed, "the file is empty");
    if (!tables_.awaits_declaration()) return;
    buffer_.fail(buffer_.lines_read(), InputError::Kind::malformed,
                 "the file is cut short: no declaration follows its last names and terms");
  }

  LineBuffer buffer_;
  ExportTables tables_;
  RecordReader records_;
  JsonParser parser_;
  Parsing parsing_;
  std::string gathered_;
};

}  // namespace

std::unique_ptr<DeclarationSource> open_export(TermStore& terms, Stream text,
                                               const InputLimits& limits, Parsing parsing) {
  return std::make_unique<NdjsonSource>(terms, std::move(text), limits, parsing);
}

}  // namespace leantwin::io::ndjson
