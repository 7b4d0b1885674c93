#include "kernel/io/lean/writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <unordered_set>

#include "kernel/io/lean/term_writer.h"
#include "kernel/io/twin/spelling.h"
#include "kernel/term/print.h"

namespace leantwin::io::lean {
namespace {

constexpr std::string_view kOpening =
    R"(-- This builds declarations and sends them to Lean's kernel, in an environment that starts empty.
-- `lean` fails on it just if the kernel refuses one of them. The kernel derives the recursors.
import Lean
open Lean

set_option maxRecDepth 100000
set_option maxHeartbeats 0
set_option compiler.extract_closed false

def extend (stem : Name) (components : List (Name → Name)) : Name :=
  components.foldl (· |> ·) stem

def send (options : Options) (declaration : Declaration) (env : Kernel.Environment) :
    IO Kernel.Environment := do
  match env.addDecl (maxHeartbeats.set (maxRecDepth.set options 0) 0) declaration with
  | .ok env => return env
  | .error error =>
    let message ← (error.toMessageData (options.setBool `pp.raw true)).toString
    throw <| .userError s!"the kernel refuses {declaration.getNames.head?.getD .anonymous}: {message}"

def check := send {}
)";

constexpr std::string_view kAssume = R"(
/-- What is unsafe or partial is added unchecked. The kernel still judges each use of it. -/
def assume := send (({} : Options).setBool `debug.skipKernelTC true)
)";

constexpr std::string_view kCheckAndDrop = R"(
def checkAndDrop (declaration : Declaration) (env : Kernel.Environment) : IO Kernel.Environment :=
  check declaration env *> pure env
)";

constexpr std::string_view kClosing = R"(#eval show IO Unit from do
  let _ ← steps.foldlM (fun env step => step env) (← mkEmptyEnvironment).toKernelEnv
  IO.println "The kernel accepts every declaration."
)";

Code names_code(std::span<const Name> names) {
  std::vector<Code> items;
  for (const Name name : names) items.push_back(name_code(name));
  return Code::list("[", std::move(items));
}

std::string headline(std::string_view word, const Signature& signature) {
  std::string levels;
  for (const Name param : signature.level_params) {
    levels += (levels.empty() ? ".{" : ", ") + to_string(param);
  }
  return fmt::format("{} {}{}{} : {}", word, to_string(signature.name), levels,
                     levels.empty() ? "" : "}", to_string(signature.type));
}

std::string hints_text(Hints hints) {
  if (hints.kind == Hints::Kind::regular) return fmt::format(".regular {}", hints.height);
  return hints.kind == Hints::Kind::abbrev ? ".abbrev" : ".opaque";
}

// Each `write` puts down a definition of type `Declaration`, under a comment that shows it.
class FileWriter {
 public:
  FileWriter(TermStore& terms, std::span<const Declaration> declarations)
      : terms_(terms), writer_(terms, body_) {
    for (Declaration declaration : declarations) {
      if (auto* block = std::get_if<InductiveBlock>(&declaration)) block->recursors.reset();
      if (std::holds_alternative<QuotRecord>(declaration)) continue;
      for (const Expr root : stated_terms(declaration)) writer_.count(root);
    }
    for (const Declaration& declaration : declarations) {
      std::visit([&](const auto& record) { write(record); }, declaration);
      for (const Name name : declared_names(terms, declaration)) taken_.insert(name);
    }
  }

  std::string text(std::string_view comment) && {
    std::string out = twin::comment_lines(comment) + (comment.empty() ? "" : "--\n");
    out += kOpening;
    if (verbs_.contains("assume")) out += kAssume;
    if (verbs_.contains("checkAndDrop")) out += kCheckAndDrop;
    return fmt::format(
        "{}\n{}def steps : List (Kernel.Environment → IO Kernel.Environment) :=\n  {}\n\n{}", out,
        body_, Code::list("[", std::move(steps_)).text(2), kClosing);
  }

 private:
  void add(std::string_view verb, std::string_view shown, std::string_view value) {
    const std::string label = fmt::format("d{}", steps_.size() + 1);
    body_ +=
        fmt::format("{}def {} : Declaration := {}\n\n", twin::comment_lines(shown), label, value);
    steps_.push_back(Code::call(verb, {Code(label)}));
    verbs_.insert(verb);
  }

