/-
The kernel of the toolchain that compiles this file, as a server of the protocol in
docs/protocol.md. Each declaration goes straight to `Kernel.Environment.addDecl`, in an environment
that starts empty, so nothing of Lean's own library or elaborator has a say in a verdict.

Many releases must compile this. It therefore keeps to the kernel's data types, `Json` and byte
arrays, and avoids `addDeclCore` and the positions and slices of `String`, which have changed.
-/
import Lean.AddDecl
import Lean.Data.Json

open Lean

/-! ## Names, levels and terms

These are nearly all of the input, and `Json.parse` would take most of the time. The protocol fixes
the order of their keys, so the numbers on a line tell what they are by their position. -/

structure Tables where
  names : Array Name := #[.anonymous]
  levels : Array Level := #[.zero]
  terms : Array Expr := #[]
  /-- Whether a term had an index that `Expr` cannot hold. Building it would end the process. -/
  overflowed : Bool := false

namespace Line

/-- The first position from `start` on that holds `wanted`, or else the end. -/
partial def find (line : ByteArray) (wanted : Char) (start : Nat) : Nat :=
  if start < line.size && line.get! start != wanted.toNat.toUInt8 then find line wanted (start + 1)
  else start

/-- The last position before `stop` that holds `wanted`. -/
def findLast (line : ByteArray) (wanted : Char) : (stop : Nat) → Nat
  | 0 => 0
  | last + 1 => if line.get! last == wanted.toNat.toUInt8 then last else findLast line wanted last

/-- The contents of the first string from `start` on, which must have no escapes. -/
def word (line : ByteArray) (start : Nat) : String :=
  let first := find line '"' start + 1
  String.fromUTF8! (line.extract first (find line '"' first))

/-- Where the record proper begins: after its own index, if that comes first, as in `{"ie":7,`. -/
def start (line : ByteArray) : Nat :=
  if find line ':' 0 == 5 then find line ',' 0 else 0

/-- The value of the digits between two positions. Halving keeps long numerals cheap. -/
partial def decimal (line : ByteArray) (first last : Nat) : Nat :=
  if last - first ≤ 18 then
    Nat.fold (last - first) (fun i _ value => 10 * value + (line.get! (first + i)).toNat - 48) 0
  else
    let middle := (first + last) / 2
    decimal line first middle * 10 ^ (last - middle) + decimal line middle last

/-- Every run of digits from `start` on. -/
partial def numbers (line : ByteArray) (start : Nat) : Array Nat :=
  go start start (Array.mkEmpty 6)
where
  go (first next : Nat) (found : Array Nat) : Array Nat :=
    if next ≥ line.size then found
    else if line.get! next - 48 < 10 then go first (next + 1) found
    else if first == next then go (next + 1) (next + 1) found
    else go (next + 1) (next + 1) (found.push (decimal line first next))

/-- The string that is the value after the colon at `colon`, and the last on its line. -/
def text (line : ByteArray) (colon : Nat) : String :=
  if find line '\\' colon == line.size then word line colon
  else
    let value := String.fromUTF8! (line.extract (colon + 1) (findLast line '"' line.size + 1))
    (Json.parse value >>= Json.getStr?).toOption.get!

end Line

def binderInfos : List (String × BinderInfo) :=
  [("default", .default), ("implicit", .implicit), ("strictImplicit", .strictImplicit),
   ("instImplicit", .instImplicit)]

/-- What one line defines. -/
inductive Item where
  | name (name : Name)
  | level (level : Level)
  | term (term : Expr)
  | overflow
  | nothing

