// The spec's account of each declaration. It is taken in the process that checks, and closed over
// here.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/audit/trusted_names.h"

namespace leantwin::fuzz {

// What the spec knows of one declaration, just after it was given it.
struct SpecRecord {
  bool has_entered = false;
  std::vector<std::size_t> uses{};  // earlier declarations
  std::vector<translate::Assumption::Kind> assumptions{};
  bool is_standard_axiom = false;
  std::optional<std::string> absurdity{};  // why its statement is plainly absurd
  std::size_t absurd_constant = 0;         // whose that is, among `constants_at`
  std::vector<Exhibit> unusual{};
};

// The document must outlive this.
class RecordTaker {
 public:
  RecordTaker(TermStore& terms, const Document& document);

  // As text, to be sent.
  std::string take(translate::SpecChecker& spec, std::size_t position) const;
  // Where the spec has no entry, as for a declaration that it rejects, `uses` is all that it
  // mentions. `text` is empty if the spec has died on it.
  [[nodiscard]] SpecRecord read(const std::string& text, std::size_t position) const;

 private:
  [[nodiscard]] std::vector<std::size_t> declaring(std::span<const Name> names,
                                                   std::size_t before) const;

  TermStore& terms_;
  const Document& document_;
  DependencyIndex index_;
  TrustedNames trusted_names_;
};

// For each declaration, the notable ones that it rests on, itself included, and a shortest way to
// each. Declarations are known by position, and are added in order.
class Grounds {
 public:
  // `uses` are earlier ones.
  void add(std::span<const std::size_t> uses, bool is_notable, bool is_trusted);

  [[nodiscard]] std::vector<std::size_t> notable_for(std::size_t position) const;  // in order
  [[nodiscard]] std::vector<std::size_t> path(std::size_t position, std::size_t notable) const;
  [[nodiscard]] bool rests_on_trust(std::size_t position) const { return on_trust_[position]; }

 private:
  struct Way {
    std::size_t notable;
    std::size_t length;
    std::size_t next;
    auto operator<=>(const Way&) const = default;
  };

  std::vector<std::vector<Way>> ways_;  // each list is sorted
  std::vector<bool> on_trust_;
};

}  // namespace leantwin::fuzz
