// The search for derivations. It is not trusted: all that it returns was made by Rules.
#pragma once

#include <algorithm>
#include <bit>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "spec/search/case_tree.h"
#include "spec/search/hints.h"
#include "spec/trusted/declarations.h"
#include "spec/trusted/syntax.h"

namespace leantwin::spec {

// What the search needs from its client.
class Host {
 public:
  virtual ~Host() = default;
  virtual Symbol name(Symbol base, Derived purpose, std::uint32_t index) = 0;
  // Proofs are most of a library and are seldom unfolded, so the environment does not keep them.
  virtual VExpr proof_of(Symbol theorem) = 0;
};

// What a derivation may need that Lean's algorithm lacks.
inline constexpr Marks kOpaqueProofs{1};  // D02
inline constexpr Marks kDeepUnitEta{2};   // D03
inline constexpr Marks kRecursorEta{4};   // D04
inline constexpr Marks kContainerUse{8};  // D09

constexpr bool has(Marks marks, Marks wanted) {
  return (raw(marks) & raw(wanted)) != 0;
}

// What a failed comparison or a stuck term was stuck on, if that need not be the input's fault.
struct Doubts {
  Symbol declined{};
  Symbol native{};
  Symbol opaque_proof{};  // the type of the proof (D02)

  bool operator==(const Doubts&) const = default;
  Doubts& operator|=(const Doubts& other) {
    declined = std::max(declined, other.declined);
    native = std::max(native, other.native);
    opaque_proof = std::max(opaque_proof, other.opaque_proof);
    return *this;
  }
};

// What bears on the meaning of an answer. What was tried and dropped leaves no mark and no doubt.
struct Notes {
  Marks needed{};   // by the judgments that were used
  Doubts doubts{};  // on the last query
  Symbol unfolded_arithmetic{};
  bool was_insisting = false;  // a limit was reached in an attempt that could have been dropped
};

class Search final : public Prover {
 public:
  using Found = std::optional<Judgment>;

  Search(Rules& rules, Host& host)
      : rules_(rules), env_(rules.env()), terms_(env_.terms()), host_(host), hints_(env_) {}

  // infer.cpp
  Judgment infer(Context context, VExpr term) override;
  Judgment infer_sort(Context context, VExpr type) override;
  Judgment check(Context context, VExpr term, VExpr type) override;
  Context extend(Context context, VExpr type) { return rules_.extend(infer_sort(context, type)); }
  Context extend(Context context, std::span<const VExpr> types);
  // Closes a judgment by t-lam on each entry of its context.
  Judgment abstract(Judgment equal);
  void used(const Judgment& answer) override { notes_.needed = notes_.needed | answer.marks(); }

  // reduce.cpp
  Found whnf(Context context, VExpr term) override;
  VExpr normal(Context context, VExpr term) { return reduct(context, term, Reach::full); }
  // c Δ ≡ e, from c ≡ λΔ. e, in the context Δ.
  Judgment unfold_applied(Context context, EquationId definition);

  // attempts.cpp
  // Whether even the attempts on which Lean insists are dropped if they take long.
  void be_impatient(bool wanted) { is_impatient_ = wanted; }

  // obstacles.cpp
  // Whether a term that is stuck on a proof may go on, by proof irrelevance. It is the last resort
  // of a second attempt: nothing remembered under one setting may be used under the other.
  void expand_proofs(bool wanted);

  // defeq.cpp
  Found defeq(Context context, VExpr left, VExpr right) override;
  // Of two terms that do not convert, the first parts that do not, under equal binders and heads.
  Difference difference(Context context, VExpr expected, VExpr found);

  // arithmetic.cpp
  VExpr find_proof(Context context, VExpr proposition, VExpr source) override;
  void suppose(EquationId fact) override;
  // The loops by which a definition might compute an operation.
  std::vector<Loop> guess_loops(Symbol function);
  // While this is set, a conversion that fails is tried again after a round of well-founded
  // recursion on its left side.
  void unroll_recursion(bool wanted) { unrolls_ = wanted; }

