// Declarations as a file states them. Nothing here has been checked. An optional field is a
// redundant one: a checker derives it, and compares it where the file gives it.
#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "kernel/term/expr.h"

namespace leantwin {

class TermStore;

struct Signature {
  Name name;
  std::vector<Name> level_params;
  Expr type;
  bool operator==(const Signature&) const = default;
};

enum class Safety : std::uint8_t { safe, unsafe, partial };

// Which of two definitions to unfold first. It never decides a verdict.
struct Hints {
  enum class Kind : std::uint8_t { opaque, regular, abbrev };
  Kind kind = Kind::regular;
  std::uint32_t height = 0;
  bool operator==(const Hints&) const = default;
};

// An example is checked as a definition is, and then adds no constant.
enum class DefinitionKind : std::uint8_t { axiom, definition, theorem, opaque, example };

struct Definition {
  DefinitionKind kind = DefinitionKind::definition;
  Signature signature{};
  Expr value{};  // null for an axiom
  Hints hints{};
  Safety safety = Safety::safe;
  std::optional<std::vector<Name>> all{};  // its mutual block; only unsafe checking reads it
  bool operator==(const Definition&) const = default;
};

enum class QuotKind : std::uint8_t { type, constructor, lift, induction };

// One of the four constants of the quotient package.
struct QuotRecord {
  QuotKind kind = QuotKind::type;
  Signature signature{};
  bool operator==(const QuotRecord&) const = default;
};

// The provisional flags of format 3.2. A flag that is on must be allowed by the type, and one that
// is off forbids the feature. An absent flag is on wherever it is allowed.
struct Features {
  std::optional<bool> impredicative{};
  std::optional<bool> k{};
  std::optional<bool> projections{};
  std::optional<bool> eta{};
  std::optional<bool> large_elim{};
  bool operator==(const Features&) const = default;
};

struct InductiveType {
  Signature signature{};
  std::uint32_t num_params = 0;
  std::vector<Name> constructors{};  // each names an entry of InductiveBlock::constructors
  bool is_unsafe = false;
  std::optional<std::vector<Name>> all{};
  std::optional<std::uint32_t> num_indices{};
  std::optional<std::uint32_t> num_nested{};
  std::optional<bool> is_recursive{};
  std::optional<bool> is_reflexive{};
  Features features{};
  bool operator==(const InductiveType&) const = default;
};

struct Constructor {
  Signature signature{};
  bool is_unsafe = false;
  std::optional<Name> owner{};
  std::optional<std::uint32_t> index{};
  std::optional<std::uint32_t> num_params{};
  std::optional<std::uint32_t> num_fields{};
  bool operator==(const Constructor&) const = default;
};

struct RecursorRule {
  Name constructor;
  std::uint32_t num_fields = 0;
  Expr rhs;
  bool operator==(const RecursorRule&) const = default;
};

struct Recursor {
  Signature signature{};
  std::vector<Name> all{};
  std::uint32_t num_params = 0;
  std::uint32_t num_indices = 0;
  std::uint32_t num_motives = 0;
  std::uint32_t num_minors = 0;
  std::vector<RecursorRule> rules{};
  bool k = false;
  bool is_unsafe = false;
  bool operator==(const Recursor&) const = default;
};

struct InductiveBlock {
  std::vector<InductiveType> types{};
  std::vector<Constructor> constructors{};
  // Checkers supply those that are left out. Absent means that an export should list the derived
  // ones; an empty list is written as empty.
  std::optional<std::vector<Recursor>> recursors{};
  bool operator==(const InductiveBlock&) const = default;
};

using Declaration = std::variant<Definition, QuotRecord, InductiveBlock>;

// What a report calls it: for a block, the name of its first type.
Name name_of(const Declaration& declaration);

// Whether it is neither unsafe nor partial. A block is safe if any constant in it is, since each
// constant has its own flag.
bool is_safe(const Declaration& declaration);

// The constants that it states, and `T.rec` for each type of a block. The recursors for nested
// occurrences, `T.rec_1` and so on, are among them only if they are stated.
std::vector<Name> declared_names(TermStore& terms, const Declaration& declaration);

// Every type, value and rule that it states.
std::vector<Expr> stated_terms(const Declaration& declaration);

}  // namespace leantwin
