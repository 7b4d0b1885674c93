#include "kernel/io/ndjson/writer.h"

#include <algorithm>

#include "kernel/io/ndjson/line_writer.h"
#include "kernel/io/ndjson/spelling.h"
#include "kernel/io/ndjson/term_writer.h"
#include "kernel/term/stated_fields.h"
#include "kernel/term/traverse.h"

namespace leantwin::io {

using ndjson::LineWriter;

// A declaration is gone through twice: first to write what it refers to, in lean4export's order,
// and then to write its own record, with sorted keys, when each `index` is only a look-up.
class NdjsonWriter::Records {
 public:
  Records(Sink sink, ExportDetail detail)
      : out_(std::move(sink)), terms_(out_, detail), detail_(detail) {
    // Some checkers parse the Lean version, so it is one that writes this format.
    out_.line(R"({"meta":{"exporter":{"name":"leantwin","version":"3.1.0"},)",
              R"("format":{"version":"3.1.0"},"lean":{"githash":"","version":"4.29.1"}}})");
  }

  void flush() { out_.flush(); }

  std::uint32_t write(Expr term) { return terms_.index(term); }

  void reserve_names(const Declaration& declaration) {
    for_each_node(stated_terms(declaration), [&](Expr term) {
      if (term.is(ExprKind::constant) || term.is(ExprKind::proj)) terms_.reserve(term.name());
      return true;
    });
    const auto* block = std::get_if<InductiveBlock>(&declaration);
    if (block == nullptr) return terms_.reserve(name_of(declaration));
    for (const InductiveType& type : block->types) terms_.reserve(type.signature.name);
    for (const Constructor& it : block->constructors) terms_.reserve(it.signature.name);
  }

  void write(const Definition& definition) {
    const Signature& signature = definition.signature;
    const bool is_unsafe = definition.safety != Safety::safe;
    if (definition.kind == DefinitionKind::axiom) {
      prepare(signature);
      out_.put(R"({"axiom":{"isUnsafe":)", is_unsafe, ",");
      put_levels_and_name(signature);
      return out_.line(R"(,"type":)", terms_.index(signature.type), "}}");
    }
    const bool is_example = definition.kind == DefinitionKind::example;
    const std::uint32_t name =
        is_example ? terms_.fresh_example_index(signature.name) : terms_.index(signature.name);
    prepare(signature);
    const std::uint32_t value = terms_.index(definition.value);
    const Indices all =
        definition.all && !is_example ? terms_.indices(*definition.all) : Indices{name};

    // A theorem's record cannot say that it is unsafe.
    const bool is_theorem = definition.kind == DefinitionKind::theorem && !is_unsafe;
    const bool is_opaque = definition.kind == DefinitionKind::opaque;
    const bool is_def = !is_theorem && !is_opaque;
    out_.put("{", Quoted{is_def ? "def" : is_opaque ? "opaque" : "thm"}, R"(:{"all":)", all);
    if (is_opaque) out_.put(R"(,"isUnsafe":)", is_unsafe);
    if (is_def) put_hints(definition.hints);
    out_.put(R"(,"levelParams":)", terms_.indices(signature.level_params), R"(,"name":)", name);
    if (is_def) out_.put(R"(,"safety":)", spell(ndjson::kSafetySpellings, definition.safety));
    out_.line(R"(,"type":)", terms_.index(signature.type), R"(,"value":)", value, "}}");
  }

  void write(const QuotRecord& record) {
    prepare(record.signature);
    out_.put(R"({"quot":{"kind":)", spell(ndjson::kQuotKindSpellings, record.kind), ",");
    put_levels_and_name(record.signature);
    out_.line(R"(,"type":)", terms_.index(record.signature.type), "}}");
  }

  void write(const InductiveBlock& stated) {
    const InductiveBlock block = detail_.bare_blocks ? stated : with_all_fields(stated);
    prepare(block);
    put_list(R"({"inductive":{"ctors":)", block.constructors);
    if (block.recursors) put_list(R"(,"recs":)", *block.recursors);
    put_list(R"(,"types":)", block.types);
    out_.line("}}");
  }

 private:
  using Indices = LineWriter::Indices;
  using Quoted = LineWriter::Quoted;

  template <class Enum>
  static Quoted spell(std::span<const std::string_view> spellings, Enum value) {
    return {spellings[static_cast<std::size_t>(value)]};
  }

  void prepare(const Signature& signature) {
    terms_.index(signature.name);
    terms_.indices(signature.level_params);
    for (const Name param : signature.level_params) terms_.param_index(param);
    terms_.index(signature.type);
  }

  void prepare(const InductiveBlock& block) {
    for (const InductiveType& type : block.types) {
      prepare(type.signature);
      if (type.all) terms_.indices(*type.all);
      terms_.indices(type.constructors);
    }
    for (const Constructor& constructor : block.constructors) {
      prepare(constructor.signature);
      if (constructor.owner) terms_.index(*constructor.owner);
    }
    if (!block.recursors) return;
    for (const Recursor& recursor : *block.recursors) {
      prepare(recursor.signature);
      terms_.indices(recursor.all);
      for (const RecursorRule& rule : recursor.rules) {
        terms_.index(rule.constructor);
        terms_.index(rule.rhs);
      }
    }
  }

