#include "kernel/io/twin/term_writer.h"

#include <algorithm>
#include <utility>

#include "kernel/io/twin/defaults.h"
#include "kernel/io/twin/spelling.h"
#include "kernel/term/numeral.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::twin {
namespace {

constexpr std::size_t kLineWidth = 96;
constexpr std::size_t kIndentStep = 2;
constexpr std::size_t kDeepestIndent = 24;  // or the text would grow with the square of the depth
constexpr std::size_t kLongestVariable = 64;

Use use_of_binder(Expr term) {
  return (term.body().loose_mask() & 1U) == 0 ? Use::unused : Use::possible;
}

// Whether `(a b : T)` can stand for both.
bool join_in_group(const Binder& first, const Binder& second) {
  if (first.info != second.info) return false;
  if (first.domain.is_closed()) return first.domain == second.domain;
  return first.domain.is(ExprKind::bvar) && second.domain.is(ExprKind::bvar) &&
         second.domain.index() == std::uint64_t{first.domain.index()} + 1;
}

}  // namespace

UsedBinder binder_of(Expr term) {
  return {{term.kind(), term.name(), term.domain(), term.binder_info()}, use_of_binder(term)};
}

TermWriter::TermWriter(TermStore& terms, Sharing& sharing, const TwinOptions& options)
    : sharing_(sharing), options_(options), namer_(terms, options) {}

// Layout

void TermWriter::put(std::string_view text) {
  if (const std::size_t last = text.rfind('\n'); last != std::string_view::npos) {
    line_start_ = text_.size() + last + 1;
  }
  text_ += text;
}

void TermWriter::put(Name name) {
  text_ += spell_name(name, options_.notation);
}

void TermWriter::put(std::string_view unicode, std::string_view ascii) {
  text_ += options_.notation == Notation::unicode ? unicode : ascii;
}

void TermWriter::gap(std::size_t width, std::size_t indent) {
  indent = std::min(indent, kDeepestIndent);
  const std::size_t column = text_.size() - line_start_;
  if (column + width < kLineWidth || column <= indent + 2 * kIndentStep) {
    text_ += ' ';
  } else {
    put("\n");
    text_.append(indent, ' ');
  }
}

void TermWriter::spaced_term(Expr subject, std::size_t indent) {
  gap(sharing_.width(subject), indent);
  term(subject, Place::anything, indent + kIndentStep);
}

// Sharing

void TermWriter::share_within(Expr subject) {
  if (!searched_.insert(subject).second) return;
  for_each_child(subject, [&](Expr child, std::uint32_t) { deep([&] { share_within(child); }); });
  if (!subject.is_closed() || !sharing_.is_labelled(subject)) return;
  const std::string label = "$" + std::to_string(++labels_);
  put("share " + label + " := ");
  unlabelled(subject, kIndentStep);
  put("\n");
  term_labels_.emplace(subject, label);
}

void TermWriter::labelled(Expr subject, std::size_t indent) {
  if (const auto known = term_labels_.find(subject); known != term_labels_.end()) {
    return put(known->second);
  }
  put("(" + (term_labels_[subject] = "%" + std::to_string(++labels_)) + " := ");
  unlabelled(subject, indent);
  put(")");
}

// Terms

bool TermWriter::fits(Expr subject, Place place) {
  switch (subject.kind()) {
    case ExprKind::lam:
    case ExprKind::pi:
    case ExprKind::let:
      return place == Place::anything;
    case ExprKind::app:
    case ExprKind::fvar:
    case ExprKind::mdata:
      return place <= Place::application;
    case ExprKind::sort: {
      const Level level = subject.level();
      const bool is_type = level.kind() == LevelKind::succ && level.pred() == Level();
      return place <= Place::application || level == Level() ||
             (is_type && place == Place::argument);
    }
    default:
      return true;
  }
}

void TermWriter::term(Expr subject, Place place, std::size_t indent) {
  deep([&] {
    if (sharing_.is_labelled(subject)) return labelled(subject, indent);
    if (fits(subject, place)) return unlabelled(subject, indent);
    put("(");
    unlabelled(subject, indent);
    put(")");
  });
}

