#include "kernel/io/twin/term_parser.h"

#include <fmt/format.h>

#include "kernel/io/twin/defaults.h"
#include "kernel/term/numeral.h"
#include "kernel/term/stack.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::twin {
namespace {

// Beyond one node for each byte of the text.
constexpr std::size_t kExpansionLimit = std::size_t{1} << 22U;

}  // namespace

TermParser::TermParser(TermStore& terms, Interner& interner, Lexer& lexer,
                       const InputLimits& limits)
    : terms_(terms),
      interner_(interner),
      lexer_(lexer),
      limits_(limits),
      nodes_left_(kExpansionLimit + lexer.size()) {}

void TermParser::spend(std::size_t nodes, std::size_t offset) {
  if (nodes > nodes_left_) {
    lexer_.fail(offset,
                fmt::format("level offsets, binder groups and parameters expand to over {} nodes",
                            kExpansionLimit + lexer_.size()),
                InputError::Kind::unsupported);
  }
  nodes_left_ -= nodes;
}

// Labels

template <class Item>
void TermParser::define(Labels<Item>& labels, const Token& label, Item item) {
  if (!labels.emplace(label.text, item).second) {
    lexer_.fail(label.offset, "this label is already defined");
  }
}

template <class Item>
Item TermParser::look_up(const Labels<Item>& labels) {
  const auto found = labels.find(lexer_.peek().text);
  if (found == labels.end()) lexer_.fail(lexer_.peek().offset, "this label is not yet defined");
  lexer_.take();
  return found->second;
}

// What stands in parentheses, with or without `%label :=` before it.
template <class Item, class Parse>
Item TermParser::maybe_labelled(Labels<Item>& labels, Parse parse) {
  Token label;
  if (lexer_.at(TokenKind::inline_label)) {
    Lexer ahead = lexer_;
    if (const Token first = ahead.take(); ahead.accept(":=")) {
      label = first;
      lexer_ = ahead;
    }
  }
  const Item item = parse();
  lexer_.expect(")");
  if (label.kind == TokenKind::inline_label) define(labels, label, item);
  return item;
}

void TermParser::share() {
  const Token label = lexer_.take(TokenKind::closed_label, "a label such as `$1`");
  lexer_.expect(":=");
  define(term_labels_, label, term());
}

// Binders

bool TermParser::at_typed_names(Lexer ahead) const {
  if (!ahead.at(TokenKind::name)) return false;
  while (ahead.at(TokenKind::name)) ahead.take();
  return ahead.at(":");
}

bool TermParser::at_binder() const {
  if (!lexer_.at("(")) return lexer_.at("{") || lexer_.at("[") || lexer_.at("⦃");
  Lexer ahead = lexer_;
  ahead.take();
  return at_typed_names(ahead);
}

void TermParser::group(BinderInfo info, std::vector<Binder>& binders) {
  const std::size_t offset = lexer_.peek().offset;
  std::vector<Name> names{lexer_.take_name(terms_)};
  while (lexer_.at(TokenKind::name)) names.push_back(lexer_.take_name(terms_));
  if (!lexer_.accept(":")) lexer_.fail_expected("`:` and the binder's type");
  Expr domain = term();
  for (std::size_t at = 0; at < names.size(); ++at) {
    if (at > 0 && !domain.is_closed()) {
      const std::size_t before = terms_.bytes();
      domain = interner_.whole(lift(terms_, domain, 1));
      spend((terms_.bytes() - before) / sizeof(detail::ExprNode), offset);
    }
    binders.push_back({.name = names[at], .domain = domain, .info = info});
    scope_.enter(names[at]);
  }
}

void TermParser::bracketed_group(std::vector<Binder>& binders) {
  const Token open = lexer_.take();
  if (open.is("(")) {
    group(BinderInfo::plain, binders);
    lexer_.expect(")");
  } else if (open.is("[")) {
    group(BinderInfo::instance, binders);
    lexer_.expect("]");
  } else if (open.is("⦃")) {
    group(BinderInfo::strict_implicit, binders);
    lexer_.expect("⦄");
  } else {
    const bool strict = lexer_.accept("{");
    group(strict ? BinderInfo::strict_implicit : BinderInfo::implicit, binders);
    lexer_.expect("}");
    if (strict) lexer_.expect("}");
  }
}

std::vector<Binder> TermParser::telescope() {
  std::vector<Binder> binders;
  while (lexer_.at("(") || at_binder()) bracketed_group(binders);
  return binders;
}

