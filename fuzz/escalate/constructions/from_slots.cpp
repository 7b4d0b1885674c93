// For each place in the grammar of terms, a false lemma that is wrong only there.
#include <algorithm>
#include <array>

#include "fuzz/escalate/constructions/constructions.h"

namespace leantwin::fuzz::escalate {
namespace {

struct SlotLemma {
  Slot slot;
  std::string_view text;  // what follows `theorem Absurd.lemma`
};

constexpr std::string_view kSlotSupport = R"(
inductive Absurd.Pair : Type where
  | mk (first second : Prop) : Absurd.Pair

share $junk := (fun (h : False) => h) True.intro
)";

constexpr auto kUnchecked = std::to_array<SlotLemma>({
    {Slot::function, ": False := (fun (_ : True) => $junk) True.intro"},
    {Slot::argument, ": False := (fun (h : False) => h) $junk"},
    {Slot::body, ": True → False := fun (_ : True) => $junk"},
    {Slot::body, ": False := let _ : True := True.intro; $junk"},
    // What was checked under one binder may be believed under another.
    {Slot::body, R"(: True → False :=
        (fun (_ : False → False) (second : True → False) => second)
          (fun (x : False) => (%body := (fun (h : False) => h) x)) (fun (x : True) => %body))"},
    {Slot::let_value, ": False := let h : False := $junk; h"},
    {Slot::let_value, ": False := let h : False := True.intro; h"},
    {Slot::metadata, ": False := #mdata $junk"},
    {Slot::subject, ": False := (Absurd.Holds.mk False True.intro).(Absurd.Holds.1)"},
});

constexpr auto kUncompared = std::to_array<SlotLemma>({
    {Slot::function, "(f g : Bool → Prop) (h : f Bool.true) : g Bool.true := h"},
    {Slot::argument, "(h : Absurd.Holds True) : Absurd.Holds False := h"},
    {Slot::argument, "(f : Prop → Prop) (h : f True) : f False := h"},
    {Slot::argument, R"((b : Bool) (h : Bool.rec.{1} (fun (_ : Bool) => Prop) True True b) :
        Bool.rec.{1} (fun (_ : Bool) => Prop) False False b := h)"},
    {Slot::domain, "(h : False → False) : True → False := h"},
    {Slot::body, "(h : True → True) : True → False := h"},
    {Slot::subject, "(s t : Absurd.Pair) (h : s.(Absurd.Pair.1)) : t.(Absurd.Pair.1) := h"},
    {Slot::field, "(s : Absurd.Pair) (h : s.(Absurd.Pair.1)) : s.(Absurd.Pair.2) := h"},
});

void try_slots(Attempts& attempts, std::span<const SlotLemma> lemmas, std::span<const Slot> way) {
  for (const auto& [slot, text] : lemmas) {
    if (std::ranges::find(way, slot) == way.end()) continue;
    attempts.refute_last(attempts.bench().logic().parse(
        std::string(kSlotSupport) + "theorem Absurd.lemma " + std::string(text)));
  }
}

}  // namespace

void from_ignored_slots(Attempts& attempts, const Evidence& evidence) {
  try_slots(attempts, kUnchecked, evidence.above);
  try_slots(attempts, kUncompared, evidence.differing);
}

}  // namespace leantwin::fuzz::escalate