void TermWriter::unlabelled(Expr subject, std::size_t indent) {
  switch (subject.kind()) {
    case ExprKind::bvar:
      return variable(subject.index());
    case ExprKind::fvar:
    case ExprKind::mvar:
      put(subject.is(ExprKind::fvar) ? "#fvar " : "?");
      return put(subject.name());
    case ExprKind::sort:
      return sort(subject.level());
    case ExprKind::constant:
      return constant(subject);
    case ExprKind::app:
      return application(subject, indent);
    case ExprKind::lam:
    case ExprKind::pi:
    case ExprKind::let:
      return binder_chain(subject, indent);
    case ExprKind::nat:
      return put(nat_value(subject).get_str());
    case ExprKind::string:
      return put(spell_string(subject.text(), options_.notation));
    case ExprKind::mdata:
      put("#mdata ");
      if (!subject.name().is_anonymous()) {
        put("[");
        put(subject.name());
        put("] ");
      }
      return term(subject.subject(), Place::argument, indent);
    case ExprKind::proj:
      term(subject.subject(), Place::head, indent);
      put(".(");
      put(subject.name());
      return put("." + std::to_string(std::uint64_t{subject.index()} + 1) + ")");
  }
}

void TermWriter::application(Expr subject, std::size_t indent) {
  std::vector<Expr> args;
  do {
    args.push_back(subject.arg());
    subject = subject.fn();
  } while (subject.is(ExprKind::app) && !sharing_.is_labelled(subject));
  term(subject, Place::head, indent);
  for (auto at = args.rbegin(); at != args.rend(); ++at) {
    gap(sharing_.width(*at), indent);
    term(*at, Place::argument, indent + kIndentStep);
  }
}

void TermWriter::variable(std::uint32_t index) {
  const Scope& scope = namer_.scope();
  if (index < scope.depth() && scope.index_of(scope.name_at(index)) == index) {
    const std::string spelled = spell_name(scope.name_at(index), options_.notation);
    if (spelled.size() <= kLongestVariable) return put(spelled);
  }
  put("#" + std::to_string(index));
}

void TermWriter::constant(Expr subject) {
  const Name name = subject.name();
  if (name.is_anonymous() || namer_.scope().index_of(name)) put("@");
  put(name);
  if (subject.levels().empty()) return;
  std::string_view separator = ".{";
  for (const Level argument : subject.levels()) {
    put(std::exchange(separator, ", "));
    level(argument, Place::anything);
  }
  put("}");
}

// Binders

bool TermWriter::is_arrow(Expr subject) const {
  return subject.is(ExprKind::pi) && subject.binder_info() == BinderInfo::plain &&
         use_of_binder(subject) == Use::unused &&
         (options_.binder_names == BinderNames::readable || subject.name().is(kArrowBinder));
}

// Each step writes some binders and returns the body, so their number costs no stack.
void TermWriter::binder_chain(Expr subject, std::size_t indent) {
  const std::size_t depth = namer_.scope().depth();
  for (;;) {
    if (subject.is(ExprKind::let)) {
      subject = let(subject, indent);
    } else {
      subject = is_arrow(subject) ? arrow(subject, indent) : quantifier(subject, indent);
    }
    if (fits(subject, Place::application) || sharing_.is_labelled(subject)) break;
    gap(is_arrow(subject) || subject.is(ExprKind::let) ? sharing_.width(subject.domain()) + 4
                                                       : sharing_.width(subject),
        indent);
  }
  spaced_term(subject, indent);
  namer_.leave_to(depth);
}

Expr TermWriter::arrow(Expr subject, std::size_t indent) {
  term(subject.domain(), Place::application, indent + kIndentStep);
  put(" →", " ->");
  namer_.enter_arrow();
  return subject.body();
}

Expr TermWriter::quantifier(Expr subject, std::size_t indent) {
  const ExprKind kind = subject.kind();
  std::vector<UsedBinder> binders;
  do {
    binders.push_back(binder_of(subject));
    subject = subject.body();
  } while (subject.is(kind) && !is_arrow(subject) && !sharing_.is_labelled(subject));
  kind == ExprKind::lam ? put("fun") : put("∀", "forall");
  spaced_binders(binders, indent + kIndentStep);
  put(kind == ExprKind::lam ? " =>" : ",");
  return subject;
}

