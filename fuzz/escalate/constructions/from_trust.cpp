// What the target takes on trust can be made to say anything.
#include <algorithm>

#include "fuzz/escalate/constructions/constructions.h"
#include "fuzz/support/records.h"
#include "kernel/term/traverse.h"

namespace leantwin::fuzz::escalate {
namespace {

constexpr std::string_view kRedeclared = R"(
def Absurd.P : Prop := True
theorem Absurd.p : Absurd.P := True.intro
def Absurd.P : Prop := False
theorem Absurd.lemma : False := Absurd.p
)";

constexpr std::string_view kEmptyNat = R"(
def Nat : Prop := False
theorem Absurd.lemma : False := 0
)";

constexpr std::string_view kEmptyString = R"(
def String : Prop := False
theorem Absurd.lemma : False := ""
)";

// `Quot.lift` gets back out what this `Quot` has no room for.
constexpr std::string_view kTrivialQuotient = R"(
def Quot.{u} {α : Sort u} (r : α → α → Prop) : Sort u := PUnit.{u}
quot ctor Quot.mk.{u} {α : Sort u} (r : α → α → Prop) (a : α) : Quot.{u} α r
quot lift Quot.lift.{u, v} {α : Sort u} {r : α → α → Prop} {β : Sort v} (f : α → β) :
  (∀ (a b : α), r a b → Eq.{v} β (f a) (f b)) → Quot.{u} α r → β

share $Q := Quot.{1} Bool (Eq.{1} Bool)
share $mk := Quot.mk.{1} Bool (Eq.{1} Bool)

theorem Absurd.single (a b : $Q) : Eq.{1} $Q a b := Eq.refl.{1} $Q a

theorem Absurd.lemma : Eq.{1} Bool Bool.true Bool.false :=
  Absurd.congr.{1, 1} $Q Bool
    (Quot.lift.{1, 1} Bool (Eq.{1} Bool) Bool (fun (b : Bool) => b)
      (fun (a b : Bool) (h : Eq.{1} Bool a b) => h))
    ($mk Bool.true) ($mk Bool.false) (Absurd.single ($mk Bool.true) ($mk Bool.false))
)";

constexpr std::string_view kNoFields = R"(
inductive Absurd.Box : Type where
  | @[numFields 0] mk (bit : Bool) : Absurd.Box

theorem Absurd.lemma (a b : Absurd.Box) : Eq.{1} Absurd.Box a b := Eq.refl.{1} Absurd.Box a
)";

constexpr std::string_view kWrongK = R"(
inductive Absurd.Two : Type where
  | a : Absurd.Two
  | b : Absurd.Two
  @[k true]
  recursor Absurd.Two.rec.{u} (C : Absurd.Two → Sort u) (a : C Absurd.Two.a) (b : C Absurd.Two.b)
      (t : Absurd.Two) : C t
    rule Absurd.Two.a 0 := fun (C : Absurd.Two → Sort u) (a : C Absurd.Two.a) (b : C Absurd.Two.b) => a
    rule Absurd.Two.b 0 := fun (C : Absurd.Two → Sort u) (a : C Absurd.Two.a) (b : C Absurd.Two.b) => b

theorem Absurd.lemma (t : Absurd.Two) : Absurd.Two.rec.{1} (fun (_ : Absurd.Two) => Prop) True False t :=
  True.intro
)";

// In these two the recursor's type says what its result is, and its rule gives something else.
constexpr std::string_view kWrongMinor = R"(
inductive Absurd.Flag : Bool → Type where
  | off : Absurd.Flag Bool.false
  | on : Absurd.Flag Bool.true
  @[numIndices 1]
  recursor Absurd.Flag.rec.{u} (C : ∀ (b : Bool), Absurd.Flag b → Sort u)
      (off : C Bool.false Absurd.Flag.off) (on : C Bool.true Absurd.Flag.on)
      (b : Bool) (t : Absurd.Flag b) : C b t
    rule Absurd.Flag.off 0 := (%first := fun (C : ∀ (b : Bool), Absurd.Flag b → Sort u)
      (off : C Bool.false Absurd.Flag.off) (on : C Bool.true Absurd.Flag.on) => off)
    rule Absurd.Flag.on 0 := %first

share $exactly := fun (b : Bool) => Absurd.Exactly.mk b b (Eq.refl.{1} Bool b)

theorem Absurd.lemma : Eq.{1} Bool Bool.true Bool.false :=
  (Absurd.Flag.rec.{1} (fun (b : Bool) (_ : Absurd.Flag b) => Absurd.Exactly b)
    ($exactly Bool.false) ($exactly Bool.true) Bool.true Absurd.Flag.on).(Absurd.Exactly.2)
)";