  Symbol name(Symbol base, Derived purpose, std::uint32_t index) override {
    return host_.name(base, purpose, index);
  }
  // Drops what belongs to an earlier epoch. It must run between a rewind and the next declaration.
  void follow_epoch() {
    if (epoch_ != env_.epoch()) [[unlikely]]
      forget();
  }
  Hints& hints() {
    follow_epoch();
    return hints_;
  }
  Notes& notes() { return notes_; }

 private:
  // `core` unfolds no definition at the head, nor at the head of a projection's subject. `aliases`
  // goes on through projections and abbreviations, as from `HAdd.hAdd … inst` to what it selects.
  // `subject` is `full`, but stops short of unfolding a builder: see equations.cpp.
  enum class Reach : std::uint8_t { core, aliases, subject, full };
  // Of two subjects of a projection only a part counts, so their constructors are not compared.
  enum class Goal : bool { equal_terms, equal_subjects };

  // Equations, each of which starts where the one before ends.
  struct Chain {
    VExpr term;  // where the last one ends
    std::vector<Judgment> steps{};
    bool is_normal = false;

    bool advance(const Found& step) {
      if (!step) return false;
      steps.push_back(*step);
      term = step->rhs();
      return true;
    }
  };

  // While one exists, each term in hand is known to be well typed.
  class Rederiving {
   public:
    explicit Rederiving(Search& search) : count_(search.rederiving_) { ++count_; }
    ~Rederiving() { --count_; }
    Rederiving(const Rederiving&) = delete;
    Rederiving& operator=(const Rederiving&) = delete;

   private:
    std::uint32_t& count_;
  };

  // Gives a member another value for as long as it exists.
  template <class Value>
  class Setting {
   public:
    Setting(Value& member, Value value) : member_(member), old_(std::exchange(member, value)) {}
    ~Setting() { member_ = old_; }
    Setting(const Setting&) = delete;
    Setting& operator=(const Setting&) = delete;

   private:
    Value& member_;
    Value old_;
  };

  // attempts.cpp
  struct OutOfTime {};
  // Work that may save more than it costs, and is dropped after so many steps.
  void glance(std::uint64_t steps, const std::function<void()>& work);
  // Work that Lean does at any cost, although there is another way on.
  void insist(const std::function<void()>& work);
  // A glance at work on guessed terms, whose steps and doubts are not those of the query in hand.
  void aside(std::uint64_t steps, const std::function<void()>& work);
  void check_deadline() const {
    if (env_.budget().steps() > deadline_) [[unlikely]]
      throw OutOfTime{};
  }
  // Then nothing is dropped for its cost, and no step is passed over.
  [[nodiscard]] bool is_thorough() const { return expands_proofs_ || unrolls_; }

  // infer.cpp
  void forget();
  void begin_query() {
    if (rederiving_ == 0) notes_.doubts = {};
  }
  [[noreturn]] void fail(Failure failure) const;
  [[noreturn]] void fail_to_fit(Failure failure, const Judgment& typed, VExpr type);
  Judgment derive(Context context, VExpr term);
  Judgment derive_application(Context context, VExpr term);
  Judgment derive_constant(Context context, VExpr term);
  Judgment product(const Judgment& domain, const Judgment& body);
  Found expose(const Judgment& equal, Kind kind);
  Judgment sorted(const Judgment& types);
  Found cast(const Judgment& equal, VExpr type);
  Judgment as_argument(const Judgment& argument, VExpr type);
  Judgment as_function(const Judgment& function);
  Judgment apply_to(Judgment function, std::span<const VExpr> args);
  Judgment then(const Judgment& first, const Judgment& second);
  Found proposition_of(const Judgment& typed);

