// The rules over an environment, and a search that is told of each declaration that enters.
#pragma once

#include <span>
#include <vector>

#include "spec/search/search.h"
#include "spec/trusted/declarations.h"

namespace leantwin::spec {

// Which derivable features of an inductive type are wanted.
struct Uses {
  bool k = true;
  bool projections = true;
  bool eta = true;
};

// Whether a block has K-like reduction, and whether one of its types has structure eta.
bool has_k(const Block& block);
bool has_eta(const Block& block, std::size_t member);

// A method that throws Failure may have added a part of its declaration, each step of which was
// checked. A VEnv::Transaction around the call undoes that.
class Theory {
 public:
  Theory(Rules& rules, Host& host) : env_(rules.env()), rules_(rules), search_(rules, host) {}

  VEnv& env() { return env_; }
  Terms& terms() { return env_.terms(); }
  Rules& rules() { return rules_; }
  Search& search() { return search_; }
  Declarer& declarer() { return declarer_; }

  // theory.cpp
  void add(const VDef& definition, std::uint32_t height);
  void add(const VQuot& quotient);
  // Tells the search of a block that has been declared, and gives its structures their
  // projections and eta. `uses` has an entry for each type.
  void equip(const DeclaredBlock& declared, std::span<const Uses> uses);
  // Gives a definition the equations of an operation, if its recurrence can be derived.
  bool recognise(VArithmetic arithmetic);
  bool assume(const Licence& licence, VArithmetic arithmetic);

  // projections.cpp
  // Field `field` of `subject`, whose type must be the structure so named.
  VExpr project(Context context, VExpr subject, Symbol structure, std::uint32_t field);

 private:
  enum class Projections : bool { declared, inline_terms };

  void add_eliminator(const VRecursor& recursor);
  void add_structure(const Block& block, std::size_t member, Symbol cases, Uses uses);
  void use_equations(const VArithmetic& arithmetic);

  std::vector<VExpr> projections(Symbol name, const Structure& structure, VLevels levels,
                                 std::uint32_t num_fields, Projections form);
  VExpr declare_projection(const Structure& structure, const VDef& definition, std::uint32_t field);

  VEnv& env_;
  Rules& rules_;
  Search search_;
  Declarer declarer_{rules_, search_};
};

}  // namespace leantwin::spec
