#include "kernel/io/ndjson/templates.h"

#include <array>
#include <bit>
#include <cstring>
#include <limits>
#include <vector>

#include "kernel/io/stream/text.h"

namespace leantwin::io::ndjson {
namespace {

static_assert(std::endian::native == std::endian::little);

// Each method matches a piece of a line and moves past it, or returns false. None matches an LF but
// `end`, so a scan never leaves its line by more than the buffer's padding.
class LineScanner {
 public:
  LineScanner(const char* at, const ExportTables& tables) : at_(at), tables_(tables) {}

  [[nodiscard]] const char* position() const { return at_; }

  template <std::size_t Size>
  [[gnu::always_inline]] bool text(const char (&expected)[Size]) {  // NOLINT(*-avoid-c-arrays)
    if (std::memcmp(at_, expected, Size - 1) != 0) return false;
    at_ += Size - 1;
    return true;
  }
  [[gnu::always_inline]] bool end() { return text("}\n"); }

  // Up to 16 digits. The next piece then fails to match a longer number.
  [[gnu::always_inline]] bool read(std::uint64_t& number) {
    const char first = *at_;
    const unsigned length = digits(number);
    if (length == 0 || (first == '0' && length > 1)) return false;
    if (length == kWordBytes) [[unlikely]] {
      constexpr std::array<std::uint32_t, kWordBytes + 1> kPowers{
          1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
      std::uint64_t low = 0;
      const unsigned more = digits(low);
      number = number * kPowers[more] + low;
    }
    return true;
  }

  bool read(std::uint32_t& count) {
    std::uint64_t number = 0;
    if (!read(number) || number > std::numeric_limits<std::uint32_t>::max()) return false;
    count = static_cast<std::uint32_t>(number);
    return true;
  }

  bool read(bool& flag) {
    flag = text("true");
    return flag || text("false");
  }

  [[gnu::always_inline]] bool read(BinderInfo& info) {
    const auto is = [&](BinderInfo found) {
      info = found;
      return true;
    };
    return (text(R"("default")") && is(BinderInfo::plain)) ||
           (text(R"("implicit")") && is(BinderInfo::implicit)) ||
           (text(R"("instImplicit")") && is(BinderInfo::instance)) ||
           (text(R"("strictImplicit")") && is(BinderInfo::strict_implicit));
  }

  bool read(Hints& hints) {
    if (text(R"({"regular":)")) return read(hints.height) && text("}");
    hints.kind = text(R"("abbrev")") ? Hints::Kind::abbrev : Hints::Kind::opaque;
    return hints.kind == Hints::Kind::abbrev || text(R"("opaque")");
  }

  // A string with no escapes.
  bool read(std::string_view& string) {
    if (!text("\"")) return false;
    const char* begin = at_;
    unsigned bits = 0;
    for (; *at_ != '"'; ++at_) {
      const auto byte = static_cast<unsigned char>(*at_);
      if (byte < ' ' || byte == '\\') return false;
      bits |= byte;
    }
    string = {begin, at_++};
    return bits < 0x80 || utf8_prefix(string) == string.size();
  }

  // A reference to a name, a level or a term.
  template <class Item>
  [[gnu::always_inline]] bool read(Item& item) {
    std::uint64_t index = 0;
    return read(index) && tables_.find(index, item);
  }

  template <class Item>
  bool read(std::vector<Item>& items) {
    if (!text("[")) return false;
    if (text("]")) return true;
    do {
      if (!read(items.emplace_back())) return false;
    } while (text(","));
    return text("]");
  }

  template <std::size_t Size, class Value>
  [[gnu::always_inline]] bool field(const char (&before)[Size],  // NOLINT(*-avoid-c-arrays)
                                    Value& value) {
    return text(before) && read(value);
  }

 private:
  static constexpr unsigned kWordBytes = 8;

  // Reads up to eight digits at once, and returns how many.
  [[gnu::always_inline]] unsigned digits(std::uint64_t& value) {
    constexpr std::uint64_t kEach = 0x0101010101010101;
    std::uint64_t word = 0;
    std::memcpy(&word, at_, kWordBytes);
    word ^= kEach * '0';
    const std::uint64_t others = ((word + kEach * (0x80 - 10)) | word) & kEach * 0x80;
    const unsigned length = static_cast<unsigned>(std::countr_zero(others)) / 8;
    if (length == 0) return 0;
    at_ += length;
    // Pad with leading zeros, then join neighbours: digits to pairs, to fours, to eight.
    word <<= 8 * (kWordBytes - length);
    word = (word * (10 * 0x100 + 1)) >> 8U & 0x00FF00FF00FF00FF;
    word = (word * (100 * 0x10000 + 1)) >> 16U & 0x0000FFFF0000FFFF;
    value = (word * (10'000 * 0x100000000 + 1)) >> 32U;
    return length;
  }

  const char* at_;
  const ExportTables& tables_;
};

// Each method reads the rest of one kind of record, whose opening has been matched.
class RecordTemplates {
 public:
  RecordTemplates(const char* line, ExportTables& tables)
      : in_(line, tables), tables_(tables), terms_(tables.terms()) {}

  [[nodiscard]] const char* position() const { return in_.position(); }

  // Five records in six. It is apart from the others so that its loop stays in registers.
  [[gnu::always_inline]] bool application() {
    Expr fn;
    Expr arg;
    return in_.field(R"({"app":{"arg":)", arg) && in_.field(R"(,"fn":)", fn) &&
           in_.field(R"(},"ie":)", index_) && in_.end() &&
           tables_.define(index_, terms_.app(fn, arg));
  }

  bool other_record() {
    if (in_.text(R"({"ie":)")) return in_.read(index_) && indexed_term();
    if (in_.text(R"({"forallE":)")) return pi();
    if (in_.text(R"({"in":)")) return in_.read(index_) && name();
    if (in_.text(R"({"const":)")) return constant();
    if (in_.text(R"({"thm":)")) return theorem();
    if (in_.text(R"({"def":)")) return definition();
    return false;
  }

 private:
  struct Binder {
    BinderInfo info = BinderInfo::plain;
    Name name;
    Expr domain;
    Expr body;
  };

  bool read(Binder& binder) {
    return in_.field(R"({"binderInfo":)", binder.info) && in_.field(R"(,"body":)", binder.body) &&
           in_.field(R"(,"name":)", binder.name) && in_.field(R"(,"type":)", binder.domain) &&
           in_.text("}");
  }
  bool define(ExprKind kind, const Binder& binder) {
    return tables_.define(
        index_, terms_.binder(kind, binder.name, binder.domain, binder.body, binder.info));
  }

  bool indexed_term() {
    if (in_.text(R"(,"lam":)")) return lambda();
    if (in_.text(R"(,"letE":)")) return let();
    return in_.text(R"(,"proj":)") && projection();
  }

  bool lambda() {
    Binder binder;
    return read(binder) && in_.end() && define(ExprKind::lam, binder);
  }

  bool pi() {
    Binder binder;
    return read(binder) && in_.field(R"(,"ie":)", index_) && in_.end() &&
           define(ExprKind::pi, binder);
  }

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
    if (matches) tables_.declarations().emplace_back(std::move(result));
    return matches;
  }

  LineScanner in_;
  ExportTables& tables_;
  TermStore& terms_;
  std::uint64_t index_ = 0;
};

// The next line, or null.
[[gnu::noinline]] const char* read_other_record(const char* line, ExportTables& tables) {
  RecordTemplates record(line, tables);
  return record.other_record() ? record.position() : nullptr;
}

}  // namespace

LinesRead read_by_template(std::string_view lines, ExportTables& tables) {
  const char* line = lines.data();
  const char* const end = line + lines.size();
  std::uint64_t count = 0;
  for (bool declared = false; line != end && !declared; ++count) {
    if (RecordTemplates record(line, tables); record.application()) [[likely]] {
      line = record.position();
    } else if (const char* next = read_other_record(line, tables)) {
      line = next;
      declared = !tables.declarations().empty();
    } else {
      break;
    }
  }
  return {static_cast<std::size_t>(line - lines.data()), count};
}

}  // namespace leantwin::io::ndjson