  void put_hints(Hints hints) {
    out_.put(R"(,"hints":)");
    if (hints.kind == Hints::Kind::regular) return out_.put(R"({"regular":)", hints.height, "}");
    out_.put(Quoted{hints.kind == Hints::Kind::abbrev ? "abbrev" : "opaque"});
  }

  void put_levels_and_name(const Signature& signature) {
    out_.put(R"("levelParams":)", terms_.indices(signature.level_params), R"(,"name":)",
             terms_.index(signature.name));
  }

  template <class Item>
  void put_list(const char* key, const std::vector<Item>& items) {
    out_.put(key, "[");
    for (const Item& item : items) {
      if (&item != items.data()) out_.put(",");
      put(item);
    }
    out_.put("]");
  }

  // With the comma that follows it.
  template <class Value>
  void put_if_stated(std::string_view key, const std::optional<Value>& value) {
    if (value) out_.put(Quoted{key}, ":", *value, ",");
  }

  void put(const InductiveType& type) {
    out_.put("{");
    if (type.all) out_.put(R"("all":)", terms_.indices(*type.all), ",");
    out_.put(R"("ctors":)", terms_.indices(type.constructors), ",");
    put_if_stated("hasEta", type.features.eta);
    put_if_stated("hasLargeElim", type.features.large_elim);
    put_if_stated("hasProjections", type.features.projections);
    put_if_stated("isImpredicative", type.features.impredicative);
    put_if_stated("isK", type.features.k);
    put_if_stated("isRec", type.is_recursive);
    put_if_stated("isReflexive", type.is_reflexive);
    out_.put(R"("isUnsafe":)", type.is_unsafe, ",");
    put_levels_and_name(type.signature);
    out_.put(",");
    put_if_stated("numIndices", type.num_indices);
    put_if_stated("numNested", type.num_nested);
    out_.put(R"("numParams":)", type.num_params, R"(,"type":)", terms_.index(type.signature.type),
             "}");
  }

  void put(const Constructor& constructor) {
    out_.put("{");
    put_if_stated("cidx", constructor.index);
    if (constructor.owner) out_.put(R"("induct":)", terms_.index(*constructor.owner), ",");
    out_.put(R"("isUnsafe":)", constructor.is_unsafe, ",");
    put_levels_and_name(constructor.signature);
    out_.put(",");
    put_if_stated("numFields", constructor.num_fields);
    put_if_stated("numParams", constructor.num_params);
    out_.put(R"("type":)", terms_.index(constructor.signature.type), "}");
  }

  void put(const Recursor& recursor) {
    out_.put(R"({"all":)", terms_.indices(recursor.all), R"(,"isUnsafe":)", recursor.is_unsafe,
             R"(,"k":)", recursor.k, ",");
    put_levels_and_name(recursor.signature);
    out_.put(R"(,"numIndices":)", recursor.num_indices, R"(,"numMinors":)", recursor.num_minors,
             R"(,"numMotives":)", recursor.num_motives, R"(,"numParams":)", recursor.num_params);
    put_list(R"(,"rules":)", recursor.rules);
    out_.put(R"(,"type":)", terms_.index(recursor.signature.type), "}");
  }

  void put(const RecursorRule& rule) {
    out_.put(R"({"ctor":)", terms_.index(rule.constructor), R"(,"nfields":)", rule.num_fields,
             R"(,"rhs":)", terms_.index(rule.rhs), "}");
  }

  LineWriter out_;
  ndjson::TermWriter terms_;
  ExportDetail detail_;
};

NdjsonWriter::NdjsonWriter(Sink sink, ExportDetail detail)
    : records_(std::make_unique<Records>(std::move(sink), detail)) {}
NdjsonWriter::~NdjsonWriter() = default;

void NdjsonWriter::write(const Declaration& declaration) {
  std::visit([&](const auto& record) { records_->write(record); }, declaration);
}

std::uint32_t NdjsonWriter::write(Expr term) {
  return records_->write(term);
}

void NdjsonWriter::write_all(std::span<const Declaration> declarations) {
  const auto is_example = [](const Declaration& declaration) {
    const auto* definition = std::get_if<Definition>(&declaration);
    return definition != nullptr && definition->kind == DefinitionKind::example;
  };
  if (std::ranges::any_of(declarations, is_example)) {
    for (const Declaration& declaration : declarations) records_->reserve_names(declaration);
  }
  for (const Declaration& declaration : declarations) write(declaration);
  flush();
}

void NdjsonWriter::flush() {
  records_->flush();
}

std::string to_ndjson(std::span<const Declaration> declarations) {
  std::string text;
  NdjsonWriter writer([&](std::string_view piece) { text += piece; });
  writer.write_all(declarations);
  return text;
}

}  // namespace leantwin::io