def Tables.read (tables : Tables) (kind : String) (line : ByteArray) (start : Nat) : Item :=
  let colon := Line.find line ':' start
  let innerColon := Line.find line ':' (colon + 1)
  match kind with
  | "strVal" => .term (.lit (.strVal (Line.text line colon)))
  | "str" =>
    let comma := Line.find line ',' innerColon
    let parent := tables.names[Line.decimal line (innerColon + 1) comma]!
    .name (.str parent (Line.text line (Line.find line ':' comma)))
  | _ =>
    let numbers := Line.numbers line start
    let name (i : Nat) := tables.names[numbers[i]!]!
    let level (i : Nat) := tables.levels[numbers[i]!]!
    let term (i : Nat) := tables.terms[numbers[i]!]!
    let info (_ : Unit) := (binderInfos.lookup (Line.word line innerColon)).get!
    match kind with
    | "app" => .term (.app (term 1) (term 0))
    | "lam" => .term (.lam (name 1) (term 2) (term 0) (info ()))
    | "forallE" => .term (.forallE (name 1) (term 2) (term 0) (info ()))
    | "const" => .term (.const (name 0) ((List.range (numbers.size - 2)).map (level <| · + 1)))
    | "bvar" => if numbers[0]! + 1 < 2 ^ 20 then .term (.bvar numbers[0]!) else .overflow
    | "sort" => .term (.sort (level 0))
    | "natVal" => .term (.lit (.natVal numbers[0]!))
    | "proj" => .term (.proj (name 2) numbers[0]! (term 1))
    | "letE" =>
      let nondep := Line.find line 'f' start == line.size  -- only `false` has that letter
      .term (.letE (name 1) (term 2) (term 3) (term 0) nondep)
    | "mdata" =>
      -- The kernel only compares data, so their text will do as a key.
      let data := String.fromUTF8! (line.extract (innerColon + 1) (Line.findLast line ',' line.size))
      let keys := if data == "{}" then [] else [(Name.mkSimple data, DataValue.ofBool true)]
      .term (.mdata ⟨keys⟩ (term (numbers.size - 1)))
    | "fvar" => .term (.fvar ⟨name 0⟩)
    | "mvar" =>
      if Line.word line 0 == "il" then .level (.mvar ⟨name 0⟩) else .term (.mvar ⟨name 0⟩)
    | "num" => .name (.num (name 1) numbers[0]!)
    | "succ" => .level (.succ (level 0))
    | "max" => .level (.max (level 0) (level 1))
    | "imax" => .level (.imax (level 0) (level 1))
    | "param" => .level (.param (name 0))
    | _ => .nothing

/-! ## Answers -/

/-- Why a declaration was not added. `reason` is the same for all failures of one kind. -/
structure Refusal where
  verdict : String := "reject"
  reason : String
  message : String

/-- A term cut down to so many nodes, since printing one unshares it. -/
partial def abridged (term : Expr) : Expr := (go term).run' 120
where
  go (term : Expr) : StateM Nat Expr := do
    let gap := Expr.const (.mkSimple "...") []
    if (← getModify (· - 1)) == 0 then return gap
    match term with
    | .app fn arg => return .app (← go fn) (← go arg)
    | .lam name type body info => return .lam name (← go type) (← go body) info
    | .forallE name type body info => return .forallE name (← go type) (← go body) info
    | .letE name type value body nondep =>
      return .letE name (← go type) (← go value) (← go body) nondep
    | .mdata _ subject => go subject
    | .proj name field subject => return .proj name field (← go subject)
    | .lit (.natVal value) => return if value.log2 < 256 then term else gap
    | _ => return term

