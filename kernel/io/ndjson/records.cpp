#include "kernel/io/ndjson/records.h"

#include <fmt/core.h>

#include <algorithm>
#include <type_traits>

#include "kernel/io/ndjson/spelling.h"
#include "kernel/io/stream/text.h"
#include "kernel/term/numeral.h"

namespace leantwin::io::ndjson {
namespace {

template <class Item>
constexpr std::string_view kItemNoun = std::is_same_v<Item, Name>    ? "name"
                                       : std::is_same_v<Item, Level> ? "level"
                                                                     : "expression";

template <class Enum>
Enum read_enumerator(const Json& value, std::span<const std::string_view> spellings) {
  const auto found = std::find(spellings.begin(), spellings.end(), value.string());
  if (found == spellings.end()) value.fail("has the unknown value " + excerpt(value.string()));
  return static_cast<Enum>(found - spellings.begin());
}

Hints read_hints(const Json& value) {
  if (!value.is_string()) return {Hints::Kind::regular, value["regular"].count()};
  constexpr Spellings<2> kIsAbbrev{"opaque", "abbrev"};
  return {read_enumerator<bool>(value, kIsAbbrev) ? Hints::Kind::abbrev : Hints::Kind::opaque};
}

std::optional<bool> optional_flag(const Json& body, std::string_view key) {
  const std::optional<Json> value = body.find(key);
  return value ? std::optional(value->flag()) : std::nullopt;
}

// Exporters write the values of metadata in no fixed form, so its keys stand for it.
Name data_label(TermStore& terms, const Json& body) {
  Name label;
  if (const std::optional<Json> data = body.find("data")) {
    for (const Json& entry : data->members()) label = terms.name(label, entry.key());
  }
  return label;
}

[[noreturn]] void fail_unknown_record(const Json& body, std::string_view what) {
  body.fail(fmt::format("is no kind of {}", what));
}

}  // namespace

void RecordReader::read(const Json& record) {
  const std::vector<Json> members = record.members();
  if (const std::optional<Json> meta = record.find("meta"); meta && members.size() == 1) {
    read_header(*meta);
  } else if (!has_header()) {
    throw RecordError(R"(the export lacks its header, a first line {"meta":...})");
  } else if (members.size() == 1) {
    read_declarations(members[0]);
  } else if (members.size() != 2 ||
             !(read_indexed(members[0], members[1]) || read_indexed(members[1], members[0]))) {
    record.fail(R"(must have one kind, with "in", "il" or "ie" unless it is a declaration)");
  }
}

void RecordReader::read_header(const Json& meta) {
  if (has_header()) throw RecordError("a second header; exports cannot be joined end to end");
  const std::string_view version = meta["format"]["version"].string();
  const auto is = [&](std::string_view series) {
    return version.starts_with(series) &&
           (version.size() == series.size() || version[series.size()] == '.');
  };
  if (is("3.0")) version_ = Version::v3_0;
  if (is("3.1")) version_ = Version::v3_1;
  if (is("3.2")) version_ = Version::v3_2;
  if (has_header()) return;
  throw RecordError(
      fmt::format("export format {} is not supported; 3.0, 3.1 and 3.2 are", excerpt(version)),
      InputError::Kind::unsupported);
}

bool RecordReader::read_indexed(const Json& index, const Json& body) {
  if (index.key() == "ie") {
    define(index, read_term(body));
  } else if (index.key() == "in") {
    define(index, read_name(body));
  } else if (index.key() == "il") {
    define(index, read_level(body));
  } else {
    return false;
  }
  return true;
}

template <class Item>
void RecordReader::define(const Json& index, Item item) {
  if (tables_.define(index.number(), item)) return;
  throw RecordError(fmt::format("{} index {} is already defined", kItemNoun<Item>, index.number()));
}

template <class Item>
Item RecordReader::get(const Json& reference) const {
  Item item;
  if (tables_.find(reference.number(), item)) return item;
  reference.fail(fmt::format("refers to {} index {}, which no earlier line defines",
                             kItemNoun<Item>, reference.number()));
}

template <class Item>
std::vector<Item> RecordReader::get_all(const Json& references) const {
  std::vector<Item> items;
  for (const Json& reference : references.items()) items.push_back(get<Item>(reference));
  return items;
}

Name RecordReader::read_name(const Json& body) {
  if (body.key() != "str" && body.key() != "num") fail_unknown_record(body, "name");
  const Name prefix = get<Name>(body["pre"]);
  return body.key() == "str" ? terms_.name(prefix, body["str"].string())
                             : terms_.numbered(prefix, body["i"].number());
}

Level RecordReader::read_level(const Json& body) {
  const std::string_view kind = body.key();
  if (kind == "succ") return terms_.succ(get<Level>(body));
  if (kind == "param") return terms_.param(get<Name>(body));
  if (kind == "mvar") return terms_.level_mvar(get<Name>(body));
  if (kind != "max" && kind != "imax") fail_unknown_record(body, "level");
  const std::vector<Level> sides = get_all<Level>(body);
  if (sides.size() != 2) body.fail("must have two levels");
  return kind == "max" ? terms_.max(sides[0], sides[1]) : terms_.imax(sides[0], sides[1]);
}

Expr RecordReader::read_term(const Json& body) {
  const std::string_view kind = body.key();
  if (kind == "app") {
    const Expr fn = get<Expr>(body["fn"]);
    return terms_.app(fn, get<Expr>(body["arg"]));
  }
  if (kind == "lam" || kind == "forallE" || kind == "letE") return read_binder(body);
  if (kind == "const") {
    const Name name = get<Name>(body["name"]);
    return terms_.constant(name, terms_.levels(get_all<Level>(body["us"])));
  }
  if (kind == "proj") {
    const Name structure = get<Name>(body["typeName"]);
    const std::uint32_t field = body["idx"].count();
    return terms_.proj(structure, field, get<Expr>(body["struct"]));
  }
  if (kind == "bvar") return terms_.bvar(body.count());
  if (kind == "sort") return terms_.sort(get<Level>(body));
  if (kind == "natVal") return read_numeral(body);
  if (kind == "strVal") return terms_.string(body.string());
  if (kind == "mdata") return terms_.mdata(get<Expr>(body["expr"]), data_label(terms_, body));
  if (kind == "fvar") return terms_.fvar(get<Name>(body));
  if (kind == "mvar") return terms_.mvar(get<Name>(body));
  fail_unknown_record(body, "expression");
}

Expr RecordReader::read_binder(const Json& body) {
  const Name name = get<Name>(body["name"]);
  const Expr type = get<Expr>(body["type"]);
  const Expr scope = get<Expr>(body["body"]);
  if (body.key() == "letE") {
    const Expr value = get<Expr>(body["value"]);
    return terms_.let(name, type, value, scope, body["nondep"].flag());
  }
  return terms_.binder(body.key() == "lam" ? ExprKind::lam : ExprKind::pi, name, type, scope,
                       read_enumerator<BinderInfo>(body["binderInfo"], kBinderInfoSpellings));
}

Expr RecordReader::read_numeral(const Json& body) {
  const std::string_view digits = body.string();
  const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), is_digit)) {
    body.fail("must be decimal digits, not " + excerpt(digits));
  }
  if (digits.size() > limits_.numeral_digits) {
    throw RecordError(numeral_limit_message(limits_), InputError::Kind::unsupported);
  }
  return nat_literal(terms_, mpz_class(std::string(digits), 10));
}

