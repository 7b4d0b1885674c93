-- Writes modules that no run of Lean would, into the current folder.
import Lean.Environment
open Lean

def part (imports : Array Name) (constants : Array ConstantInfo) (isModule := true) : ModuleData :=
  { isModule, imports := imports.map ({ module := · }), constNames := constants.map (·.name),
    constants, extraConstNames := #[], entries := #[] }

def save (name : String) (imports : Array Name) (constants : Array ConstantInfo) : IO Unit :=
  saveModuleData (name ++ ".olean") (.mkSimple name) (part imports constants false)

def saveParts (name : String) (shown whole : ModuleData) : IO Unit :=
  saveModuleDataParts (.mkSimple name)
    #[(name ++ ".olean", shown), (name ++ ".olean.server", shown), (name ++ ".olean.private", whole)]

def defn (name : Name) (type value : Expr) (safety := DefinitionSafety.safe) : ConstantInfo :=
  .defnInfo { name, levelParams := [], type, value, hints := .abbrev, safety }

def thm (name : Name) (type : Expr) (value := mkConst ``True.intro) (all := [name]) : ConstantInfo :=
  .thmInfo { name, levelParams := [], type, value, all }

def ax (name : Name) (type : Expr) (isUnsafe := false) : ConstantInfo :=
  .axiomInfo { name, levelParams := [], type, isUnsafe }

def prop := Expr.sort 0
def yes := mkConst ``True
def no := mkConst ``False
def base := #[`Init.Prelude]

-- Constants that a module cannot see.
#eval do
  save "Absurd" base #[defn `Claim prop no]
  save "Honest" base #[defn `Claim prop yes]
  save "Spells" base #[defn `Claim.«not imported» prop yes]
  save "Steals" #[`Spells] #[thm `claim (mkConst `Claim)]
  save "Top" #[`Absurd, `Steals] #[]
  saveParts "Inner" (part base #[thm `shown yes]) (part base #[thm `shown yes, thm `hidden yes])
  let empty := { part #[] #[] with imports := #[{ module := `Inner, isExported := false }] }
  saveParts "Private" empty empty
  for (name, imports, used) in [
      ("UsesShown", #[({ module := `Inner } : Import)], `shown),
      ("UsesHidden", #[{ module := `Inner }], `hidden),
      ("OpensHidden", #[{ module := `Inner, importAll := true }], `hidden),
      ("ThroughPrivate", #[{ module := `Private, isMeta := true }], `shown),
      ("OpensPrivate", #[{ module := `Private, importAll := true }], `shown),
      ("OpensOneLevel", #[{ module := `Private, importAll := true }], `hidden)] do
    let data := { part #[] #[thm `t yes (mkConst used)] with
      imports := imports.push { module := `Init.Prelude } }
    saveParts name data data
  save "NoModule" #[`Private] #[thm `t yes (mkConst `hidden)]

-- Safety, and parts that disagree.
#eval do
  save "SafeConstructor" base #[
    .inductInfo { name := `U, levelParams := [], type := .sort 1, numParams := 0, numIndices := 0,
                  all := [`U], ctors := [], numNested := 0, isRec := false, isUnsafe := true,
                  isReflexive := false },
    .ctorInfo { name := `claim, levelParams := [], type := no, induct := `U, cidx := 0,
                numParams := 0, numFields := 0, isUnsafe := false }]
  let claim := #[thm `claim (mkConst `Claim)]
  saveParts "OtherImports" (part #[`Honest] claim) (part #[`Absurd] claim)
  saveParts "OtherType" (part base #[ax `claim no]) (part base #[thm `claim yes])
  saveParts "OtherValue" (part base #[defn `d prop no]) (part base #[defn `d prop yes])
  saveParts "OnlyPublic" (part base #[thm `claim no]) (part base #[])
  saveParts "SafeStub" (part base #[ax `claim no])
    (part base #[defn `claim no (mkConst `claim) .partial])
  saveParts "InCode" (part base #[]) (part base #[])
  saveModuleDataParts `InCode.ir #[("InCode.ir.sig", default), ("InCode.ir", part base #[thm `claim no])]

-- Two modules that declare `x`, and one that imports both. Each line says whether Lean imports it.
#eval do
  let truth := mkConst `Truth
  save "Alias" base #[defn `Truth (mkApp (.lam `p (.sort 1) (.bvar 0) .default) prop) yes]
  let bound (nondep : Bool) := Expr.letE `p prop yes (.bvar 0) nondep
  let marked (value : Bool) := Expr.mdata (KVMap.empty.insert `key value) yes
  for (name, first, second) in [
      ("Theorems", thm `x yes, thm `x yes (.mdata {} (mkConst ``True.intro))),
      ("AxiomTheorem", ax `x yes, thm `x yes),
      ("TheoremAxiom", thm `x yes, ax `x yes),
      ("UnsafeAxiom", thm `x yes, ax `x yes true),
      ("MutualTheorem", ax `x yes, thm `x yes (all := [`x, `y])),
      ("OtherBlocks", thm `x yes, thm `x yes (all := [`x, `y])),
      ("Axioms", ax `x yes, ax `x yes),
      ("DataAxioms", ax `x prop, ax `x prop),
      ("AliasAxioms", ax `x truth, ax `x truth),
      ("Definitions", defn `x prop yes, defn `x prop yes),
      ("Metadata", thm `x yes, thm `x (marked true)),
      ("SameData", thm `x (marked true), thm `x (marked true)),
      ("OtherData", thm `x (marked true), thm `x (marked false)),
      ("HaveAndLet", thm `x (bound true), thm `x (bound false))] do
    save (name ++ "1") #[`Alias] #[first]
    save (name ++ "2") #[`Alias] #[second]
    save name #[.mkSimple (name ++ "1"), .mkSimple (name ++ "2")] #[]
    let imported ← (importModules #[{ module := .mkSimple name }] {}).toBaseIO
    IO.FS.withFile "merges" .append (·.putStrLn s!"{name} {imported.toBool}")
  save "OwnProof" #[`Axioms1] #[thm `x yes]

-- Formats 3 and 4. Lean 4.33 writes the layout that they share; the test sets the version byte.
inductive Tree where
  | leaf (key : Name) (value : ConstantInfo)
  | inner (key : Name) (children : Array Tree)
  | node (key : Name) (value : ConstantInfo) (children : Array Tree)

def Tree.key : Tree → Name
  | leaf key _ | inner key _ | node key _ _ => key

structure ModuleWithTrees where
  isModule := false
  imports : Array Import := #[{ module := `Init.Prelude }]
  names : Array Name
  constants : Array ConstantInfo
  extraNames : Array Name := #[]
  entries : Array Name := #[]
  tree : Option Tree
  extraTree : Option Tree := none

unsafe def saveSized (name : String) (data : α) : IO Unit :=
  discard <| CompactedRegion.save (name ++ ".olean") (.mkSimple name) data #[] none (allowClosures := true)

#eval unsafe do
  saveSized "Three" (part base #[thm `t yes] false)
  saveSized "ThreeBad" (part base #[thm `t no] false)
  let sorted (trees : Array Tree) := trees.qsort (·.key.hash < ·.key.hash)
  let leaf (it : ConstantInfo) := Tree.leaf it.name it
  let a := thm `a yes
  let b := thm `a.«a long name, in ünicode» yes
  let c := thm (.num `p 7) yes
  let children := sorted #[.node `a a #[leaf b], .inner `p #[leaf c]]
  for (name, constants, children) in [
      ("Four", #[a, b, c], children),
      ("FourBad", #[thm `a no], #[leaf (thm `a no)]),
      ("FourOther", #[a], #[leaf (thm `a no)]),
      ("FourExtra", #[a, b], children),
      ("FourLacks", #[a, b], #[leaf a]),
      ("FourMisplaced", #[b], #[leaf b]),
      ("FourUnsorted", #[a, b, c], children.reverse)] do
    saveSized name
      { names := Array.map ConstantInfo.name constants, constants, tree := some (.inner .anonymous children)
        : ModuleWithTrees }
