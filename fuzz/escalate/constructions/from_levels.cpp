// A type that is too large for its universe gives data in a proof, or else Russell's paradox.
#include <array>

#include "fuzz/escalate/constructions/constructions.h"
#include "fuzz/support/edits.h"
#include "fuzz/support/records.h"

namespace leantwin::fuzz::escalate {
namespace {

// In these texts the level `big` is taken for `small`. The first two give the same three constants.
constexpr std::string_view kByConversion = R"(
def Absurd.Small (α : Sort big) : Sort small := α
def Absurd.wrap (α : Sort big) (a : α) : Absurd.Small α := a
def Absurd.unwrap (α : Sort big) (a : Absurd.Small α) : α := a
)";

constexpr std::string_view kByField = R"(
inductive Absurd.Small (α : Sort big) : Sort small where
  | mk (a : α) : Absurd.Small α
def Absurd.wrap (α : Sort big) (a : α) : Absurd.Small α := Absurd.Small.mk α a
def Absurd.unwrap (α : Sort big) (a : Absurd.Small α) : α := a.(Absurd.Small.1)
)";

constexpr std::string_view kCarried = R"(
theorem Absurd.lemma (h : Absurd.AllSingle.{small}) : Absurd.AllSingle.{big} := h
)";

// Here the two levels are numbers.
constexpr std::string_view kBitInAProof = R"(
inductive Absurd.Big : Sort big where
  | mk (bit : Bool) : Absurd.Big

share $Proof := Absurd.Small Absurd.Big
share $true := Absurd.wrap Absurd.Big (Absurd.Big.mk Bool.true)
share $false := Absurd.wrap Absurd.Big (Absurd.Big.mk Bool.false)

theorem Absurd.lemma : False :=
  Absurd.true_ne_false
    (Absurd.congr.{0, 1} $Proof Bool (fun (h : $Proof) => (Absurd.unwrap Absurd.Big h).(Absurd.Big.1))
      $true $false (Absurd.irrelevant $Proof $true $false))
)";

constexpr std::string_view kRussell = R"(
inductive Absurd.Big : Sort big where
  | mk (type : Sort small) : Absurd.Big

share $Code := Absurd.Small Absurd.Big

def Absurd.decode (code : $Code) : Sort small := (Absurd.unwrap Absurd.Big code).(Absurd.Big.1)

inductive Absurd.Set : Sort small where
  | mk (index : $Code) (member : Absurd.decode index → Absurd.Set) : Absurd.Set

def Absurd.Mem (x s : Absurd.Set) : Prop :=
  Absurd.Set.rec.{1} (fun (_ : Absurd.Set) => Prop)
    (fun (index : $Code) (member : Absurd.decode index → Absurd.Set) (_ : Absurd.decode index → Prop) =>
      (∀ (i : Absurd.decode index), Eq.{small} Absurd.Set x (member i) → False) → False)
    s

theorem Absurd.irreflexive (s : Absurd.Set) : Absurd.Mem s s → False :=
  Absurd.Set.rec.{0} (fun (s : Absurd.Set) => Absurd.Mem s s → False)
    (fun (index : $Code) (member : Absurd.decode index → Absurd.Set)
        (ih : ∀ (i : Absurd.decode index), Absurd.Mem (member i) (member i) → False) =>
      let s : Absurd.Set := Absurd.Set.mk index member;
      fun (h : Absurd.Mem s s) =>
        h (fun (i : Absurd.decode index) (same : Eq.{small} Absurd.Set s (member i)) =>
          ih i (Eq.rec.{0, small} Absurd.Set s
            (fun (t : Absurd.Set) (_ : Eq.{small} Absurd.Set s t) => Absurd.Mem t t)
            h (member i) same)))
    s

def Absurd.everything : Absurd.Set :=
  Absurd.Set.mk (Absurd.wrap Absurd.Big (Absurd.Big.mk Absurd.Set)) (fun (s : Absurd.Set) => s)

