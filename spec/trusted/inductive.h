// The side conditions on a block of inductive types. A nested occurrence `I D⃗` is not replaced by
// a new type: it joins the block as a member, with the constructors of I at D⃗.
#pragma once

#include <unordered_map>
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

struct VInductDecl {
  std::uint32_t uvars = 0;
  std::uint32_t num_params = 0;
  std::vector<VInductType> types{};
  // Either may be given up; neither grants what the rules do not allow.
  bool wants_impredicativity = true;
  bool wants_large_elimination = true;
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
  std::vector<Member> members{};  // the declared types, then nested occurrences as they are met
  std::uint32_t num_types = 0;
  bool is_proposition = false;  // at every level
  bool allows_large_elimination = false;
  bool is_recursive = false;  // some field's type mentions the block
  bool is_reflexive = false;  // and is written as a function type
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
  void check_params(Fault fault, Symbol owner, std::span<const VExpr> domains);
  void add_member(Symbol name, VExpr head, const Telescope& former, std::uint32_t skipped);
  void add_cases(std::uint32_t member);
  Case check_case(std::uint32_t member, VExpr constructor, VExpr type);
  void check_field(Case& result, Context context, VExpr type, VExpr field, const Members& written);
  std::optional<Target> as_member(VExpr type, std::uint32_t depth, const Members& candidates);
  void find_nested(VExpr term, std::uint32_t depth, Table& seen, Members& found);
  std::uint32_t add_container(const Spine& occurrence, const Family& family, std::uint32_t depth);
  bool mentions_block(VExpr term);
  bool allows_large_elimination();

  Oracle& oracle_;
  VEnv& env_;
  Terms& terms_;
  const VInductDecl& declaration_;
  Block block_;
  Context params_;
  VLevel level_{};
  std::unordered_map<VExpr, bool> mentions_;
};

}  // namespace leantwin::spec