void TermParser::enter_again(std::span<const Binder> binders) {
  spend(binders.size(), lexer_.peek().offset);
  for (const Binder& binder : binders) scope_.enter(binder.name);
}

Expr TermParser::bind(ExprKind kind, std::span<const Binder> binders, Expr body) {
  for (auto at = binders.rbegin(); at != binders.rend(); ++at) {
    body = interner_.node(terms_.binder(kind, at->name, at->domain, body, at->info));
  }
  return body;
}

void TermParser::open_quantifier(ExprKind kind, std::string_view separator,
                                 std::vector<Pending>& pending) {
  std::vector<Binder> binders = telescope();
  if (binders.empty()) group(BinderInfo::plain, binders);
  lexer_.expect(separator);
  for (Binder& binder : binders) {
    binder.kind = kind;
    pending.push_back({binder});
  }
}

void TermParser::open_let(std::vector<Pending>& pending) {
  const bool nondep = lexer_.take().is("have");
  const Name name = lexer_.take_name(terms_);
  lexer_.expect(":");
  const Expr type = term();
  lexer_.expect(":=");
  const Expr value = term();
  lexer_.expect(";");
  pending.push_back({{ExprKind::let, name, type}, value, nondep});
  scope_.enter(name);
}

bool TermParser::open_prefix(std::vector<Pending>& pending) {
  if (lexer_.accept("fun")) {
    open_quantifier(ExprKind::lam, "=>", pending);
  } else if (lexer_.accept("forall")) {
    open_quantifier(ExprKind::pi, ",", pending);
  } else if (lexer_.at("let") || lexer_.at("have")) {
    open_let(pending);
  } else if (at_binder()) {
    open_quantifier(ExprKind::pi, "->", pending);
  } else {
    return false;
  }
  return true;
}

Expr TermParser::close(const std::vector<Pending>& pending, Expr body) {
  for (auto at = pending.rbegin(); at != pending.rend(); ++at) {
    const Binder& binder = at->binder;
    body = binder.kind == ExprKind::let
               ? interner_.node(
                     terms_.let(binder.name, binder.domain, at->let_value, body, at->nondep))
               : bind(binder.kind, {&binder, 1}, body);
  }
  scope_.leave_to(scope_.depth() - pending.size());
  return body;
}

// Terms

// Binders reach to the right, so a loop reads any number of them without recursion.
Expr TermParser::term() {
  return deep([&] {
    std::vector<Pending> pending;
    for (;;) {
      if (open_prefix(pending)) continue;
      const Expr last = application();
      if (!lexer_.accept("->")) return close(pending, last);
      pending.push_back({{ExprKind::pi, terms_.name(kArrowBinder), last}});
      scope_.enter(Name());
    }
  });
}

Expr TermParser::application() {
  Expr result = head();
  while (at_argument()) result = interner_.node(terms_.app(result, argument()));
  return lexer_.at("fun") ? interner_.node(terms_.app(result, term())) : result;
}

Expr TermParser::head() {
  if (lexer_.accept("Sort")) return interner_.node(terms_.sort(level_atom()));
  if (lexer_.accept("Type")) {
    return interner_.node(terms_.sort(terms_.succ(at_level() ? level_atom() : Level())));
  }
  if (lexer_.accept("#fvar")) return interner_.node(terms_.fvar(lexer_.take_name(terms_)));
  if (!lexer_.accept("#mdata")) return argument();
  Name data;
  if (lexer_.accept("[")) {
    data = lexer_.take_name(terms_);
    lexer_.expect("]");
  }
  return interner_.node(terms_.mdata(argument(), data));
}

bool TermParser::at_argument() const {
  if (!lexer_.at(TokenKind::symbol)) return !lexer_.at(TokenKind::end);
  return lexer_.at("(") || lexer_.at("Prop") || lexer_.at("Type") || lexer_.at("Sort") ||
         lexer_.at("@") || lexer_.at("?");
}

Expr TermParser::argument() {
  Expr result = atom();
  while (lexer_.accept(".(")) result = projection(result);
  return result;
}