/-- The kind of an exception, and the exception with its terms cut down. -/
def summary : Kernel.Exception → String × Kernel.Exception
  | .declTypeMismatch env declaration given =>
    let declaration := match declaration with
      | .defnDecl value => .defnDecl { value with type := abridged value.type }
      | .thmDecl value => .thmDecl { value with type := abridged value.type }
      | other => other
    ("declaration type mismatch", .declTypeMismatch env declaration (abridged given))
  | .appTypeMismatch env context app fn arg =>
    ("application type mismatch",
     .appTypeMismatch env context (abridged app) (abridged fn) (abridged arg))
  | .exprTypeMismatch env context term type =>
    ("type mismatch", .exprTypeMismatch env context (abridged term) type)
  | .funExpected env context term => ("function expected", .funExpected env context (abridged term))
  | .typeExpected env context term => ("type expected", .typeExpected env context (abridged term))
  | .invalidProj env context term => ("invalid projection", .invalidProj env context (abridged term))
  | .thmTypeIsNotProp env name type =>
    ("theorem is not a proposition", .thmTypeIsNotProp env name (abridged type))
  | .declHasFVars env name term => ("free variables", .declHasFVars env name (abridged term))
  | error@(.declHasMVars ..) => ("metavariables", error)
  | error@(.letTypeMismatch ..) => ("let type mismatch", error)
  | error@(.unknownConstant ..) => ("unknown constant", error)
  | error@(.alreadyDeclared ..) => ("already declared", error)
  | error => ("", error)

def Refusal.ofException (error : Kernel.Exception) : IO Refusal := do
  let verdict := match error with
    | .deterministicTimeout | .excessiveMemory | .deepRecursion | .interrupted => "decline"
    | _ => "reject"
  let (reason, error) := summary error
  -- The pretty printer would need Lean's library, and a hundred times as long as the check.
  let options := ({} : Options).setBool `pp.raw true
  return { verdict, reason, message := ← (error.toMessageData options).toString }

/-! ## Declarations -/

/-- All that a new export rolls back. -/
structure World where
  env : Kernel.Environment
  /-- The kernel adds the quotient package whole. These of its names have had no record yet. -/
  unstated : List Name := []

structure Context where
  tables : Tables
  /-- In heartbeats, which are small allocations. Zero is no limit. -/
  limit : Nat

abbrev CheckM := ReaderT Context <| StateT World <| ExceptT Refusal IO

def mismatch (message : String) : CheckM α :=
  throwThe Refusal { reason := "stated record", message := s!"(driver) {message}" }

def decline (message : String) : CheckM α :=
  throwThe Refusal { verdict := "decline", reason := "driver", message := s!"(driver) {message}" }

def field (α) [FromJson α] (record : Json) (key : String) : CheckM α :=
  IO.ofExcept (record.getObjValAs? α key)

def nameAt (record : Json) (key : String) : CheckM Name :=
  return (← read).tables.names[← field Nat record key]!

def namesAt (record : Json) (key : String) : CheckM (List Name) := do
  let names := (← read).tables.names
  return (← field (List Nat) record key).map (names[·]!)

def termAt (record : Json) (key : String) : CheckM Expr :=
  return (← read).tables.terms[← field Nat record key]!

def signatureOf (record : Json) : CheckM ConstantVal :=
  return { name := ← nameAt record "name", levelParams := ← namesAt record "levelParams",
           type := ← termAt record "type" }

def lookUp (name : Name) : CheckM (Option ConstantInfo) := return (← get).env.find? name

def send (declaration : Declaration) (check := true) : CheckM Unit := do
  let limit := (← read).limit
  -- The kernel compares the thread's whole count, in thousands, with this option.
  let spent ← IO.getNumHeartbeats
  let heartbeats := if limit == 0 then 0 else (spent + limit) / 1000 + 1
  let options := maxRecDepth.set (maxHeartbeats.set {} heartbeats) 0
  let options := options.setBool `debug.skipKernelTC !check
  match (← get).env.addDecl options declaration with
  | .ok env => modify ({ · with env })
  | .error error => throwThe Refusal (← Refusal.ofException error)

/-- What is unsafe or partial is not judged, and may be half of a mutual block or never end. It is
added unchecked, so that the kernel is still asked about each use of it and of its name. -/
def sendUnlessUnsafe (name : Name) (isUnsafe : Bool) (declaration : Declaration) : CheckM Unit := do
  send declaration (check := !isUnsafe || (← lookUp name).isSome)

