#pragma once

#include <string_view>

namespace leantwin::fuzz {

// `lean --run` it with a source, the module to write, and the components of that module's name. It
// is Lean's own front end, with one more macro: Lean checks an example and then forgets it.
inline constexpr std::string_view kKeepExamples = R"lean(import Lean.Elab.Frontend
open Lean

def nameExample (source : FileMap) : Macro := fun stx => do
  let body := stx[1]
  unless body.isOfKind ``Parser.Command.example do Macro.throwUnsupported
  let scope ← Macro.getCurrNamespace
  let mut name := s!"example@{(source.toPosition (body.getPos?.getD 0)).line}"
  while ← Macro.hasDecl (scope.str name) do name := name.push '\''
  let id := mkNode ``Parser.Command.declId #[mkIdentFrom body[0] (.mkSimple name), mkNullNode]
  return stx.setArg 1 <|
    mkNode ``Parser.Command.definition #[mkAtomFrom body[0] "def", id, body[1], body[2], mkNullNode]

unsafe def main : List String → IO UInt32
  | file :: output :: components => do
    let text ← IO.FS.readFile file
    Elab.macroAttribute.addBuiltin ``Parser.Command.declaration .anonymous
      (nameExample text.crlfToLf.toFileMap)
    enableInitializersExecution
    let options := ({} : Options).setBool `linter.defProp false
    let result ← Elab.runFrontend text options file (components.foldl .str .anonymous)
      (trustLevel := 1024) (oleanFileName? := some output)
    IO.Process.exit (if result.isSome then 0 else 1)
  | _ => return 2
)lean";

}  // namespace leantwin::fuzz
