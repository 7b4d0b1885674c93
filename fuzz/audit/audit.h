// All that a maintainer wants to know of a suspect file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/targets/diff.h"

namespace leantwin::fuzz {

struct AuditOptions {
  DiffOptions diff{};
  std::vector<std::string> allowed_axioms{"propext", "Classical.choice", "Quot.sound"};
  std::vector<std::string> derivations{};  // the names of the declarations to show them for
  std::uint32_t derivation_depth = 3;
};

// One checker on the whole file: its first crash, or else rejection, or else decline.
struct FileAnswer {
  Answer answer{};
  std::string declaration{};
  std::size_t rejected = 0;
  std::size_t declined = 0;
};

struct AxiomUse {
  std::string name;
  std::string statement;
  bool allowed;  // it is on the list, and under a name of Lean's it has Lean's statement
};

enum class Standing : std::uint8_t {
  derived,    // by the spec, with all that it rests on
  assumed,    // it is an axiom
  undecided,  // the spec declined it, or something that it rests on
  failed,     // the spec rejected it, or something that it rests on
  unsafe,     // it is unsafe or partial, and proves nothing
};
std::string_view to_string(Standing standing);

struct FalseClaim {
  std::string name;
  std::string statement;
  Standing standing;
  std::string obstacle{};  // the declaration that was rejected or declined
  std::vector<AxiomUse> axioms{};
};

struct Rejection {
  std::string declaration;
  Verdict verdict;
  std::optional<translate::Explanation> explanation{};
  std::string text{};  // the declaration as `.twin`, if it is short
};

struct NamedDerivation {
  std::string declaration;
  std::vector<translate::Derivation> trees;  // none unless the spec accepts it
};

struct Audit {
  bool is_read = true;  // if not, it holds only verdicts
  std::size_t declarations = 0;
  std::size_t trusted = 0;
  std::size_t skipped = 0;           // by the spec
  std::vector<FileAnswer> others{};  // the kernel, or each external checker
  FileAnswer spec{};
  std::optional<Class> divergence{};  // the first, or a known gap
  std::string divergent{};
  ClaimReport claims{};
  std::string refuted_in{};
  std::vector<FalseClaim> false_claims{};
  std::vector<AxiomUse> axioms{};        // that anything in the file uses
  std::vector<Exhibit> unusual{};        // a trusted name, and what is unusual about it
  std::optional<Rejection> rejection{};  // the spec's first
  std::vector<NamedDerivation> derivations{};
  std::string reduced{};  // left for the caller to fill: see reduced_case.h
};

// Throws std::invalid_argument if a derivation is asked for a name that is not declared.
Audit audit(TermStore& terms, const Document& document, const AuditOptions& options);

// For a file that is malformed or unsupported. External checkers are given it as it is.
Audit audit_of_unread(const InputError& error, const std::string& path, const Targets& targets);

}  // namespace leantwin::fuzz