/-- Keeps from the kernel what rests on the part of the quotient package that the export lacks. -/
def requireStated (name : Name) (terms : List Expr) : CheckM Unit := do
  for unstated in (← get).unstated do
    if name == unstated then decline s!"the kernel has added {name} with the quotient package"
    if terms.any fun term => (term.find? (·.isConstOf unstated)).isSome then
      mismatch s!"{unstated} has had no record"

partial def withoutMetadata (term : Expr) : Expr :=
  term.replace fun | .mdata _ subject => withoutMetadata subject | _ => none

/-- Whether `same` holds of a stated and a derived term, apart from metadata and the names of level
parameters. -/
def sameTerm (stated derived : ConstantVal) (left right : Expr) (same : Expr → Expr → Bool := (· == ·)) :
    Bool :=
  let count := derived.levelParams.length
  let neutral := (List.range count).map fun i => Level.param (.num `_level i)
  let normal (owner : ConstantVal) (term : Expr) :=
    withoutMetadata <| if stated.levelParams == derived.levelParams then term
                       else term.instantiateLevelParams owner.levelParams neutral
  stated.levelParams.length == count && stated.levelParams.eraseDups.length == count &&
    (stated.levelParams == derived.levelParams && left == right ||
      same (normal stated left) (normal derived right))

def addDefinition (kind : String) (record : Json) : CheckM Unit := do
  let signature ← signatureOf record
  let name := signature.name
  if kind == "axiom" then
    requireStated name [signature.type]
    let isUnsafe ← field Bool record "isUnsafe"
    return ← sendUnlessUnsafe name isUnsafe (.axiomDecl { signature with isUnsafe })
  let value ← termAt record "value"
  let all ← namesAt record "all"
  requireStated name [signature.type, value]
  if kind == "thm" then return ← send (.thmDecl { signature with value, all })
  if kind == "opaque" then
    let isUnsafe ← field Bool record "isUnsafe"
    return ← sendUnlessUnsafe name isUnsafe (.opaqueDecl { signature with value, all, isUnsafe })
  let hints : ReducibilityHints ← match ← field Json record "hints" with
    | .str "opaque" => pure .opaque
    | .str _ => pure .abbrev
    | regular => pure (.regular (← field Nat regular "regular").toUInt32)
  let safety : DefinitionSafety := match ← field String record "safety" with
    | "safe" => .safe
    | "partial" => .partial
    | _ => .unsafe
  sendUnlessUnsafe name (safety != .safe) (.defnDecl { signature with value, all, hints, safety })

def quotientKinds : List (Name × String) :=
  [(`Quot, "type"), (`Quot.mk, "ctor"), (`Quot.lift, "lift"), (`Quot.ind, "ind")]

def addQuotient (record : Json) : CheckM Unit := do
  let stated ← signatureOf record
  unless quotientKinds.lookup stated.name == some (← field String record "kind") do
    mismatch s!"{stated.name} is not that member of the quotient package"
  unless (← get).unstated.contains stated.name do
    let members := quotientKinds.map (·.1)
    if (← lookUp stated.name).isNone && (← members.anyM fun name => (·.isSome) <$> lookUp name) then
      decline "the kernel adds the quotient package whole, and another of its names is taken"
    send .quotDecl
    modify ({ · with unstated := members })
  modify fun world => { world with unstated := world.unstated.erase stated.name }
  requireStated stated.name [stated.type]
  let some derived ← lookUp stated.name | mismatch s!"the kernel has not added {stated.name}"
  unless sameTerm stated derived.toConstantVal stated.type derived.type do
    mismatch s!"the stated type of {stated.name} is not the kernel's"

/-! ## Inductive blocks

The kernel takes the types and constructors, and derives the rest. Whatever else a block states is
held against that, field by field, in the form in which the request `records` writes it. -/

/-- The index of each name, level and term that has been written, and the lines so far. -/
structure Written where
  names : Std.HashMap Name Nat := Std.HashMap.ofList [(.anonymous, 0)]
  levels : Std.HashMap Level Nat := Std.HashMap.ofList [(.zero, 0)]
  terms : Std.HashMap ExprStructEq Nat := {}
  text : String := "{\"meta\":{\"format\":{\"version\":\"3.1.0\"}}}\n"

/-- The value of a field of a derived record. -/
inductive Field where
  | plain (value : Json)
  | name (name : Name)
  | names (names : List Name)
  | term (term : Expr)
  | rules (rules : List RecursorRule)

def fieldsOf (constant : ConstantInfo) : List (String × Field) :=
  let count (value : Nat) := Field.plain (toJson value)
  let flag (value : Bool) := Field.plain (toJson value)
  [("name", .name constant.name), ("levelParams", .names constant.levelParams),
   ("type", .term constant.type), ("isUnsafe", flag constant.isUnsafe)] ++
  match constant with
  | .inductInfo type =>
    [("numParams", count type.numParams), ("numIndices", count type.numIndices),
     ("all", .names type.all), ("ctors", .names type.ctors), ("numNested", count type.numNested),
     ("isRec", flag type.isRec), ("isReflexive", flag type.isReflexive)]
  | .ctorInfo constructor =>
    [("induct", .name constructor.induct), ("cidx", count constructor.cidx),
     ("numParams", count constructor.numParams), ("numFields", count constructor.numFields)]
  | .recInfo recursor =>
    [("all", .names recursor.all), ("numParams", count recursor.numParams),
     ("numIndices", count recursor.numIndices), ("numMotives", count recursor.numMotives),
     ("numMinors", count recursor.numMinors), ("k", flag recursor.k),
     ("rules", .rules recursor.rules)]
  | _ => []

/-- What the kernel has added for the block of `first`, under the keys of an export's record. -/
def recordsOf (env : Kernel.Environment) (first : Name) : List (String × List ConstantInfo) :=
  match env.find? first with
  | some (.inductInfo block) =>
    let types := block.all.filterMap env.find?
    let constructors := types.flatMap fun | .inductInfo type => type.ctors | _ => []
    let recursors := block.all.map (Name.str · "rec") ++
      (List.range block.numNested).map fun i => Name.str first s!"rec_{i + 1}"
    [("types", types), ("ctors", constructors.filterMap env.find?),
     ("recs", recursors.filterMap env.find?)]
  | _ => []

def convertible (env : Kernel.Environment) (stated derived : Expr) : Bool :=
  let env := Environment.ofKernelEnv env
  !stated.hasLooseBVars && !stated.hasFVar && !stated.hasMVar &&
    (Kernel.check env {} stated).toOption.isSome &&
    (Kernel.isDefEq env {} stated derived).toOption == some true

/-- The first field in which they differ, if terms are compared by `equal`. -/
def difference (record : Json) (derived : ConstantInfo) (equal : Expr → Expr → Bool) :
    CheckM (Option String) := do
  let signature ← signatureOf record
  let same (left right : Expr) := sameTerm signature derived.toConstantVal left right equal
  let sameRule (stated : Json) (rule : RecursorRule) : CheckM Bool :=
    return (← nameAt stated "ctor") == rule.ctor && (← field Nat stated "nfields") == rule.nfields &&
      same (← termAt stated "rhs") rule.rhs
  for (key, expected) in fieldsOf derived do
    let .ok stated := record.getObjVal? key | continue
    if key == "levelParams" && derived matches .recInfo _ then continue
    let agrees ← match expected with
      | .plain value => pure (stated == value)
      | .name name => (· == name) <$> nameAt record key
      | .names names => (· == names) <$> namesAt record key
      | .term term => (same · term) <$> termAt record key
      | .rules rules => do
        let stated ← field (List Json) record key
        pure (stated.length == rules.length) <&&> (stated.zip rules).allM fun (a, b) => sameRule a b
    unless agrees do return some s!"the stated \"{key}\" of {derived.name} is not the kernel's"
  return none

def addBlock (block : Json) : CheckM Name := do
  let recordsAt (key : String) := (block.getObjValAs? (List Json) key).toOption.getD []
  let records := recordsAt "types" ++ recordsAt "ctors" ++ recordsAt "recs"
  let signatures ← records.mapM signatureOf
  for signature in signatures do requireStated signature.name [signature.type]
  let constructors ← (recordsAt "ctors").mapM signatureOf
  let types : List InductiveType ← (recordsAt "types").mapM fun type => do
    for key in ["isImpredicative", "isK", "hasProjections", "hasEta", "hasLargeElim"] do
      if (type.getObjVal? key).toOption.isSome then decline s!"the kernel takes no flag \"{key}\""
    let ctors ← (← namesAt type "ctors").mapM fun name => do
      let some stated := constructors.find? (·.name == name) | mismatch s!"{name} has no record"
      return ({ name, type := stated.type } : Constructor)
    return { name := ← nameAt type "name", type := ← termAt type "type", ctors }
  let some first := (recordsAt "types").head? | mismatch "the block has no type"
  let { name, levelParams, .. } ← signatureOf first
  let isUnsafe ← records.allM (field Bool · "isUnsafe")
  let declaration := .inductDecl levelParams (← field Nat first "numParams") types isUnsafe
  if isUnsafe then
    -- The kernel checks a block whatever it is told. One that fails must still take its names.
    tryCatchThe Refusal (send declaration) fun _ => signatures.forM fun signature =>
      sendUnlessUnsafe signature.name true (.axiomDecl { signature with isUnsafe })
    return name
  send declaration
  let mut doubt := none
  for (key, derived) in recordsOf (← get).env name do
    let mut left := derived
    for record in recordsAt key do
      let name ← nameAt record "name"
      let some own := left.find? (·.name == name) | mismatch s!"the block derives no such {name}"
      left := left.filter (·.name != name)
      let some spelling ← difference record own (· == ·) | continue
      if let some wrong ← difference record own (convertible (← get).env) then mismatch wrong
      doubt := some spelling
  -- Checkers differ on such a record, and the kernel has no say on it.
  if let some spelling := doubt then decline s!"{spelling}, but is convertible to it"
  return name

namespace Written

def line (key : String) (index : Nat) (kind : String) (body : Json) : StateM Written Unit :=
  let record := Json.mkObj [(key, toJson index), (kind, body)]
  modify fun written => { written with text := written.text ++ record.compress ++ "\n" }

def name (name : Name) : StateM Written Json := do
  if let some index := (← get).names[name]? then return toJson index
  let (kind, body) ← match name with
    | .str parent text => pure ("str", [("pre", ← Written.name parent), ("str", toJson text)])
    | .num parent number => pure ("num", [("pre", ← Written.name parent), ("i", toJson number)])
    | .anonymous => return toJson 0
  let index := (← get).names.size
  modify fun written => { written with names := written.names.insert name index }
  line "in" index kind (Json.mkObj body)
  return toJson index

def level (level : Level) : StateM Written Json := do
  if let some index := (← get).levels[level]? then return toJson index
  let (kind, body) ← match level with
    | .succ pred => pure ("succ", ← Written.level pred)
    | .max left right => pure ("max", toJson [← Written.level left, ← Written.level right])
    | .imax left right => pure ("imax", toJson [← Written.level left, ← Written.level right])
    | .param param => pure ("param", ← name param)
    | .mvar id => pure ("mvar", ← name id.name)
    | .zero => return toJson 0
  let index := (← get).levels.size
  modify fun written => { written with levels := written.levels.insert level index }
  line "il" index kind body
  return toJson index

partial def term (term : Expr) : StateM Written Json := do
  if let some index := (← get).terms[ExprStructEq.mk term]? then return toJson index
  let scope (binder : Name) (type body : Expr) (more : List (String × Json)) := do
    return Json.mkObj <|
      [("name", ← name binder), ("type", ← Written.term type), ("body", ← Written.term body)] ++ more
  let info (wanted : BinderInfo) :=
    [("binderInfo", toJson (binderInfos.find? (·.2 == wanted)).get!.1)]
  let (kind, body) ← match term with
    | .app fn arg => pure ("app", Json.mkObj [("fn", ← Written.term fn), ("arg", ← Written.term arg)])
    | .lam binder type body kind => pure ("lam", ← scope binder type body (info kind))
    | .forallE binder type body kind => pure ("forallE", ← scope binder type body (info kind))
    | .letE binder type value body nondep =>
      pure ("letE", ← scope binder type body [("value", ← Written.term value), ("nondep", nondep)])
    | .const head levels =>
      pure ("const", Json.mkObj [("name", ← name head), ("us", toJson (← levels.mapM level))])
    | .proj owner index subject =>
      pure ("proj", Json.mkObj
        [("typeName", ← name owner), ("idx", toJson index), ("struct", ← Written.term subject)])
    | .mdata data subject =>
      let data := Json.mkObj (data.entries.map fun (key, _) => (toString key, true))
      pure ("mdata", Json.mkObj [("data", data), ("expr", ← Written.term subject)])
    | .bvar index => pure ("bvar", toJson index)
    | .sort sort => pure ("sort", ← level sort)
    | .lit (.natVal value) => pure ("natVal", toJson (toString value))
    | .lit (.strVal text) => pure ("strVal", toJson text)
    | .fvar id => pure ("fvar", ← name id.name)
    | .mvar id => pure ("mvar", ← name id.name)
  let index := (← get).terms.size
  modify fun written => { written with terms := written.terms.insert ⟨term⟩ index }
  line "ie" index kind body
  return toJson index

def field : Field → StateM Written Json
  | .plain value => pure value
  | .name value => name value
  | .names values => toJson <$> values.mapM name
  | .term value => term value
  | .rules rules => toJson <$> rules.mapM fun rule =>
    return Json.mkObj
      [("ctor", ← name rule.ctor), ("nfields", toJson rule.nfields), ("rhs", ← term rule.rhs)]

end Written

/-- An export of one block, with all that the kernel has derived for it. -/
def exportBlock (env : Kernel.Environment) (first : Name) : String :=
  let record (constant : ConstantInfo) :=
    Json.mkObj <$> (fieldsOf constant).mapM fun (key, value) => return (key, ← Written.field value)
  let (lists, written) := Id.run <| StateT.run (s := {}) <|
    (recordsOf env first).mapM fun (key, constants) => return (key, toJson (← constants.mapM record))
  written.text ++ (Json.mkObj [("inductive", Json.mkObj lists)]).compress ++ "\n"

/-- The head normal form of what lies below the lambdas of `term`, unless it is one already. -/
partial def reducedBody (env : Environment) (term : Expr) (context : LocalContext := {})
    (variables : Array Expr := #[]) : Option Expr :=
  match term with
  | .lam name type body info =>
    let id : FVarId := ⟨.num `_bound variables.size⟩
    reducedBody env body (context.mkLocalDecl id name (type.instantiateRev variables) info)
      (variables.push (.fvar id))
  | _ => do
    let body := term.instantiateRev variables
    let reduct ← (Kernel.whnf env context body).toOption
    if reduct == body then none else context.mkLambda variables reduct

/-- An export of a definition or theorem, with the kernel's reduct of its value. -/
def exportReduct (env : Kernel.Environment) (name : Name) : Option String := do
  let constant ← env.find? name
  let value ← match constant with
    | .defnInfo { value, .. } | .thmInfo { value, .. } | .opaqueInfo { value, .. } => some value
    | _ => none
  let reduct ← reducedBody (.ofKernelEnv env) value
  let fields := fieldsOf constant ++ [("value", .term reduct), ("all", .names [name])]
  let (record, written) := Id.run <| StateT.run (s := {}) <|
    fields.mapM fun (key, value) => return (key, ← Written.field value)
  written.text ++ (Json.mkObj [("opaque", Json.mkObj record)]).compress ++ "\n"

/-! ## The session -/

def answer (fields : List (String × Json)) : IO Unit := do
  let out ← IO.getStdout
  out.putStr ((Json.mkObj fields).compress ++ "\n")
  out.flush

/-- Returns its name, which for a block is that of the first type. -/
def addDeclaration (kind : String) (record : Json) : CheckM Name := do
  if (← read).tables.overflowed then decline "Lean's terms cannot hold so large an index"
  match kind with
  | "inductive" => addBlock record
  | "quot" => addQuotient record *> nameAt record "name"
  | "def" | "thm" | "opaque" | "axiom" => addDefinition kind record *> nameAt record "name"
  | _ => throwThe IO.Error (.userError s!"the protocol has no record \"{kind}\"")

structure Session where
  base : World
  world : World
  limit : Nat := 0
  last : Name := .anonymous
  lastBlock : Name := .anonymous
  /-- Whether a declaration of the present export was not accepted. -/
  isOver : Bool := false

def Session.serve (session : Session) (tables : Tables) (kind line : String) : IO Session := do
  let body ← IO.ofExcept (Json.parse line >>= (·.getObjVal? kind))
  match kind with
  | "keep" => return { session with base := session.world }
  | "limit" => return { session with limit := ← IO.ofExcept body.getNat? }
  | "records" =>
    answer [("export", exportBlock session.world.env session.lastBlock)]
    return session
  | "reduct" =>
    answer ((exportReduct session.world.env session.last).toList.map (("export", toJson ·)))
    return session
  | "hashes" =>
    let indices : Array Nat ← IO.ofExcept (fromJson? body)
    answer [("hashes", toJson (indices.map fun index => tables.terms[index]!.hash.toNat))]
    return session
  | _ =>
    if session.isOver then return session
    let before ← IO.getNumHeartbeats
    let result ← (addDeclaration kind body { tables, limit := session.limit } session.world).run
    let work := ("work", toJson ((← IO.getNumHeartbeats) - before))
    match result with
    | .ok (last, world) =>
      answer [("verdict", "accept"), work]
      let lastBlock := if kind == "inductive" then last else session.lastBlock
      return { session with world, last, lastBlock }
    | .error { verdict, reason, message } =>
      answer [("verdict", verdict), ("reason", reason), ("message", message), work]
      return { session with isOver := true }

/-- Returns the session if it must go on in a new thread. The kernel holds the limit against a count
of its own, which only that resets. -/
partial def loop (input : IO.FS.Stream) (session : Session) (tables : Tables) :
    IO (Option Session) := do
  let line ← input.getLine
  if line.isEmpty then return none
  let bytes := line.toUTF8
  let start := Line.start bytes
  let kind := Line.word bytes start
  match tables.read kind bytes start with
  | .term term => loop input session { tables with terms := tables.terms.push term }
  | .name name => loop input session { tables with names := tables.names.push name }
  | .level level => loop input session { tables with levels := tables.levels.push level }
  | .overflow =>
    loop input session { tables with terms := tables.terms.push default, overflowed := true }
  | .nothing =>
    if kind != "meta" then return ← loop input (← session.serve tables kind line) tables
    let session : Session := { session with world := session.base, isOver := false }
    if session.limit > 0 && (← IO.getNumHeartbeats) > session.limit then return session
    loop input session {}

def main : IO Unit := do
  let empty : World := { env := (← mkEmptyEnvironment).toKernelEnv }
  answer [("protocol", toJson 1), ("name", s!"Lean {versionString}"),
          ("offers",
           toJson ["metadata", "bare-blocks", "pipelining", "work", "records", "reducts", "hashes"]),
          -- One from the check of a small block, and one from that of a small definition.
          ("variables", toJson ["_ind_fresh.14", "_kernel_fresh.7"])]
  let input ← IO.getStdin
  let mut next ← loop input { base := empty, world := empty } {}
  repeat
    let some session := next | break
    next ← IO.ofExcept (← IO.wait (← IO.asTask (loop input session {}) .dedicated))