Expr TermWriter::let(Expr subject, std::size_t indent) {
  const std::size_t depth = namer_.scope().depth();
  put(subject.let_nondep() ? "have " : "let ");
  put(namer_.enter(subject.name(), use_of_binder(subject)));
  namer_.leave_to(depth);
  put(" :");
  spaced_term(subject.domain(), indent + kIndentStep);
  put(" :=");
  spaced_term(subject.let_value(), indent + kIndentStep);
  put(";");
  namer_.enter(subject.name(), use_of_binder(subject));
  return subject.body();
}

void TermWriter::spaced_binders(std::span<const UsedBinder> binders, std::size_t indent) {
  while (!binders.empty()) {
    std::size_t size = 1;
    while (size < binders.size() && join_in_group(binders[size - 1].binder, binders[size].binder)) {
      ++size;
    }
    gap(sharing_.width(binders.front().binder.domain) + 8, indent);
    group(binders.first(size), indent + kIndentStep);
    binders = binders.subspan(size);
  }
}

// The names stand before the domain but are not in scope there, so they are entered twice.
void TermWriter::group(std::span<const UsedBinder> binders, std::size_t indent) {
  constexpr std::string_view kBrackets[][4] = {
      {"(", "(", ")", ")"}, {"{", "{", "}", "}"}, {"⦃", "{{", "⦄", "}}"}, {"[", "[", "]", "]"}};
  const auto& brackets = kBrackets[static_cast<std::size_t>(binders.front().binder.info)];
  const std::size_t depth = namer_.scope().depth();
  put(brackets[0], brackets[1]);
  for (const auto& [binder, use] : binders) {
    if (namer_.scope().depth() > depth) gap(4, indent);
    put(namer_.enter(binder.name, use));
  }
  namer_.leave_to(depth);
  put(" : ");
  term(binders.front().binder.domain, Place::anything, indent);
  put(brackets[2], brackets[3]);
  for (const auto& [binder, use] : binders) namer_.enter(binder.name, use);
}

// Levels

void TermWriter::sort(Level subject) {
  if (subject == Level()) return put("Prop");
  const bool is_type = subject.kind() == LevelKind::succ;
  if (is_type && subject.pred() == Level()) return put("Type");
  put(is_type ? "Type " : "Sort ");
  level(is_type ? subject.pred() : subject, Place::argument);
}

void TermWriter::level(Level subject, Place place) {
  const auto [base, amount] = sharing_.split(subject);
  if (base == Level()) return put(std::to_string(amount));
  if (amount == 0) return level_base(base, place);
  if (place != Place::anything) put("(");
  level_base(base, Place::argument);
  put("+" + std::to_string(amount));
  if (place != Place::anything) put(")");
}

void TermWriter::level_base(Level subject, Place place) {
  if (const auto known = level_labels_.find(subject); known != level_labels_.end()) {
    return put(known->second);
  }
  const bool is_labelled = sharing_.is_labelled(subject);
  const bool is_operation = subject.kind() == LevelKind::max || subject.kind() == LevelKind::imax;
  const bool enclosed = is_labelled || (is_operation && place != Place::anything);
  if (enclosed) put("(");
  if (is_labelled) put((level_labels_[subject] = "%" + std::to_string(++labels_)) + " := ");
  if (is_operation) {
    deep([&] { level_operation(subject); });
  } else if (subject.kind() == LevelKind::mvar) {
    put("?");
    put(subject.name());
  } else if (subject.name().is("max") || subject.name().is("imax")) {
    put("`" + std::string(subject.name().text()) + "`");
  } else {
    put(subject.name());
  }
  if (enclosed) put(")");
}

void TermWriter::level_operation(Level subject) {
  put(subject.kind() == LevelKind::max ? "max " : "imax ");
  level(subject.lhs(), Place::argument);
  put(" ");
  level(subject.rhs(), Place::argument);
}

}  // namespace leantwin::io::twin
