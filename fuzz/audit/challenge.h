// Whether a solution states what a challenge does, with all that the statement mentions.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "fuzz/support/name_search.h"
#include "fuzz/support/selection.h"

namespace leantwin::fuzz {

// A definition whose whole value is `sorry`. A solution gives it any value of that type.
bool is_hole(const Declaration& declaration);

// Two constants mean the same if they are definitions with the same type and value, whatever their
// names; or theorems with the same statement; or if they are of one kind and one name, private or
// not, and are declared alike. All of that holds in turn of each constant, structure and literal in
// those terms. The documents must outlive this.
class MeaningComparison {
 public:
  MeaningComparison(TermStore& terms, const Document& challenge, const Document& solution);

  // Fixes the solution's answer to a hole. Call it for each before any comparison.
  void fill_hole(const FoundConstant& hole, const FoundConstant& answer);

  // How the type of `answer` differs in meaning from that of `demand`, or nothing.
  std::string difference(const FoundConstant& demand, const FoundConstant& answer);

 private:
  using Positions = std::pair<std::size_t, std::size_t>;  // in the challenge, and in the solution
  struct Task {
    Positions positions;
    std::size_t mentioned_by;  // an earlier task
  };
  // Whose declarations have been, or are being, compared. Of those that are not mere abbreviations,
  // each has one partner: two opaque constants of the challenge must not become one.
  struct Pairing {
    std::set<Positions> pairs;
    std::map<std::size_t, std::size_t> in_solution;
    std::map<std::size_t, std::size_t> in_challenge;
  };
  struct Differs {
    std::string how;
  };

  void compare_declarations(Positions positions);
  void compare_blocks(const InductiveBlock& demanded, const InductiveBlock& given);
  void compare_types(const Signature& demanded, const Signature& given);
  void compare_part(std::string part, const Signature& demanded, Expr demanded_term,
                    const Signature& given, Expr given_term);
  void compare_terms(Expr demanded, Expr given);
  bool have_same_top(Expr demanded, Expr given);
  void pair_literal(ExprKind kind);
  bool pair_constants(Name demanded, Name given);
  bool have_same_name(Name demanded, Name given);
  [[nodiscard]] std::string path_to(std::size_t task) const;

  TermStore& terms_;
  const Document& challenge_;
  const Document& solution_;
  DependencyIndex challenge_index_;
  DependencyIndex solution_index_;
  std::map<std::size_t, std::size_t> holes_;
  Pairing pairing_;
  std::vector<Task> tasks_;
  std::size_t task_ = 0;
  std::string part_;
  std::vector<Name> binders_;
  std::set<std::pair<TermStore::Position, TermStore::Position>> equal_terms_;
};

}  // namespace leantwin::fuzz
