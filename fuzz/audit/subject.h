// What an audit is about: the constants that were asked about, and all that they rest on.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/inputs/toolchain.h"
#include "fuzz/support/name_search.h"

namespace leantwin::fuzz {

struct Inquiry {
  std::vector<std::string> only{};
  std::optional<Document> challenge{};
  std::vector<std::string> allowed_axioms{"propext", "Classical.choice", "Quot.sound"};
  bool fresh = false;  // the toolchain's own modules are checked too

  // Otherwise it is about every declaration of the input.
  [[nodiscard]] bool is_by_name() const { return challenge || !only.empty(); }
  [[nodiscard]] bool allows(Name axiom) const;
};

// Which constants to read from imports, for ReadOptions::also_wanted.
std::function<bool(Name)> wanted_by(TermStore& terms, const Inquiry& inquiry);

struct Question {
  std::string name;
  std::optional<FoundConstant> constant{};  // nothing if a solution lacks it
  bool is_auxiliary = false;                // nobody wrote it, or it is the built-in prelude's
  bool fills_hole = false;
  std::string difference{};  // from the challenge
};

struct Subject {
  Document document{};  // it trusts only what `is_leans`
  // For each declaration: whether it comes from the toolchain, with all that it needs.
  std::vector<bool> is_leans{};
  bool is_of_modules = false;
  std::size_t dropped_imports = 0;
  std::vector<Question> questions{};
  std::vector<Name> axioms_of_challenge{};  // the allowed ones that are stated as it states them

  // As its module spells it, and that module's name if it has one.
  [[nodiscard]] std::string name_at(std::size_t position) const;
  [[nodiscard]] std::string module_at(std::size_t position) const;
};

// Throws std::invalid_argument for a name that is missing or ambiguous, and for a challenge that
// demands nothing.
Subject subject_of(TermStore& terms, Document document, const Inquiry& inquiry,
                   const std::optional<Toolchain>& toolchain);

// Throws as that does.
FoundConstant the_constant_named(TermStore& terms, const Document& document,
                                 const std::string& text);

}  // namespace leantwin::fuzz