  // reduce.cpp
  Found reduce(Context context, VExpr term, Reach reach);
  VExpr reduct(Context context, VExpr term, Reach reach);
  bool may_reduce(VExpr term, Reach reach);
  Found reduce_repeatedly(Context context, VExpr term, Reach reach);
  Table& forms(Reach reach) { return forms_[raw(reach)]; }
  Found head_step(Context context, const Chain& chain, Reach reach);
  Found unfold(Context context, const Chain& chain, const Spine& spine, Reach reach);
  Judgment beta(Context context, const Chain& chain, const Spine& spine);
  Judgment delta(Context context, const Chain& chain, const Spine& spine);
  Judgment unfold_theorem(Context context, VExpr theorem);
  Found iota(Context context, const Spine& spine, const Eliminator& eliminator, Reach reach);
  Judgment from_redex(VExpr redex, const Judgment& step);
  VExpr as_constructor(Context context, VExpr major, const Eliminator& eliminator, Reach reach);
  Arguments typed_arguments(const Judgment& function, std::span<const VExpr> args);

  // equations.cpp
  Found unfold_by_cases(Context context, const Spine& call);
  std::optional<std::uint32_t> builder_of(VExpr term);
  std::uint32_t field_of(std::uint32_t builder, Symbol projection);
  Found select(Context context, VExpr redex, Reach reach);
  Found select_field(Context context, VExpr redex);
  std::uint32_t root_of(VExpr definition);
  std::uint32_t pattern_at(Key key, const std::function<Pattern()>& make);
  std::optional<std::uint32_t> scrutinee_of(Pattern& pattern);
  Pattern branch(const Pattern& root, const Pattern& parent, Symbol constructor);
  Found derive_equation(const Pattern& pattern);
  Found equation_of(std::uint32_t node, VLevels levels);

  // obstacles.cpp
  void note_obstacle(Context context, VExpr term);
  void note_obstacle_in_type(Context context, VExpr term);
  bool is_opaque_proof(Context context, const Eliminator& eliminator, VExpr major);
  Found exposure(Context context, VExpr term);
  VExpr exposed_type(Context context, VExpr term);
  Found unstick(Context context, VExpr term);
  Found compare_unstuck(Context context, VExpr left, VExpr right);
  Found expand_proof(Context context, VExpr proof);
  VExpr inverted(VExpr proof, const Spine& type);

  // defeq.cpp
  Found compare(Context context, VExpr left, VExpr right);
  Found compare_proofs(const Judgment& proposition, const Judgment& left, VExpr right);
  Judgment irrelevance(const Judgment& proposition, const Judgment& left, const Judgment& right);
  Found converge(Context context, VExpr left, VExpr right, Goal goal);
  bool meet(Context context, Chain& left, Chain& right, Goal goal);
  Found compare_arguments(Context context, VExpr left, VExpr right);
  bool is_number(Context context, VExpr term);
  bool differ_in_closed_argument(Context context, VExpr left, VExpr right);
  Found compare_next_argument(const Judgment& function, std::span<const Judgment> earlier,
                              VExpr left, VExpr right);
  Found compare_subjects(Context context, VExpr left, VExpr right);
  void unfold_once(Context context, Chain& side);
  [[nodiscard]] std::uint64_t urgency(const Chain& side) const;
  Found compare_normal(Context context, VExpr left, VExpr right);
  Found compare_binders(Context context, VExpr left, VExpr right);
  Found compare_heads(Context context, VExpr left, VExpr right);
  Found congruence(Context context, VExpr left, VExpr right, Goal goal = Goal::equal_terms);

  // eta.cpp
  bool is_singleton_field(Context context, VExpr term);
  Found compare_by_eta(Context context, VExpr left, VExpr right);
  Found compare_expanded(const Found& expansion, VExpr right);
  Found expand(Context context, VExpr term);
  VExpr constructor_form(Context context, VExpr term);
  bool is_singleton(Context context, VExpr type);

  // arithmetic.cpp
  Found arithmetic(Context context, VExpr term);
  Found lazy_arithmetic(Context context, VExpr term);
  [[nodiscard]] std::optional<Operation> operation_of(VExpr term) const;
  VExpr as_numeral(Context context, VExpr term);
  Found compare_unrolled(Context context, VExpr left, VExpr right);
  VExpr generalise(VExpr argument, std::uint32_t num_proofs);
  VExpr loop_through(const Spine& call, std::size_t fuel);

