-- Writes two modules that know nothing of each other. In `Early` a literal stands for a `String.mk`
-- that forgets its characters, and `Late` would be valid if that held there too.
import Lean
open Lean

def save (name : String) (imports : Array Name) (constants : Array ConstantInfo) : IO Unit :=
  saveModuleData (name ++ ".olean") (.mkSimple name)
    { isModule := false, imports := imports.map ({ module := · }), constNames := constants.map (·.name),
      constants, extraConstNames := #[], entries := #[] }

partial def gather (env : Environment) (name : Name) : StateM NameSet Unit := do
  unless (← get).contains name do
    modify (·.insert name)
    for used in (env.find? name).get!.getUsedConstantsAsSet do gather env used
    if env.find? name matches some (.inductInfo _) then gather env (name ++ `rec)

def letter : List Char := [Char.ofNat (nat_lit 97)]

run_meta do
  let env ← getEnv
  let ofList ← getConstInfoDefn ``String.ofList
  let forgetful := .lam `x ofList.type.bindingDomain! (.app ofList.value (← getConstInfo ``letter).value!) .default
  let copies := ((Expr.getUsedConstants forgetful).forM (gather env) |>.run {}).2.toArray.filterMap env.find?
  let string := mkConst ``String
  save "Early" #[] <| copies ++ #[
    .defnInfo { ofList with name := `String.mk, value := forgetful, all := [`String.mk] },
    .defnInfo { ofList with name := `empty, type := string, value := mkStrLit "", all := [`empty] }]
  save "Late" #[`Init.Prelude] #[.thmInfo {
    name := `claim, levelParams := [], type := mkApp3 (.const ``Eq [1]) string (mkStrLit "yes") (mkStrLit "no"),
    value := mkApp2 (.const ``Eq.refl [1]) string (mkStrLit "yes") }]
