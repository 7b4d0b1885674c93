#include "kernel/term/print.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "kernel/term/numeral.h"
#include "kernel/term/traverse.h"
#include "kernel/term/utf8.h"

namespace leantwin {
namespace {

constexpr std::string_view kElision = "⋯";
constexpr unsigned kMaxPrintDepth = 48;
constexpr std::size_t kMaxAtomBytes = 160;

std::string shortened(std::string text) {
  if (text.size() <= kMaxAtomBytes) return text;
  text.resize(character_start(text, kMaxAtomBytes));
  return text.append(kElision);
}

// Writes subterms down to a depth, and gives up once the text is too long.
class MessagePrinter {
 public:
  MessagePrinter(std::span<const Name> binders, std::size_t size)
      : outer_(binders), max_size_(size) {}

  [[nodiscard]] bool fits() const { return out_.size() <= max_size_; }
  std::string take() { return std::move(out_); }

  void level(Level value, bool atomic, unsigned depth) {
    if (!fits()) return;
    std::uint64_t offset = 0;
    for (; value.kind() == LevelKind::succ; value = value.pred()) ++offset;
    if (value.kind() == LevelKind::zero) {
      out_ += std::to_string(offset);
      return;
    }
    const bool binary = value.kind() == LevelKind::max || value.kind() == LevelKind::imax;
    parenthesised(atomic && (binary || offset > 0), [&] {
      if (!binary) {
        out_ += (value.kind() == LevelKind::mvar ? "?" : "") + shortened(to_string(value.name()));
      } else if (depth == 0) {
        out_ += kElision;
      } else {
        out_ += value.kind() == LevelKind::max ? "max " : "imax ";
        level(value.lhs(), true, depth - 1);
        out_ += ' ';
        level(value.rhs(), true, depth - 1);
      }
      if (offset > 0) out_ += " + " + std::to_string(offset);
    });
  }

  enum class Place : std::uint8_t { anywhere, left_of_arrow, argument };

  void term(Expr value, Place place, unsigned depth) {
    if (!fits()) return;
    while (value.is(ExprKind::mdata)) value = value.subject();
    if (leaf(value, place)) return;
    if (depth == 0) {
      out_ += kElision;
    } else if (value.is(ExprKind::proj)) {
      term(value.subject(), Place::argument, depth - 1);
      out_ += '.' + std::to_string(std::uint64_t{value.index()} + 1);
    } else if (value.is(ExprKind::app)) {
      parenthesised(place == Place::argument, [&] { application(spine_of(value), depth - 1); });
    } else {
      parenthesised(place != Place::anywhere, [&] { binding(value, depth - 1); });
    }
  }

 private:
  template <class Write>
  void parenthesised(bool needed, Write write) {
    if (needed) out_ += '(';
    write();
    if (needed) out_ += ')';
  }

  bool leaf(Expr value, Place place) {
    switch (value.kind()) {
      case ExprKind::bvar:
        out_ += variable(value.index());
        return true;
      case ExprKind::mvar:
        out_ += '?';
        [[fallthrough]];
      case ExprKind::fvar:
        out_ += free_name(value.name());
        return true;
      case ExprKind::sort:
        sort(value.level(), place);
        return true;
      case ExprKind::constant:
        constant(value);
        return true;
      case ExprKind::nat:
        out_ += value.limbs().size() <= 8
                    ? nat_value(value).get_str()
                    : fmt::format("‹a numeral of {} words›", value.limbs().size());
        return true;
      case ExprKind::string:
        out_ += '"' + shortened(printable(value.text().substr(0, 2 * kMaxAtomBytes))) + '"';
        return true;
      default:
        return false;
    }
  }

  void sort(Level value, Place place) {
    if (value.kind() == LevelKind::zero) {
      out_ += "Prop";
    } else if (value.kind() == LevelKind::succ && value.pred().kind() == LevelKind::zero) {
      out_ += "Type";
    } else {
      parenthesised(place == Place::argument, [&] {
        const bool is_type = value.kind() == LevelKind::succ;
        out_ += is_type ? "Type " : "Sort ";
        level(is_type ? value.pred() : value, true, kMaxPrintDepth);
      });
    }
  }

  void constant(Expr value) {
    out_ += shortened(to_string(value.name()));
    const char* separator = ".{";
    for (const Level item : value.levels()) {
      if (!fits()) break;
      out_ += std::exchange(separator, ", ");
      level(item, false, kMaxPrintDepth);
    }
    if (!value.levels().empty()) out_ += '}';
  }

  [[nodiscard]] std::string variable(std::size_t index) const {
    if (index < bound_.size()) return bound_[bound_.size() - 1 - index];
    const std::size_t outer = index - bound_.size();
    if (outer >= outer_.size()) return '#' + std::to_string(index);
    return base_name(outer_[outer_.size() - 1 - outer]);
  }

  // Without the macro scopes that Lean appends to a hygienic name.
  static std::string base_name(Name name) {
    std::string text = name.is_anonymous() ? "x" : to_string(name);
    text.resize(std::min(text.size(), text.find("._@")));
    return shortened(std::move(text));
  }

  // The number that ends a free variable's name tells it from its namesakes.
  static std::string free_name(Name name) {
    if (!name.is_number()) return base_name(name);
    return base_name(name.prefix()) + '.' + std::to_string(name.number());
  }

  void application(const Spine& spine, unsigned depth) {
    term(spine.head, Place::argument, depth);
    for (const Expr arg : spine.args) {
      if (!fits()) break;
      out_ += ' ';
      term(arg, Place::argument, depth);
    }
  }

  void binding(Expr value, unsigned depth) {
    std::string name = base_name(value.name());
    while (std::find(bound_.begin(), bound_.end(), name) != bound_.end()) name += '\'';
    if (value.is(ExprKind::pi) && (value.body().loose_mask() & 1U) == 0) {
      term(value.domain(), Place::left_of_arrow, depth);
      out_ += " → ";
      name.clear();
    } else if (value.is(ExprKind::let)) {
      out_ += "let " + name + " : ";
      term(value.domain(), Place::anywhere, depth);
      out_ += " := ";
      term(value.let_value(), Place::anywhere, depth);
      out_ += "; ";
    } else {
      out_ += (value.is(ExprKind::pi) ? "∀ (" : "fun (") + name + " : ";
      term(value.domain(), Place::anywhere, depth);
      out_ += value.is(ExprKind::pi) ? "), " : ") => ";
    }
    bound_.push_back(std::move(name));
    term(value.body(), Place::anywhere, depth);
    bound_.pop_back();
  }

  std::span<const Name> outer_;
  std::size_t max_size_;
  std::vector<std::string> bound_;
  std::string out_;
};

}  // namespace

std::string to_string(Expr term, std::span<const Name> binders, std::size_t size) {
  for (unsigned depth = kMaxPrintDepth;; depth = depth * 2 / 3) {
    MessagePrinter printer(binders, size);
    printer.term(term, MessagePrinter::Place::anywhere, depth);
    if (printer.fits()) return printer.take();
    if (depth == 1) return printer.take().append(kElision);
  }
}

std::string to_string(Level level) {
  MessagePrinter printer({}, kReadableSize);
  printer.level(level, false, kMaxPrintDepth);
  return printer.fits() ? printer.take() : printer.take().append(kElision);
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view before = text;
    const std::optional<char32_t> point = take_code_point(text);
    if (!point) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
      text.remove_prefix(1);
    } else if (is_control(*point)) {
      result += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(*point));
    } else {
      result += before.substr(0, before.size() - text.size());
    }
  }
  return result;
}

}  // namespace leantwin