// Format 3.0 wraps the definitions or theorems of a mutual block in an array.
void RecordReader::read_declarations(const Json& body) {
  const std::vector<Json> group = body.is_array() ? body.items() : std::vector{body};
  if (group.empty()) body.fail("is empty");
  for (const Json& member : group) tables_.declare(read_declaration(member));
}

Declaration RecordReader::read_declaration(const Json& body) const {
  const std::string_view kind = body.key();
  if (kind == "thm") return read_definition(body, DefinitionKind::theorem);
  if (kind == "def") {
    // Format 3.0 lists opaques among the definitions.
    const bool is_opaque =
        version_ == Version::v3_0 && !body.find("hints") && body.find("isUnsafe");
    return read_definition(body, is_opaque ? DefinitionKind::opaque : DefinitionKind::definition);
  }
  if (kind == "opaque") return read_definition(body, DefinitionKind::opaque);
  if (kind == "axiom" || kind == "axiomInfo") return read_definition(body, DefinitionKind::axiom);
  if (kind == "quot" || kind == "quotInfo") {
    return QuotRecord{read_enumerator<QuotKind>(body["kind"], kQuotKindSpellings),
                      read_signature(body)};
  }
  if (kind == "inductive") return read_block(body);
  fail_unknown_record(body, R"(declaration, and has no "in", "il" or "ie" beside it)");
}

