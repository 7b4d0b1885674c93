// What an audit makes of one constant.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/audit/account.h"
#include "fuzz/audit/subject.h"
#include "fuzz/audit/wording/statement.h"
#include "fuzz/compare/comparison.h"

namespace leantwin::fuzz {

// Names, from what was asked about to what it rests on.
using UsePath = std::vector<std::string>;

struct AxiomUse {
  std::string name;
  std::string statement;
  bool allowed;      // it is on the list, and states what Lean or the challenge does by that name
  bool is_standard;  // one of Lean's three
  UsePath path{};    // if it is not allowed
};

// From the best to the worst. A claim has the worst that applies.
enum class Result : std::uint8_t {
  proved,         // derived, from allowed axioms and honest names
  undecided,      // the spec declined it, or something that it rests on
  unsafe,         // it is unsafe or partial, and was not checked
  assumed,        // it is an axiom
  unusual_names,  // it rests on a trusted name that is not Lean's
  other_axioms,   // it rests on an axiom that is not allowed
  differs,        // from the challenge
  missing,        // the solution lacks it
  failed,         // the spec rejected it, or something that it rests on
};
std::string_view to_string(Result result);

struct Obstacle {
  Result result;  // failed, undecided or unusual_names
  std::string name;
  std::string cause;  // a reason's code, or a few words
  UsePath path;
};

// A constant that was asked about, or that states an absurdity.
struct AuditedClaim {
  std::string name{};
  std::string module{};
  std::string kind{};
  std::size_t position = 0;  // in the subject, unless it is missing
  Result result = Result::proved;
  bool is_auxiliary = false;
  bool rests_on_trust = false;  // in the toolchain's own modules
  std::string statement{};
  std::string statement_in_full{};
  std::vector<std::string> mentions{};  // what the statement takes from outside the toolchain
  std::vector<std::string>
      overriding_instances{};  // among those, of Lean's classes at Lean's types
  std::string value{};         // if it fills a hole of the challenge
  std::string absurdity{};     // why its statement is plainly absurd
  std::string difference{};    // from the challenge
  std::vector<AxiomUse> axioms{};
  std::vector<Obstacle> obstacles{};

  // The first with that result, or null.
  [[nodiscard]] const Obstacle* obstacle(Result cause) const;
  [[nodiscard]] std::vector<std::string> axiom_names(bool allowed) const;
  // By the spec, from whatever axioms.
  [[nodiscard]] bool is_derived() const;
  // Whether it is absurd, and derived from allowed axioms and whatever was trusted.
  [[nodiscard]] bool derives_false() const;
};

// Its arguments must outlive it.
class ClaimMaker {
 public:
  ClaimMaker(TermStore& terms, const Subject& subject, const Inquiry& inquiry);

  // The spec's answer and record on each declaration, in order. The rest needs them all.
  void add(const Answer& answer, SpecRecord record);

  // Nothing for an allowed axiom that is asked about only as part of a whole input.
  [[nodiscard]] std::optional<AuditedClaim> answer_to(const Question& question) const;
  [[nodiscard]] std::vector<AuditedClaim> false_claims() const;
  [[nodiscard]] std::vector<AxiomUse> axioms_used() const;
  [[nodiscard]] std::vector<Exhibit> unusual_names() const;

 private:
  struct Hindrance {
    Result result;
    std::string cause;
  };
  [[nodiscard]] std::optional<Hindrance> hindrance_in(const Answer& answer,
                                                      const SpecRecord& record) const;
  [[nodiscard]] AuditedClaim claim_on(const FoundConstant& constant) const;
  void describe(AuditedClaim& claim, const Signature& signature) const;
  void add_ground(AuditedClaim& claim, std::size_t position, std::size_t ground) const;
  [[nodiscard]] AxiomUse axiom_at(std::size_t position) const;
  [[nodiscard]] std::string readable(Expr term) const;
  [[nodiscard]] ConstantFacts facts_on(Name name) const;
  [[nodiscard]] UsePath path_between(std::size_t position, std::size_t ground) const;
  [[nodiscard]] bool is_axiom(std::size_t position) const;

  TermStore& terms_;
  const Subject& subject_;
  const Inquiry& inquiry_;
  const Document& document_;
  const std::vector<Declaration>& declarations_;
  DependencyIndex index_;
  std::vector<SpecRecord> records_;
  std::vector<std::optional<Hindrance>> hindrances_;
  Grounds grounds_;
};

}  // namespace leantwin::fuzz