  // Remembers a judgment about one or two terms. They are first moved out to the shortest context
  // that holds their variables, so that one derivation serves under any further binders.
  template <class Derive>
  Found remembered(Table& table, Context context, VExpr left, VExpr right, const Derive& derive);
  [[nodiscard]] std::uint32_t unused_entries(Context context, VExpr left, VExpr right) const {
    const std::uint64_t mask = terms_.loose_mask(left) | terms_.loose_mask(right);
    const std::uint32_t size = terms_.size(context.types());
    return mask == 0 ? size : std::min(size, static_cast<std::uint32_t>(std::countr_zero(mask)));
  }
  static Key key_of(Context context, VExpr left, VExpr right = VExpr::none) {
    return {raw(left), raw(context.types()), raw(right)};
  }
  // An entry of a table is kNothingFound, a place in `found_` after it, or a place in `doubts_`.
  void remember(Table& table, Key key, const Found& found, const Doubts& doubts = {});
  Found recall(std::uint32_t entry) {
    if (entry >= kFirstDoubt) notes_.doubts |= doubts_[entry - kFirstDoubt];
    if (entry == kNothingFound || entry >= kFirstDoubt) return std::nullopt;
    return found_[entry - kNothingFound - 1];
  }
  static constexpr std::uint32_t kNothingFound = Table::kAbsent + 1;
  static constexpr std::uint32_t kFirstDoubt = 1U << 31U;

  [[nodiscard]] Symbol head_symbol(VExpr term) const {
    return terms_.symbol(head_of(terms_, term));
  }

  Rules& rules_;
  VEnv& env_;
  Terms& terms_;
  Host& host_;
  Hints hints_;
  Notes notes_;
  std::uint32_t rederiving_ = 0;
  bool unrolls_ = false;
  bool expands_proofs_ = false;
  bool is_eager_ = false;
  bool is_impatient_ = false;
  std::uint64_t deadline_ = UINT64_MAX;  // of the glances under way
  std::uint32_t expansions_left_ = 0;
  std::uint32_t expansion_depth_ = 0;

  Epoch epoch_{};  // of all below
  std::vector<Judgment> found_;
  std::vector<Doubts> doubts_;
  Table typings_;
  std::array<Table, 4> forms_;  // by Reach
  Table unfoldings_;
  Table equalities_;
  Table equal_subjects_;
  CaseTrees trees_{env_, hints_};
  std::deque<Pattern> patterns_;
  Table pattern_places_{256};  // of a root by its name, and of a branch by parent and name
  Table equations_{256};
  std::vector<EquationId> facts_;
};

template <class Derive>
Search::Found Search::remembered(Table& table, Context context, VExpr left, VExpr right,
                                 const Derive& derive) {
  follow_epoch();
  const bool is_closed = terms_.loose_range(left) == 0 && terms_.loose_range(right) == 0;
  const Context home = is_closed ? rules_.empty() : context;
  const Key key = key_of(home, left, right);
  Found found;
  if (const std::uint32_t place = table.find(key)) {
    found = recall(place);
  } else {
    const Budget::Frame frame(env_.budget());
    check_deadline();
    const Doubts outer = std::exchange(notes_.doubts, {});
    if (const std::uint32_t unused = unused_entries(home, left, right)) {
      found = remembered(table, rules_.drop(home, unused), terms_.lower(left, unused),
                         terms_.lower(right, unused), derive);
      if (found) found = rules_.weaken(*found, home);
    } else {
      found = derive(home, left, right);
    }
    if (found || &table != &equalities_) notes_.doubts = {};
    remember(table, key, found, notes_.doubts);
    notes_.doubts |= outer;
  }
  if (found && home != context) return rules_.weaken(*found, context);
  return found;
}

}  // namespace leantwin::spec
