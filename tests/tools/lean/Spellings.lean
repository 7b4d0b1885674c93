/-! Inductive blocks in which Lean's choices follow the spelling. A checker must accept them as they
are compiled, and also from an export, which has lost the metadata and the `have`s. -/
set_option linter.unusedVariables false
-- These constructions are no business of the kernel's, and some fail on such blocks.
set_option genSizeOf false
set_option genInjectivity false

/-! Lean sees no Pi under metadata, so it calls the first two not reflexive. -/

inductive Borrowed where
  | node : (@& (Nat → Borrowed)) → Borrowed

inductive HiddenPi (α : Type) where
  | leaf (a : α)
  | node (f : no_index (α → HiddenPi α))

inductive OnePiShown where
  | hidden : (@& (Nat → OnePiShown)) → OnePiShown
  | shown : (Nat → @& OnePiShown) → OnePiShown

/-! Nor does it find a field among the indices, so these eliminate only into `Prop`. -/

inductive HiddenIndex : Nat → Prop where
  | mk (a : Nat) : HiddenIndex (no_index a)

theorem HiddenIndex.use (h : HiddenIndex 3) : True := h.rec fun _ => trivial

inductive OneIndexHidden : Nat → Nat → Prop where
  | mk (a b : Nat) (h : a = b) : OneIndexHidden a (no_index b)

/-! These keep large elimination. -/

inductive ShownElsewhere : Nat → Nat → Prop where
  | mk (a : Nat) : ShownElsewhere (no_index a) a

noncomputable def ShownElsewhere.get (h : ShownElsewhere 3 3) : Nat :=
  @ShownElsewhere.rec (fun _ _ _ => Nat) (fun a => a) 3 3 h

inductive HiddenProof (p : Prop) : p → Prop where
  | mk (h : p) : HiddenProof p (no_index h)

/-! Lean simplifies a container's levels as it instantiates them, which merges occurrences. -/

structure Table (κ : Type u) (ν : Type v) where
  rows : List (κ × ν)

inductive Doc where
  | node (table : Table String Doc) (loose : List (String × Doc))

noncomputable def Doc.lists : List (String × Doc) → Nat :=
  @Doc.rec_2 (fun _ => Nat) (fun _ => Nat) (fun _ => Nat) (fun _ => Nat)
    (fun _ _ a b => a + b) (fun _ a => a) 0 (fun _ _ _ n => n + 1) (fun _ _ n => n)

example : Doc.lists [("a", .node ⟨[]⟩ [])] = 1 := rfl

inductive PolyDoc (α : Type u) where
  | node (table : Table α (PolyDoc α)) (loose : List (α × PolyDoc α))

inductive MixedDoc (α : Type u) : Type u where
  | node (table : Table Nat (MixedDoc α)) (loose : List (Nat × MixedDoc α))

set_option linter.checkUnivs false in
inductive Tag.{u} (α : Type) : Type where
  | mk (a : α) (p : ∀ x : PUnit.{u}, x = x)

inductive AtMax.{u, v} (α : Type) : Type where
  | mk (a : Tag.{max u v} α)

inductive AtImax.{u, v} (α : Type) : Type where
  | mk (a : Tag.{imax u v} α)

inductive Maxima.{u, v} : Type where
  | numerals (a : AtMax.{1, 2} Maxima) (b : Tag.{2} Maxima)
  | offsets (a : AtMax.{u + 1, u} Maxima) (b : Tag.{u + 1} Maxima)
  | absorbed (a : AtMax.{u, max u v} Maxima) (b : AtMax.{max u v, v} Maxima)
  | kept (a : AtMax.{1, v + 1} Maxima) (b : Tag.{v + 1} Maxima)
  | swapped (a : AtMax.{v, u} Maxima)

inductive Imaxima.{u, v} : Type where
  | zero (a : AtImax.{u, 0} Imaxima) (b : Tag.{0} Imaxima)
  | left (a : AtImax.{0, u} Imaxima) (b : AtImax.{1, u} Imaxima) (c : AtImax.{u, u} Imaxima)
  | positive (a : AtImax.{u, v + 1} Imaxima) (b : Tag.{max u (v + 1)} Imaxima)
  | kept (a : AtImax.{2, v} Imaxima) (b : AtImax.{u, v} Imaxima)

/-! Metadata and `have` keep occurrences apart. -/

inductive TwoLists where
  | node (a : List TwoLists) (b : List (no_index TwoLists))

inductive ThreeFields where
  | node (a : List (no_index ThreeFields)) (b : List ThreeFields) (c : List (no_index ThreeFields))
  | more (f : Nat → List ThreeFields) (o : Option ThreeFields) (d : List (@& ThreeFields))

inductive Halves (α : Type) where
  | node (p : List (Halves α) × List (no_index (Halves α))) (a : Array (Halves α))

inductive HaveAndLet where
  | node (a : Prod (have n := 1; Nat) HaveAndLet) (b : Prod (let n := 1; Nat) HaveAndLet)

inductive Sized (α : Type) : Nat → Type where
  | nil : Sized α 0
  | cons (a : α) (rest : Sized α n) : Sized α (n + 1)

inductive TwoSized (β : Type) where
  | node (n : Nat) (a : Sized (TwoSized β) n) (b : Sized (no_index (TwoSized β)) 2)

mutual
inductive Even (α : Type) where
  | nil
  | cons (a : α) (rest : Odd α)
inductive Odd (α : Type) where
  | cons (a : α) (rest : Even α)
end

inductive TwoMutual where
  | node (a : Even TwoMutual) (b : Odd (no_index TwoMutual)) (c : Odd TwoMutual)

inductive Marked (α : Type) where
  | mk (items : List (no_index α)) (more : @& (Nat → α))

inductive ThroughMarked where
  | node (m : Marked ThroughMarked) (l : List ThroughMarked)

def Second (α β : Type) : Type := β

inductive ErasedCopy where
  | node (a : List ErasedCopy) (b : Second (List (no_index ErasedCopy)) Nat)

inductive BothProofs : Prop where
  | node (a : BothProofs ∧ True) (b : (no_index BothProofs) ∧ True)
