#include "kernel/io/ndjson/templates.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "kernel/io/ndjson/line_scanner.h"

namespace leantwin::io::ndjson {
namespace {

// Records that are few enough to be scanned and built in one step. Each private method reads the
// rest of one kind, whose opening has been matched.
class RareRecord {
 public:
  RareRecord(const char* line, ExportTables& tables)
      : in_(line, tables), tables_(tables), terms_(tables.terms()) {}

  [[gnu::noinline]] bool read() {
    if (in_.text(R"({"in":)")) return in_.read(index_) && name();
    if (in_.text(R"({"const":)")) return constant();
    if (in_.text(R"({"thm":)")) return theorem();
    if (in_.text(R"({"def":)")) return definition();
    if (!in_.field(R"({"ie":)", index_)) return false;
    return in_.text(R"(,"letE":)") ? let() : in_.text(R"(,"proj":)") && projection();
  }

 private:
  bool let() {
    Name name;
    Expr type;
    Expr value;
    Expr body;
    bool nondep = false;
    return in_.field(R"({"body":)", body) && in_.field(R"(,"name":)", name) &&
           in_.field(R"(,"nondep":)", nondep) && in_.field(R"(,"type":)", type) &&
           in_.field(R"(,"value":)", value) && in_.text("}") && in_.end() &&
           tables_.define(index_, terms_.let(name, type, value, body, nondep));
  }

  bool projection() {
    Name structure;
    std::uint32_t field = 0;
    Expr subject;
    return in_.field(R"({"idx":)", field) && in_.field(R"(,"struct":)", subject) &&
           in_.field(R"(,"typeName":)", structure) && in_.text("}") && in_.end() &&
           tables_.define(index_, terms_.proj(structure, field, subject));
  }

  bool constant() {
    Name name;
    std::vector<Level> levels;
    return in_.field(R"({"name":)", name) && in_.field(R"(,"us":)", levels) &&
           in_.field(R"(},"ie":)", index_) && in_.end() &&
           tables_.define(index_, terms_.constant(name, terms_.levels(levels)));
  }

  bool name() {
    Name prefix;
    if (in_.text(R"(,"str":)")) {
      std::string_view component;
      return in_.field(R"({"pre":)", prefix) && in_.field(R"(,"str":)", component) &&
             in_.text("}") && in_.end() && tables_.define(index_, terms_.name(prefix, component));
    }
    std::uint64_t component = 0;
    return in_.field(R"(,"num":{"i":)", component) && in_.field(R"(,"pre":)", prefix) &&
           in_.text("}") && in_.end() && tables_.define(index_, terms_.numbered(prefix, component));
  }

  bool theorem() {
    Definition result{.kind = DefinitionKind::theorem};
    return in_.field(R"({"all":)", result.all.emplace()) && levels_and_name(result.signature) &&
           finish(result);
  }

  bool definition() {
    Definition result;
    return in_.field(R"({"all":)", result.all.emplace()) &&
           in_.field(R"(,"hints":)", result.hints) && levels_and_name(result.signature) &&
           in_.text(R"(,"safety":"safe")") && finish(result);
  }

  bool levels_and_name(Signature& signature) {
    return in_.field(R"(,"levelParams":)", signature.level_params) &&
           in_.field(R"(,"name":)", signature.name);
  }

  bool finish(Definition& result) {
    const bool matches = in_.field(R"(,"type":)", result.signature.type) &&
                         in_.field(R"(,"value":)", result.value) && in_.text("}") && in_.end();
    if (matches) tables_.declare(std::move(result));
    return matches;
  }

  LineScanner in_;
  ExportTables& tables_;
  TermStore& terms_;
  std::uint64_t index_ = 0;
};

// A line that has been scanned, and not yet built. Applications and binders are 19 records in 20.
struct ScannedLine {
  enum class Kind : std::uint8_t { app, lam, pi, rare };

