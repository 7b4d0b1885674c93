#include "kernel/io/twin/declaration_parser.h"

#include <algorithm>

#include "kernel/io/twin/defaults.h"
#include "kernel/io/twin/spelling.h"

namespace leantwin::io::twin {
namespace {

template <class Kind, std::size_t Size>
std::optional<Kind> kind_spelled(const std::array<std::string_view, Size>& words,
                                 std::string_view word) {
  const auto found = std::find(words.begin(), words.end(), word);
  if (found == words.end()) return std::nullopt;
  return static_cast<Kind>(found - words.begin());
}

}  // namespace

DeclarationParser::DeclarationParser(Session& session, Lexer& lexer)
    : terms_(session.terms),
      heights_(session.heights),
      lexer_(lexer),
      parser_(session.terms, session.interner, lexer, session.limits) {}

Attributes& DeclarationParser::attributes() {
  if (!attributes_) attributes_.emplace(terms_, lexer_);
  return *attributes_;
}

Attributes DeclarationParser::take_attributes() {
  Attributes taken = std::move(attributes());
  attributes_.reset();
  return taken;
}

std::optional<Declaration> DeclarationParser::next() {
  while (attributes().empty() && lexer_.accept("share")) {
    attributes_.reset();
    parser_.share();
  }
  if (attributes().empty() && lexer_.at(TokenKind::end)) return std::nullopt;
  if (lexer_.at("inductive")) return block();
  if (lexer_.at("mutual")) return mutual_block();
  if (lexer_.at("quot")) return quot_record();
  if (lexer_.at("abbrev")) return definition(DefinitionKind::definition);
  if (const auto kind = kind_spelled<DefinitionKind>(kDefinitionWords, lexer_.peek().text)) {
    return definition(*kind);
  }
  if (lexer_.at("import") || lexer_.at("#expect") || lexer_.at("#leantwin") || lexer_.at("#twin")) {
    lexer_.fail(lexer_.peek().offset, "this must come before the first declaration");
  }
  lexer_.fail_expected("a declaration");
}

std::vector<Name> DeclarationParser::level_params() {
  std::vector<Name> names;
  if (!lexer_.accept(".{")) return names;
  do {
    names.push_back(lexer_.take_name(terms_));
  } while (lexer_.accept(","));
  lexer_.expect("}");
  return names;
}

Signature DeclarationParser::signature() {
  Signature result{lexer_.take_name(terms_), level_params(), {}};
  const std::vector<Binder> binders = parser_.telescope();
  lexer_.expect(":");
  result.type = parser_.bind(ExprKind::pi, binders, parser_.term());
  parser_.leave_all();
  return result;
}

Definition DeclarationParser::definition(DefinitionKind kind) {
  Attributes given = take_attributes();
  const Token keyword = lexer_.take();
  Definition result{.kind = kind};
  if (given.modifier("unsafe")) result.safety = Safety::unsafe;
  if (given.modifier("partial")) result.safety = Safety::partial;
  result.all = given.names("all");
  const std::optional<Hints> hints = keyword.is("def") ? given.hints() : std::nullopt;
  given.finish("`" + std::string(keyword.text) + "`");

  if (kind == DefinitionKind::example) ++examples_;
  const bool unnamed = kind == DefinitionKind::example && !lexer_.at(TokenKind::name);
  result.signature.name = unnamed ? terms_.name(example_name(examples_)) : lexer_.take_name(terms_);
  result.signature.level_params = level_params();
  const std::vector<Binder> binders = parser_.telescope();
  lexer_.expect(":");
  result.signature.type = parser_.bind(ExprKind::pi, binders, parser_.term());
  if (kind != DefinitionKind::axiom) {
    lexer_.expect(":=");
    result.value = parser_.bind(ExprKind::lam, binders, parser_.term());
  }
  parser_.leave_all();

  if (keyword.is("abbrev")) result.hints = {Hints::Kind::abbrev};
  if (keyword.is("def")) result.hints = hints ? *hints : heights_.hints_for(result.value);
  return result;
}

QuotRecord DeclarationParser::quot_record() {
  take_attributes().finish("a quotient record");
  lexer_.take();
  const auto kind = kind_spelled<QuotKind>(kQuotWords, lexer_.peek().text);
  if (!kind) lexer_.fail_expected("`type`, `ctor`, `lift` or `ind`");
  lexer_.take();
  return {*kind, signature()};
}

InductiveBlock DeclarationParser::block() {
  InductiveBlock result;
  inductive_type(result);
  while (block_member(result)) {
  }
  return result;
}

InductiveBlock DeclarationParser::mutual_block() {
  take_attributes().finish("`mutual`");
  lexer_.take();
  InductiveBlock result;
  for (;;) {
    if (block_member(result)) continue;
    if (!lexer_.at("inductive")) break;
    inductive_type(result);
  }
  if (!lexer_.at("end")) lexer_.fail_expected("`inductive` or `end`");
  take_attributes().finish("`end`");
  lexer_.take();
  return result;
}

bool DeclarationParser::block_member(InductiveBlock& block) {
  const bool bare = attributes().empty();
  if (bare && lexer_.at("|") && !block.types.empty()) {
    short_constructor(block);
  } else if (lexer_.at("constructor")) {
    full_constructor(block);
  } else if (lexer_.at("recursor")) {
    recursor(block);
  } else if (bare && !block.recursors && lexer_.accept("no_recursors")) {
    attributes_.reset();
    block.recursors.emplace();
  } else {
    return false;
  }
  return true;
}

void DeclarationParser::inductive_type(InductiveBlock& block) {
  Attributes given = take_attributes();
  lexer_.take();
  InductiveType type{.signature = {lexer_.take_name(terms_), level_params(), {}}};
  std::vector<Binder> params = parser_.telescope();
  lexer_.expect(":");
  type.signature.type = parser_.bind(ExprKind::pi, params, parser_.term());
  parser_.leave_all();
  lexer_.accept("where");

  std::optional<std::vector<Name>> constructors = given.names("ctors");
  const bool lists_constructors = constructors.has_value();
  if (constructors) type.constructors = std::move(*constructors);
  type.num_params = given.count("numParams").value_or(static_cast<std::uint32_t>(params.size()));
  type.is_unsafe = given.modifier("unsafe");
  type.all = given.names("all");
  type.num_indices = given.count("numIndices");
  type.num_nested = given.count("numNested");
  type.is_recursive = given.flag("isRec");
  type.is_reflexive = given.flag("isReflexive");
  type.features = {given.flag("isImpredicative"), given.flag("isK"), given.flag("hasProjections"),
                   given.flag("hasEta"), given.flag("hasLargeElim")};
  given.finish("an inductive type");
  block.types.push_back(std::move(type));

  for (Binder& param : params) param.info = as_constructor_param(param.info);
  owner_ = {std::move(params), lists_constructors};
}

void DeclarationParser::short_constructor(InductiveBlock& block) {
  attributes_.reset();
  lexer_.take();
  Attributes given = take_attributes();
  const InductiveType& type = block.types.back();
  const Token last = lexer_.take(TokenKind::name, "a constructor's name");
  parser_.enter_again(owner_.params);
  const std::vector<Binder> fields = parser_.telescope();
  lexer_.expect(":");
  const Expr rest = parser_.bind(ExprKind::pi, fields, parser_.term());
  parser_.leave_all();
  add_constructor(block,
                  {lexer_.name_value(terms_, last, type.signature.name),
                   type.signature.level_params, parser_.bind(ExprKind::pi, owner_.params, rest)},
                  std::move(given), type.is_unsafe);
}

void DeclarationParser::full_constructor(InductiveBlock& block) {
  Attributes given = take_attributes();
  lexer_.take();
  const bool is_unsafe = given.modifier("unsafe");
  add_constructor(block, signature(), std::move(given), is_unsafe);
}

void DeclarationParser::add_constructor(InductiveBlock& block, Signature signature,
                                        Attributes given, bool is_unsafe) {
  if (!block.types.empty() && !owner_.lists_constructors) {
    block.types.back().constructors.push_back(signature.name);
  }
  block.constructors.push_back({std::move(signature), is_unsafe, given.name("induct"),
                                given.count("cidx"), given.count("numParams"),
                                given.count("numFields")});
  given.finish("a constructor");
}

void DeclarationParser::recursor(InductiveBlock& block) {
  Attributes given = take_attributes();
  lexer_.take();
  Recursor result{.signature = signature()};
  if (std::optional<std::vector<Name>> all = given.names("all")) {
    result.all = std::move(*all);
  } else {
    parser_.spend(block.types.size(), lexer_.peek().offset);
    for (const InductiveType& type : block.types) result.all.push_back(type.signature.name);
  }
  const RecursorCounts usual = usual_counts(block);
  result.num_params = given.count("numParams").value_or(usual.params);
  result.num_indices = given.count("numIndices").value_or(0);
  result.num_motives = given.count("numMotives").value_or(usual.motives);
  result.num_minors = given.count("numMinors").value_or(usual.minors);
  result.k = given.flag("k").value_or(false);
  result.is_unsafe = given.modifier("unsafe");
  given.finish("a recursor");

  while (lexer_.accept("rule")) {
    const Name constructor = lexer_.take_name(terms_);
    const Token fields = lexer_.take(TokenKind::number, "the rule's number of fields");
    lexer_.expect(":=");
    result.rules.push_back({constructor, lexer_.count_value(fields), parser_.term()});
  }
  if (!block.recursors) block.recursors.emplace();
  block.recursors->push_back(std::move(result));
}

}  // namespace leantwin::io::twin