Signature RecordReader::read_signature(const Json& body) const {
  return {get<Name>(body["name"]), get_all<Name>(body["levelParams"]), get<Expr>(body["type"])};
}

Definition RecordReader::read_definition(const Json& body, DefinitionKind kind) const {
  Definition result{.kind = kind, .signature = read_signature(body)};
  if (kind != DefinitionKind::axiom) {
    result.value = get<Expr>(body["value"]);
    result.all = get_all<Name>(body["all"]);
  }
  if (kind == DefinitionKind::definition) {
    result.hints = read_hints(body["hints"]);
    result.safety = read_enumerator<Safety>(body["safety"], kSafetySpellings);
  } else if (kind != DefinitionKind::theorem && body["isUnsafe"].flag()) {
    result.safety = Safety::unsafe;
  }
  return result;
}

InductiveBlock RecordReader::read_block(const Json& body) const {
  const bool is_old = version_ == Version::v3_0 && !body.find("types");
  InductiveBlock block;
  for (const Json& type : body[is_old ? "inductiveVals" : "types"].items()) {
    block.types.push_back(read_type(type));
  }
  for (const Json& constructor : body[is_old ? "constructorVals" : "ctors"].items()) {
    block.constructors.push_back(read_constructor(constructor));
  }
  std::vector<Recursor>& recursors = block.recursors.emplace();
  for (const Json& recursor : body[is_old ? "recursorVals" : "recs"].items()) {
    recursors.push_back(read_recursor(recursor));
  }
  return block;
}

InductiveType RecordReader::read_type(const Json& body) const {
  const Features features{.impredicative = optional_flag(body, "isImpredicative"),
                          .k = optional_flag(body, "isK"),
                          .projections = optional_flag(body, "hasProjections"),
                          .eta = optional_flag(body, "hasEta"),
                          .large_elim = optional_flag(body, "hasLargeElim")};
  // The flags replace "isReflexive". Some files carry them under an older header.
  const bool is_new = version_ == Version::v3_2 || features.impredicative || features.k ||
                      features.projections || features.eta || features.large_elim;
  return {.signature = read_signature(body),
          .num_params = body["numParams"].count(),
          .constructors = get_all<Name>(body["ctors"]),
          .is_unsafe = body["isUnsafe"].flag(),
          .all = get_all<Name>(body["all"]),
          .num_indices = body["numIndices"].count(),
          .num_nested = body["numNested"].count(),
          .is_recursive = body["isRec"].flag(),
          .is_reflexive = is_new ? optional_flag(body, "isReflexive") : body["isReflexive"].flag(),
          .features = features};
}

Constructor RecordReader::read_constructor(const Json& body) const {
  return {.signature = read_signature(body),
          .is_unsafe = body["isUnsafe"].flag(),
          .owner = get<Name>(body["induct"]),
          .index = body["cidx"].count(),
          .num_params = body["numParams"].count(),
          .num_fields = body["numFields"].count()};
}

Recursor RecordReader::read_recursor(const Json& body) const {
  Recursor result{.signature = read_signature(body),
                  .all = get_all<Name>(body["all"]),
                  .num_params = body["numParams"].count(),
                  .num_indices = body["numIndices"].count(),
                  .num_motives = body["numMotives"].count(),
                  .num_minors = body["numMinors"].count(),
                  .k = body["k"].flag(),
                  .is_unsafe = body["isUnsafe"].flag()};
  for (const Json& rule : body["rules"].items()) {
    result.rules.push_back(
        {get<Name>(rule["ctor"]), rule["nfields"].count(), get<Expr>(rule["rhs"])});
  }
  return result;
}

}  // namespace leantwin::io::ndjson
