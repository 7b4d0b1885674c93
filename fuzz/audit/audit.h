// All that a maintainer wants to know of a suspect file, and a user of a proof.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/audit/claims.h"
#include "fuzz/audit/replay.h"
#include "fuzz/audit/subject.h"
#include "fuzz/inputs/inputs.h"
#include "fuzz/targets/diff.h"

namespace leantwin::fuzz {

struct AuditOptions {
  DiffOptions diff{};
  std::vector<std::string> derivations{};  // the names of the declarations to show them for
  std::uint32_t derivation_depth = 3;
};

struct Divergence {
  Class kind;
  std::string declaration;
  std::size_t position;
};

// One checker on the whole file: its first crash, or else rejection, or else decline.
struct FileAnswer {
  std::string checker{};
  Answer answer{};
  std::string declaration{};
  std::size_t rejected = 0;
  std::size_t declined = 0;
  std::optional<Divergence> divergence{};  // from the spec: the first, or else a known gap
};

struct NamedDerivation {
  std::string declaration;
  std::vector<translate::Derivation> trees;  // none unless the spec accepts it
};

// Where the audit has left a reduced case.
struct ReducedFiles {
  std::string lean;
  std::string twin;
};

struct Audit {
  bool is_read = true;  // if not, it holds only verdicts
  std::string error{};  // and why not
  bool is_by_name = false;
  bool has_challenge = false;
  bool has_targets = false;  // `others` are not our kernel
  bool verifies_claims = false;
  std::size_t declarations = 0;
  std::size_t trusted = 0;
  std::size_t skipped = 0;           // by the spec
  std::vector<FileAnswer> others{};  // the kernel, or each target
  FileAnswer spec{};
  std::optional<Divergence> divergence{};  // the first, or else a known gap
  ClaimReport claims{};
  std::string refuted_in{};
  std::vector<AuditedClaim> asked{};
  std::vector<AuditedClaim> false_claims{};
  std::vector<AxiomUse> axioms{};        // that anything in the file uses
  std::vector<Exhibit> unusual{};        // a trusted name, and what is unusual about it
  std::optional<Rejection> rejection{};  // the spec's first
  std::vector<NamedDerivation> derivations{};

  // These are left for the caller to fill.
  bool is_precompiled = false;  // it is of modules, whose examples Lean has dropped
  SourceGaps gaps{};
  std::string reduced{};  // as `.twin`: see reduced_case.h
  std::optional<ReducedFiles> reduced_files{};

  [[nodiscard]] bool has_checked_anything() const {
    return declarations > skipped || !spec.answer.verdict.accepted();
  }
};

// If an absurdity is derived on top of trusted modules, those are checked too, and the subject no
// longer trusts them. Throws std::invalid_argument for the derivation of a name that is not there.
Audit audit(TermStore& terms, Subject& subject, const Inquiry& inquiry,
            const AuditOptions& options);

// For an input that is malformed or unsupported. Targets are given it as it is.
Audit audit_of_unread(const InputError& error, const std::string& path, const Targets& targets);

}  // namespace leantwin::fuzz
