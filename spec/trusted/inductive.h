// The side conditions on a block of inductive types. A nested occurrence `I D⃗` is not replaced by
// a new type: it joins the block as a member, with the constructors of I at D⃗.
#pragma once

#include <map>
#include <vector>

#include "spec/trusted/oracle.h"
#include "spec/trusted/syntax.h"

namespace leantwin::spec {

struct VConstructor {
  Symbol name;
  VExpr type;
};

struct VInductType {
  Symbol name;
  VExpr type;
  std::vector<VConstructor> constructors;
};

// A field of a constructor of a member.
struct FieldPlace {
  std::uint32_t member = 0;
  std::uint32_t constructor = 0;
  std::uint32_t field = 0;
  auto operator<=>(const FieldPlace&) const = default;
};

// Which nested occurrences join a block. Any choice is sound that passes the checks below, so it is
// left to the client, which follows Lean.
struct Nesting {
  std::vector<VExpr> occurrences{};  // each I D⃗, under the parameters; they follow the types
  std::map<FieldPlace, std::vector<std::uint32_t>>
      targets{};  // the members that a field may end in
};

// How far the motives are to reach. None grants what the rules do not allow.
enum class Elimination : std::uint8_t {
  small,
  usual,
  by_levels,  // also out of a lone constructor that holds nothing above the type's own level
};

struct VInductDecl {
  std::uint32_t uvars = 0;
  std::uint32_t num_params = 0;
  std::vector<VInductType> types{};
  Nesting nesting{};
  bool wants_impredicativity = true;
  Elimination elimination = Elimination::usual;

  [[nodiscard]] std::vector<Symbol> type_names() const {
    std::vector<Symbol> names;
    for (const VInductType& type : types) names.push_back(type.name);
    return names;
  }
};

// ∀ binders, C indices value, where C is to be the motive of a member.
struct Target {
  std::uint32_t member = 0;
  std::vector<VExpr> binders{};
  std::vector<VExpr> args{};  // the indices, then the value
};

// Terms of a Case and a Member are in the context of the block's parameters.
struct Case {
  Symbol constructor{};
  std::uint32_t num_params = 0;      // the constructor's own
  Target result{};                   // whose binders are the fields
  std::vector<Target> recursions{};  // one for each recursive field, under all the fields
};

struct Member {
  VExpr head{};  // a type of the block at its parameters, or a container at D⃗
  std::vector<VExpr> indices{};
  std::vector<Case> cases{};
};

struct Block {
  std::uint32_t uvars = 0;
  std::vector<VExpr> params{};
  std::vector<Member> members{};  // the declared types, then the nested occurrences
  std::uint32_t num_types = 0;
  bool is_proposition = false;  // at every level
  bool may_be_proposition = false;
  bool allows_large_elimination = false;
  bool has_data_in_indices = false;  // and owes its large elimination to that
  bool is_recursive = false;         // some constructor has a binder that mentions the block
  bool is_reflexive = false;         // and is written as a function type
};

class BlockChecker {
 public:
  BlockChecker(Oracle& oracle, const VInductDecl& declaration)
      : oracle_(oracle),
        env_(oracle.env()),
        terms_(env_.terms()),
        declaration_(declaration),
        params_(oracle.empty()) {}

  void check_types();
  // The types must be constants by now.
  Block check_constructors();

 private:
  using Members = std::vector<std::uint32_t>;

  Telescope open(Context context, VExpr type);
  void check_params(FailureKind kind, Symbol owner, std::span<const VExpr> domains);
  void add_member(Symbol name, VExpr head, const Telescope& former, std::uint32_t skipped);
  void add_occurrence(VExpr head);
  void add_cases(std::uint32_t member);
  void note_recursion(VExpr domain);
  Case check_case(FieldPlace place, VExpr constructor, VExpr type);
  void check_field(Case& result, FieldPlace place, Context context, VExpr type, VExpr field);
  std::optional<Target> as_member(Context context, VExpr type, const Members& candidates);
  [[nodiscard]] bool is_impredicative() const;
  bool allows_large_elimination();

  Oracle& oracle_;
  VEnv& env_;
  Terms& terms_;
  const VInductDecl& declaration_;
  Block block_;
  Context params_;
  VLevel level_{};
  // Nothing declared earlier can unfold to a type of the block, so syntax is enough.
  Mentions mentions_block_{terms_, declaration_.type_names()};
};

}  // namespace leantwin::spec