  std::string field(std::string_view key, Expr term, std::size_t indent) {
    const Code code = writer_.code(term);
    constexpr std::size_t kWidestBeside = 80;
    const std::string gap =
        code.width() <= kWidestBeside ? " " : "\n" + std::string(indent + 2, ' ');
    return fmt::format("\n{}{} :={}{}", std::string(indent, ' '), key, gap, code.text(indent + 2));
  }

  // An example has no name of its own, and Lean's kernel needs one that is free.
  Name name_to_send(const Definition& definition) {
    Name name = definition.signature.name;
    while (definition.kind == DefinitionKind::example &&
           (name.is_anonymous() || taken_.contains(name))) {
      name = terms_.name(name, "_example");
    }
    return name;
  }

  void write(const Definition& definition) {
    const Signature& signature = definition.signature;
    const Name name = name_to_send(definition);
    const bool is_safe = definition.safety == Safety::safe;
    std::string shown =
        headline(twin::kDefinitionWords.at(static_cast<std::size_t>(definition.kind)), signature);
    std::string fields = fmt::format("\n  name := {}\n  levelParams := {}", name_code(name).text(2),
                                     names_code(signature.level_params).text(2));
    fields += field("type", signature.type, 2);
    if (definition.value) {
      shown += " :=\n  " + to_string(definition.value);
      fields += field("value", definition.value, 2);
    }

    std::string_view form = "defnDecl";
    if (definition.kind == DefinitionKind::axiom || definition.kind == DefinitionKind::opaque) {
      form = definition.value ? "opaqueDecl" : "axiomDecl";
      fields += fmt::format("\n  isUnsafe := {}", !is_safe);
    } else if (definition.kind == DefinitionKind::theorem && is_safe) {
      form = "thmDecl";
    } else {
      constexpr std::array kSafeties{"safe", "unsafe", "partial"};
      fields += fmt::format("\n  hints := {}, safety := .{}", hints_text(definition.hints),
                            kSafeties.at(static_cast<std::size_t>(definition.safety)));
    }

    std::string_view verb = is_safe || taken_.contains(name) ? "check" : "assume";
    if (definition.kind == DefinitionKind::example) verb = "checkAndDrop";
    add(verb, shown, fmt::format(".{} {{{} }}", form, fields));
  }

  // The kernel adds the package whole. A record that comes again asks for it again.
  void write(const QuotRecord& record) {
    const bool is_first = quotient_.empty();
    if (quotient_.insert(record.kind).second && !is_first) return;
    add("check", "Quot, Quot.mk, Quot.lift and Quot.ind", ".quotDecl");
  }

  void write(const InductiveBlock& block) {
    std::string shown;
    std::string types;
    for (const InductiveType& type : block.types) {
      shown += headline("inductive", type.signature) + "\n";
      std::string constructors;
      for (const Name name : type.constructors) {
        const auto stated = std::ranges::find(block.constructors, name,
                                              [](const auto& it) { return it.signature.name; });
        if (stated == block.constructors.end()) continue;
        shown += headline("  |", stated->signature) + "\n";
        constructors += fmt::format("{}\n      {{ name := {}", constructors.empty() ? "" : ",",
                                    name_code(name).text(8));
        constructors += field("type", stated->signature.type, 8) + " }";
      }
      types += fmt::format("{}\n  {{ name := {}", types.empty() ? "" : ",",
                           name_code(type.signature.name).text(4));
      types += field("type", type.signature.type, 4) + "\n    ctors := [" + constructors + "] }";
    }
    const InductiveType first = block.types.empty() ? InductiveType{} : block.types.front();
    add("check", shown,
        fmt::format(".inductDecl {} (nparams := {}) (isUnsafe := {}) [{}]",
                    names_code(first.signature.level_params).text(2), first.num_params,
                    !is_safe(block), types));
  }

  TermStore& terms_;
  std::string body_;
  TermWriter writer_;
  std::vector<Code> steps_;
  std::set<std::string_view> verbs_;
  std::set<QuotKind> quotient_;
  std::unordered_set<Name> taken_;
};

}  // namespace
}  // namespace leantwin::io::lean

namespace leantwin::io {

std::string write_lean(TermStore& terms, std::span<const Declaration> declarations,
                       std::string_view comment) {
  return lean::FileWriter(terms, declarations).text(comment);
}

}  // namespace leantwin::io
