#include "translate/builtins.h"

#include <array>

#include "translate/expressions.h"

namespace leantwin::translate {

void add_quotient(const Workspace& workspace, const QuotRecord& record) {
  constexpr std::array<std::string_view, 4> kNames{"Quot", "Quot.mk", "Quot.lift", "Quot.ind"};
  const Signature& signature = record.signature;
  const std::string_view wanted = kNames.at(spec::raw(record.kind));
  if (!signature.name.is(wanted))
    throw Refusal{Reason::bad_quotient, "a record of this kind is named " + std::string(wanted)};

  // The type is only compared, so a fault in it is a fault of the record.
  Workspace untraced = workspace;
  untraced.trail = nullptr;
  spec::VExpr type{};
  try {
    type = Translator(untraced, signature.level_params, Reading::by_syntax)
               .term("type", signature.type);
  } catch (const Refusal& refusal) {
    throw Refusal{Reason::bad_quotient, refusal.message, refusal.detail};
  }
  workspace.theory.add(
      spec::VQuot{static_cast<spec::QuotPart>(record.kind),
                  {workspace.symbols.of(signature.name), spec::count(signature.level_params), type},
                  workspace.symbols.spelled("Eq")});
}

void adopt_numerals(const Workspace& workspace, Name type) {
  if (!type.is("Nat")) return;
  Symbols& symbols = workspace.symbols;
  const spec::Symbol nat = symbols.of(type);
  if (workspace.theory.env().family(nat)->constructors ==
      std::vector{symbols.spelled("Nat.zero"), symbols.spelled("Nat.succ")})
    workspace.theory.declarer().declare(spec::VNumerals{nat});
}

std::optional<spec::VArithmetic> arithmetic_named(const Workspace& workspace, Name name) {
  // In the order of spec::Operation.
  constexpr std::array<std::string_view, spec::kOperationCount> kNames{
      "add", "sub", "mul",  "pow", "beq", "ble",       "div",
      "mod", "gcd", "land", "lor", "xor", "shiftLeft", "shiftRight"};
  if (!name.is_string() || !name.prefix().is("Nat")) return std::nullopt;
  const auto* found = std::ranges::find(kNames, name.text());
  if (found == kNames.end()) return std::nullopt;
  const auto operation = static_cast<spec::Operation>(found - kNames.begin());
  Symbols& symbols = workspace.symbols;
  if (!spec::is_comparison(operation))
    return spec::VArithmetic{operation, {symbols.of(name), symbols.spelled("Nat")}};
  return spec::VArithmetic{operation,
                           {symbols.of(name), symbols.spelled("Bool"),
                            symbols.spelled("Bool.false"), symbols.spelled("Bool.true")}};
}

bool is_native_reduction(const Workspace& workspace, const spec::VSignature& constant) {
  const std::optional<Name> name = workspace.symbols.name(constant.name);
  if (!name || (!name->is("Lean.reduceBool") && !name->is("Lean.reduceNat"))) return false;
  spec::Terms& terms = workspace.theory.terms();
  const spec::VExpr type =
      terms.constant(workspace.symbols.spelled(name->is("Lean.reduceBool") ? "Bool" : "Nat"));
  return constant.type == terms.forall(type, type);
}

}  // namespace leantwin::translate
