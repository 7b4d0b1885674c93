#include "fuzz/oracles/reducts.h"

#include <fmt/core.h>

#include "fuzz/compare/claims.h"
#include "kernel/io/lean/code.h"

namespace leantwin::fuzz {
namespace {

constexpr std::string_view kShowReduct = R"(
/-- The head normal form of what lies below the lambdas of `term`. -/
partial def reduct (env : Environment) (term : Expr) (context : LocalContext := {{}})
    (variables : Array Expr := #[]) : Option Expr :=
  match term with
  | .lam name type body info =>
    let id : FVarId := ⟨.num `_bound variables.size⟩
    reduct env body (context.mkLocalDecl id name (type.instantiateRev variables) info)
      (variables.push (.fvar id))
  | _ => (Kernel.whnf env context (term.instantiateRev variables)).toOption.map
      (context.mkLambda variables ·)

#eval show IO Unit from do
  let env ← steps.foldlM (fun env step => step env) (← mkEmptyEnvironment).toKernelEnv
  let some last := env.find? ({}) | return
  let some value := last.value? (allowOpaque := true) >>= (reduct (.ofKernelEnv env) ·) | return
  IO.println s!"It reduces the value of {{last.name}} to this term, which the spec refutes:\n{{value}}"
  let again := {{ last.toConstantVal with name := last.name ++ `reduct }}
  let _ ← check (.opaqueDecl {{ again with value, isUnsafe := false }}) env
  IO.println "The kernel accepts that term as a value of the same type."
)";

}  // namespace

bool has_reducible_value(const Declaration& declaration) {
  const auto* definition = std::get_if<Definition>(&declaration);
  if (definition == nullptr || !definition->value || !is_safe(declaration)) return false;
  Expr body = definition->value;
  while (body.is(ExprKind::lam)) body = body.body();
  const Expr head = head_of(body);
  // Most cases end in reflexivity, in a hypothesis, or in a redex that only puts a question.
  return head.is(ExprKind::proj) || (head.is(ExprKind::constant) && !head.name().is("Eq.refl"));
}

std::optional<Verdict> refuted_reduct(const TargetContext& context, Target& target,
                                      std::span<const Declaration> declarations) {
  const Expr reduct = target.last_reduct(context.terms);
  if (!reduct) return std::nullopt;
  const Scope scope(context.spec);
  for (const Declaration& each : declarations.first(declarations.size() - 1)) {
    context.spec.add_decl(each);
  }
  const auto& last = std::get<Definition>(declarations.back());
  ClaimReport report;
  verify_claim(context.spec, {Claim::Kind::whnf, {last.signature.level_params}, last.value, reduct},
               report);
  return report.refutation;
}

std::string lean_showing_reduct(Name definition) {
  return fmt::format(kShowReduct, io::lean::name_code(definition).text(4));
}

}  // namespace leantwin::fuzz