Expr TermParser::atom() {
  switch (lexer_.peek().kind) {
    case TokenKind::name:
      return named();
    case TokenKind::number:
      return numeral();
    case TokenKind::string:
      return interner_.node(terms_.string(lexer_.string_value(lexer_.take())));
    case TokenKind::index:
      return interner_.node(terms_.bvar(lexer_.count_value(lexer_.take())));
    case TokenKind::closed_label:
    case TokenKind::inline_label:
      return look_up(term_labels_);
    default:
      break;
  }
  if (lexer_.accept("(")) return maybe_labelled(term_labels_, [&] { return term(); });
  if (lexer_.accept("Prop")) return interner_.node(terms_.sort(Level()));
  if (lexer_.accept("Type")) return interner_.node(terms_.sort(terms_.succ(Level())));
  if (lexer_.accept("@")) return constant(lexer_.take_name(terms_));
  if (lexer_.accept("?")) return interner_.node(terms_.mvar(lexer_.take_name(terms_)));
  lexer_.fail_expected(lexer_.at("Sort") ? "parentheses around a sort that is an argument"
                                         : "a term");
}

Expr TermParser::named() {
  if (lexer_.peek().text == "_") {
    lexer_.fail(lexer_.peek().offset, "nothing is inferred: write the term in place of `_`");
  }
  const Name name = lexer_.take_name(terms_);
  const std::optional<std::size_t> index = scope_.index_of(name);
  if (!index || lexer_.at(".{")) return constant(name);
  return interner_.node(terms_.bvar(static_cast<std::uint32_t>(*index)));
}

Expr TermParser::constant(Name name) {
  std::vector<Level> levels;
  if (lexer_.accept(".{")) {
    do {
      levels.push_back(level());
    } while (lexer_.accept(","));
    lexer_.expect("}");
  }
  return interner_.node(terms_.constant(name, terms_.levels(levels)));
}

Expr TermParser::numeral() {
  const Token token = lexer_.take();
  if (token.text.size() > limits_.numeral_digits) {
    lexer_.fail(token.offset, numeral_limit_message(limits_), InputError::Kind::unsupported);
  }
  const bool is_hex = token.text.starts_with("0x");
  const mpz_class value(std::string(token.text.substr(is_hex ? 2 : 0)), is_hex ? 16 : 10);
  return interner_.node(nat_literal(terms_, value));
}

Expr TermParser::projection(Expr subject) {
  const std::size_t offset = lexer_.peek().offset;
  const Name field = lexer_.take_name(terms_);
  if (!field.is_number() || field.number() - 1 > UINT32_MAX) {
    lexer_.fail(offset, "expected a structure and a field from 1 to 2^32, as in `p.(Prod.1)`");
  }
  lexer_.expect(")");
  return interner_.node(
      terms_.proj(field.prefix(), static_cast<std::uint32_t>(field.number() - 1), subject));
}

// Levels

Level TermParser::level() {
  Level result = deep([&] { return level_operands(); });
  while (lexer_.accept("+")) result = raised(result);
  return result;
}

Level TermParser::level_operands() {
  const std::string_view word = lexer_.peek().text;
  if (word != "max" && word != "imax") return level_atom();
  lexer_.take();
  std::vector<Level> operands{level_atom(), level_atom()};
  while (at_level()) operands.push_back(level_atom());
  Level result = operands.back();
  for (auto at = operands.rbegin() + 1; at != operands.rend(); ++at) {
    result = word == "max" ? terms_.max(*at, result) : terms_.imax(*at, result);
  }
  return result;
}

bool TermParser::at_level() const {
  return lexer_.at(TokenKind::name) || lexer_.at(TokenKind::number) ||
         lexer_.at(TokenKind::inline_label) || lexer_.at("(") || lexer_.at("?");
}

Level TermParser::level_atom() {
  if (!at_level()) lexer_.fail_expected("a level");
  if (lexer_.peek().text == "max" || lexer_.peek().text == "imax") {
    lexer_.fail_expected("parentheses around this level");
  }
  if (lexer_.at(TokenKind::number)) return raised(Level());
  if (lexer_.at(TokenKind::inline_label)) return look_up(level_labels_);
  if (lexer_.accept("(")) return maybe_labelled(level_labels_, [&] { return level(); });
  if (lexer_.accept("?")) return terms_.level_mvar(lexer_.take_name(terms_));
  return terms_.param(lexer_.take_name(terms_));
}

Level TermParser::raised(Level base) {
  const Token token = lexer_.take(TokenKind::number, "a number");
  const std::size_t offset = lexer_.count_value(token);
  std::vector<Level>& ladder = successors_[base];
  if (ladder.empty()) ladder.push_back(base);
  if (offset >= ladder.size()) spend(offset + 1 - ladder.size(), token.offset);
  while (offset >= ladder.size()) ladder.push_back(terms_.succ(ladder.back()));
  return ladder[offset];
}

}  // namespace leantwin::io::twin