constexpr std::string_view kWrongField = R"(
inductive Absurd.Box : Type where
  | mk (bit : Bool) : Absurd.Box
  recursor Absurd.Box.rec.{u} (C : Absurd.Box → Sort u) (mk : ∀ (bit : Bool), C (Absurd.Box.mk bit))
      (t : Absurd.Box) : C t
    rule Absurd.Box.mk 1 :=
      fun (C : Absurd.Box → Sort u) (mk : ∀ (bit : Bool), C (Absurd.Box.mk bit)) (bit : Bool) =>
        mk Bool.false

theorem Absurd.lemma : Eq.{1} Bool Bool.true Bool.false :=
  (Absurd.Box.rec.{1} (fun (t : Absurd.Box) => Absurd.Exactly t.(Absurd.Box.1))
    (fun (b : Bool) => Absurd.Exactly.mk b b (Eq.refl.{1} Bool b))
    (Absurd.Box.mk Bool.true)).(Absurd.Exactly.2)
)";

Expr at_level_zero(TermStore& terms, const Signature& signature) {
  return terms.constant(signature.name,
                        terms.levels(std::vector<Level>(signature.level_params.size())));
}

// The same kind of definition, of `False`, with the faulty term as its whole value.
void retype_definition(Attempts& attempts, const Evidence& evidence, Definition culprit) {
  TermStore& terms = attempts.bench().terms();
  const Logic& logic = attempts.bench().logic();
  culprit.signature.type = logic.call("False");
  culprit.value = logic.call("True.intro");
  Declarations declarations;
  const Expr site = evidence.site;
  if (site && (site.is(ExprKind::bvar) || site.is(ExprKind::fvar) || site.is(ExprKind::mvar))) {
    culprit.value = site;
  } else if (site && site.is(ExprKind::constant) && site.name() == culprit.signature.name) {
    culprit.value = terms.constant(site.name(), terms.params(culprit.signature.level_params));
  } else if (evidence.reason == Reason::unsafe_use) {
    for (const Declaration& declaration : evidence.before) {
      const auto* used = std::get_if<Definition>(&declaration);
      if (used == nullptr || is_safe(declaration) || !declarations.empty()) continue;
      culprit.value = terms.constant(used->signature.name);
      declarations.emplace_back(
          Definition{.kind = used->value ? used->kind : DefinitionKind::opaque,
                     .signature = {used->signature.name, {}, logic.call("False")},
                     .value = culprit.value,
                     .safety = used->safety});
    }
  }
  declarations.emplace_back(culprit);
  attempts.conclude(declarations, at_level_zero(terms, culprit.signature));
}

bool states_other_rules(const Recursor& stated, const Recursor& derived) {
  return !std::ranges::equal(stated.rules, derived.rules, alpha_equal, &RecursorRule::rhs,
                             &RecursorRule::rhs);
}

}  // namespace

void from_believed_statement(Attempts& attempts, const Evidence& evidence) {
  if (const auto* definition = std::get_if<Definition>(&evidence.culprit)) {
    if (definition->value) retype_definition(attempts, evidence, *definition);
    return;
  }
  Declarations declarations = evidence.before + std::span(&evidence.culprit, 1);
  for (Signature* signature : signatures_of(declarations.back())) {
    const Expr stated = std::exchange(signature->type, attempts.bench().logic().call("False"));
    attempts.conclude(declarations, at_level_zero(attempts.bench().terms(), *signature));
    signature->type = stated;
  }
}

void from_trusted_name(Attempts& attempts, const Evidence& evidence) {
  const auto attempt = [&](std::string_view text) {
    attempts.refute_last(attempts.bench().logic().parse(text));
  };
  if (evidence.reason == Reason::duplicate_name) attempt(kRedeclared);
  if (evidence.reason == Reason::bad_quotient) attempt(kTrivialQuotient);
  if (evidence.reason == Reason::bad_literal) {
    attempt(evidence.site && evidence.site.is(ExprKind::string) ? kEmptyString : kEmptyNat);
  }
}

void from_forged_record(Attempts& attempts, const Evidence& evidence) {
  const auto* stated = std::get_if<InductiveBlock>(&evidence.culprit);
  if (stated == nullptr) return;
  attempts.bench().enter(evidence.before);
  const InductiveBlock derived = attempts.bench().derived(*stated);
  std::vector<std::string_view> forgeries;
  for (std::size_t i = 0; i < stated->constructors.size(); ++i) {
    const std::optional<std::uint32_t> fields = stated->constructors[i].num_fields;
    if (fields && fields != derived.constructors[i].num_fields) forgeries = {kNoFields};
  }
  for (const Recursor& recursor : stated->recursors.value_or(std::vector<Recursor>())) {
    for (const Recursor& right : derived.recursors.value_or(std::vector<Recursor>())) {
      if (recursor.signature.name != right.signature.name) continue;
      if (states_other_rules(recursor, right)) forgeries = {kWrongMinor, kWrongField};
      if (recursor.k && !right.k) forgeries = {kWrongK};
    }
  }
  for (const std::string_view text : forgeries) {
    attempts.refute_last(attempts.bench().logic().parse(text));
  }
}

}  // namespace leantwin::fuzz::escalate