  const char* text;
  Kind kind;
  BinderInfo info;
  std::uint64_t index;
  std::uint64_t first;   // the function, or the domain
  std::uint64_t second;  // the argument, or the body
  std::uint64_t name;
};

[[gnu::always_inline]] inline bool scan_binder(LineScanner& in, ScannedLine& line) {
  return in.field(R"({"binderInfo":)", line.info) && in.field(R"(,"body":)", line.second) &&
         in.field(R"(,"name":)", line.name) && in.field(R"(,"type":)", line.first) && in.text("}");
}

[[gnu::always_inline]] inline bool scan_common(LineScanner& in, ScannedLine& line) {
  if (in.text(R"({"app":{"arg":)")) [[likely]] {
    line.kind = ScannedLine::Kind::app;
    return in.read(line.second) && in.field(R"(,"fn":)", line.first) &&
           in.field(R"(},"ie":)", line.index) && in.end();
  }
  if (in.text(R"({"forallE":)")) {
    line.kind = ScannedLine::Kind::pi;
    return scan_binder(in, line) && in.field(R"(,"ie":)", line.index) && in.end();
  }
  line.kind = ScannedLine::Kind::lam;
  return in.field(R"({"ie":)", line.index) && in.text(R"(,"lam":)") && scan_binder(in, line) &&
         in.end();
}

// Returns the next line.
[[gnu::always_inline]] inline const char* scan_line(const char* text, const char* end,
                                                    const ExportTables& tables, ScannedLine& line) {
  line.text = text;
  if (LineScanner in(text, tables); scan_common(in, line)) [[likely]] {
    tables.prefetch_entry(line.first);
    tables.prefetch_entry(line.second);
    return in.position();
  }
  line.kind = ScannedLine::Kind::rare;
  line.first = line.second = 0;
  return static_cast<const char*>(std::memchr(text, '\n', static_cast<std::size_t>(end - text))) +
         1;
}

[[gnu::always_inline]] inline bool build_line(const ScannedLine& line, ExportTables& tables) {
  if (line.kind == ScannedLine::Kind::rare) [[unlikely]]
    return RareRecord(line.text, tables).read();
  Expr first;
  Expr second;
  if (!tables.find(line.first, first) || !tables.find(line.second, second)) return false;
  if (line.kind == ScannedLine::Kind::app) [[likely]]
    return tables.define(line.index, tables.terms().app(first, second));
  const ExprKind kind = line.kind == ScannedLine::Kind::lam ? ExprKind::lam : ExprKind::pi;
  Name name;
  return tables.find(line.name, name) &&
         tables.define(line.index, tables.terms().binder(kind, name, first, second, line.info));
}

}  // namespace

// A subterm may lie anywhere in the library, and reaching it takes two loads, the second of which
// waits for the first. So lines are scanned in batches, both loads are asked for ahead, and the
// cache misses pass while later lines are scanned.
LinesRead read_by_template(std::string_view lines, ExportTables& tables) {
  constexpr std::size_t kLargestBatch = 256;
  constexpr std::size_t kLinesPerMiss = 16;
  std::array<ScannedLine, kLargestBatch> batch;  // NOLINT(*-member-init): written before it is read
  const char* const end = lines.data() + lines.size();
  LinesRead read;
  // Batches start small, so that little is scanned in vain where no line fits a template.
  for (std::size_t size = 1; read.bytes < lines.size(); size = std::min(size * 4, kLargestBatch)) {
    const char* next = lines.data() + read.bytes;
    std::size_t count = 0;
    for (; count < size && next != end; ++count) {
      next = scan_line(next, end, tables, batch[count]);
      if (count < kLinesPerMiss) continue;
      tables.prefetch_term(batch[count - kLinesPerMiss].first);
      tables.prefetch_term(batch[count - kLinesPerMiss].second);
    }
    for (std::size_t at = 0; at < count; ++at) {
      if (build_line(batch[at], tables)) continue;
      return {static_cast<std::size_t>(batch[at].text - lines.data()), read.lines + at};
    }
    read = {static_cast<std::size_t>(next - lines.data()), read.lines + count};
  }
  return read;
}

}  // namespace leantwin::io::ndjson