theorem Absurd.lemma : False :=
  Absurd.irreflexive Absurd.everything
    (fun (none : ∀ (s : Absurd.Set), Eq.{small} Absurd.Set Absurd.everything s → False) =>
      none Absurd.everything (Eq.refl.{small} Absurd.Set Absurd.everything))
)";

// Values of the parameters at which `big` is above `small`.
struct Separation {
  std::vector<Level> values;
  std::uint32_t big;
  std::uint32_t small;
};

class Universes {
 public:
  Universes(Attempts& attempts, std::vector<Name> params)
      : attempts_(attempts), terms_(attempts.bench().terms()), params_(std::move(params)) {}

  void shrink(std::string_view way, Level big, Level small) {
    const std::optional<Separation> apart = separation(big, small);
    if (!apart) return;
    const Declarations shrinker = polymorphic(way, big, small);
    if (!attempts_.is_accepted(shrinker)) return;
    Declarations paradox =
        at(apart->small == 0 ? kBitInAProof : kRussell, level_numeral(terms_, apart->big),
           level_numeral(terms_, apart->small));
    give_levels(paradox, shrinker, terms_.levels(apart->values));
    attempts_.refute_last(shrinker + paradox);
  }

  // The target may compare sorts with care, and not the levels of constants.
  void carry(Level big, Level small) { attempts_.refute_last(polymorphic(kCarried, big, small)); }

 private:
  // The one with the least `small`.
  [[nodiscard]] std::optional<Separation> separation(Level big, Level small) const {
    constexpr std::uint32_t kValues = 4;
    constexpr std::size_t kMostVaried = 4;
    std::optional<Separation> best;
    const std::uint32_t assignments = 1U << (2 * std::min(params_.size(), kMostVaried));
    for (std::uint32_t digits = 0; digits < assignments; ++digits) {
      std::vector<Level> values;
      for (std::uint32_t rest = digits; values.size() < params_.size(); rest /= kValues) {
        values.push_back(level_numeral(terms_, rest % kValues));
      }
      const auto high = value_of(instantiate_levels(terms_, big, params_, values));
      const auto low = value_of(instantiate_levels(terms_, small, params_, values));
      if (high && low && *low < *high && (!best || *low < best->small))
        best = {values, *high, *low};
    }
    return best;
  }

  Declarations at(std::string_view text, Level big, Level small) {
    Declarations declarations = attempts_.bench().logic().parse(text);
    const std::array names{terms_.name("big"), terms_.name("small")};
    rewrite_terms(declarations, [&](Expr term) {
      return instantiate_levels(terms_, term, names, std::array{big, small});
    });
    return declarations;
  }

  void give_levels(Declarations& users, const Declarations& owners, Levels levels) {
    for (const Declaration& owner : owners) {
      for (const Name name : declared_names(terms_, owner)) {
        rewrite_uses(terms_, users, name, [&](const Spine& use) {
          return terms_.app(terms_.constant(name, levels), use.args);
        });
      }
    }
  }

  Declarations polymorphic(std::string_view text, Level big, Level small) {
    Declarations declarations = at(text, big, small);
    give_levels(declarations, Declarations(declarations), terms_.params(params_));
    for (Declaration& declaration : declarations) {
      for (Signature* signature : signatures_of(declaration)) signature->level_params = params_;
    }
    return declarations;
  }

  Attempts& attempts_;
  TermStore& terms_;
  std::vector<Name> params_;
};

}  // namespace

void from_levels(Attempts& attempts, const Evidence& evidence) {
  if (evidence.levels.empty()) return;
  Declaration culprit = evidence.culprit;
  Universes universes(attempts, signatures_of(culprit).front()->level_params);
  for (const auto& [left, right] : evidence.levels) {
    if (std::holds_alternative<InductiveBlock>(culprit)) {
      if (evidence.reason == Reason::field_universe) universes.shrink(kByField, left, right);
      continue;
    }
    universes.shrink(kByConversion, left, right);
    universes.shrink(kByConversion, right, left);
    universes.carry(left, right);
    universes.carry(right, left);
    universes.carry(level_numeral(attempts.bench().terms(), 1), {});
  }
}

}  // namespace leantwin::fuzz::escalate
