#include "kernel/check/admission.h"

#include <algorithm>

#include "kernel/check/definition.h"
#include "kernel/check/inductive/inductive.h"

#include "kernel/check/quotient.h"
#include "kernel/check/verdicts.h"

namespace leantwin::kernel {
namespace {

std::uint32_t height_of(const Definition& definition) {
  if (definition.kind != DefinitionKind::definition) return kOpaqueHeight;
  switch (definition.hints.kind) {
    case Hints::Kind::opaque:
      return kOpaqueHeight;
    case Hints::Kind::regular:
      return std::min(definition.hints.height, kAbbreviationHeight - 2) + 1;
    case Hints::Kind::abbrev:
      break;
  }
  return kAbbreviationHeight;
}

Constant constant_of(const Definition& definition, Levels params) {
  Constant constant{.name = definition.signature.name,
                    .params = params,
                    .type = definition.signature.type,
                    .height = height_of(definition),
                    .safety = definition.safety};
  if (definition.kind == DefinitionKind::definition || definition.kind == DefinitionKind::theorem) {
    constant.value = definition.value;
    constant.kind = definition.kind == DefinitionKind::theorem ? ConstantKind::theorem
                                                               : ConstantKind::definition;
  }
  give_hint(constant);
  return constant;
}

Safety safety_of(const Declaration& declaration) {
  if (const auto* definition = std::get_if<Definition>(&declaration)) return definition->safety;
  return is_safe(declaration) ? Safety::safe : Safety::unsafe;
}

}  // namespace

Admitted Admission::admit(const Declaration& declaration, Trust trust) {
  const ConstantId first = environment_.end();
  Admitted result;
  note_literals(declaration);
  if (!is_safe(declaration) && !machine_.options().check_unsafe) {
    // Not being checked is no licence to take a name twice.
    result.verdict = verdict_of(machine_, {}, nullptr, [&] {
      for (const Name name : declared_names(environment_.terms(), declaration)) check_name(name);
    });
    if (result.verdict.accepted()) result.verdict = {Reason::not_safe, "it is unsafe or partial"};
  } else if (const auto* definition = std::get_if<Definition>(&declaration)) {
    result = admit(*definition, trust);
  } else if (const auto* record = std::get_if<QuotRecord>(&declaration)) {
    result.verdict = admit(*record);
  } else {
    result.verdict = admit(std::get<InductiveBlock>(declaration));
  }

  const Outcome outcome = result.verdict.outcome();
  if (outcome == Outcome::accept) return result;
  if (outcome != Outcome::decline) environment_.truncate(first);
  block(declaration, outcome == Outcome::decline ? Reason::stuck_on_declined : Reason::none);
  return result;
}

void Admission::note_literals(const Declaration& declaration) {
  if (is_string_head_open(environment_) &&
      (is_safe(declaration) || machine_.options().check_unsafe)) {
    settle_string_head(environment_, stated_terms(declaration));
  }
}

void Admission::block(const Declaration& declaration, Reason doubt) {
  for (const Name name : declared_names(environment_.terms(), declaration)) {
    if (environment_.contains(name)) continue;
    environment_.add({.name = name,
                      .kind = ConstantKind::blocked,
                      .safety = safety_of(declaration),
                      .doubt = doubt});
  }
}

void Admission::check_name(Name name) const {
  if (environment_.contains(name)) fail(Reason::duplicate_name, "{} is already declared", name);
  environment_.require_known_absent(name, environment_.end());
}

Admitted Admission::admit(const Definition& definition, Trust trust) {
  const Signature& signature = definition.signature;
  const bool is_example = definition.kind == DefinitionKind::example;
  Verdict verdict = verdict_of(machine_, signature.level_params, nullptr, [&] {
    if (!is_example) check_name(signature.name);
    check_level_params(signature.level_params);
    check_closed(signature.type);
    if (definition.value) check_closed(definition.value);
    if (static_cast<bool>(definition.value) == (definition.kind == DefinitionKind::axiom)) {
      fail(Reason::malformed, "an axiom has no value, and any other definition has one");
    }
  });
  if (!verdict.accepted()) return {std::move(verdict), std::nullopt};

  // It does not see itself (S06).
  const ConstantId id = environment_.end();
  const Obligation obligation{environment_.terms().params(signature.level_params),
                              {id, definition.safety}};
  if (!is_example) environment_.add(constant_of(definition, obligation.params));

  if (is_example || !Arithmetic::may_be_operation(environment_[id])) {
    return {{}, trust == Trust::check ? std::optional(obligation) : std::nullopt};
  }
  // It is checked before it is compared with anything (X13).
  if (trust == Trust::check) {
    verdict = verdict_of(machine_, signature.level_params, nullptr,
                         [&] { discharge(machine_, definition, obligation); });
  }
  if (verdict.outcome() != Outcome::reject) {
    arithmetic_.give_meaning(id, machine_.options());
    // What was found while it had no role and no doubt no longer holds.
    machine_.reset();
  }
  return {std::move(verdict), std::nullopt};
}

Verdict Admission::admit(const QuotRecord& record) {
  const Signature& signature = record.signature;
  return verdict_of(machine_, signature.level_params, nullptr, [&] {
    check_name(signature.name);
    check_level_params(signature.level_params);
    machine_.begin({environment_.end(), Safety::safe});
    Scope scope(machine_, signature.level_params);
    environment_.add(check_quot_record(scope, record));
  });
}

Verdict Admission::admit(const InductiveBlock& block) {
  const ConstantId first = environment_.end();
  const bool is_unsafe = !block.types.empty() && block.types.front().is_unsafe;
  Verdict verdict = verdict_of(machine_, level_params_of(block), nullptr, [&] {
    machine_.begin({first, is_unsafe ? Safety::unsafe : Safety::safe});
    add_inductive(machine_, environment_, block);
  });
  if (verdict.outcome() == Outcome::decline) {
    environment_.truncate(first);
    assume_types(block);
  }
  return verdict;
}

// Later declarations may use the constants of a declined block, which do not compute.
void Admission::assume_types(const InductiveBlock& block) {
  const auto assume = [&](const auto& record) {
    const Signature& signature = record.signature;
    if (environment_.contains(signature.name) || !signature.type.is_closed()) return;
    environment_.add({.name = signature.name,
                      .params = environment_.terms().params(signature.level_params),
                      .type = signature.type,
                      .safety = record.is_unsafe ? Safety::unsafe : Safety::safe,
                      .doubt = Reason::stuck_on_declined});
  };
  std::for_each(block.types.begin(), block.types.end(), assume);
  std::for_each(block.constructors.begin(), block.constructors.end(), assume);
  if (block.recursors) std::for_each(block.recursors->begin(), block.recursors->end(), assume);
}

std::optional<Visibility> Admission::mutual_visibility(const Definition& definition) const {
  if (definition.all && !std::all_of(definition.all->begin(), definition.all->end(),
                                     [&](Name name) { return environment_.contains(name); })) {
    return std::nullopt;
  }
  return Visibility{environment_.end(), definition.safety};
}

void discharge(Machine& machine, const Definition& definition, const Obligation& obligation) {
  machine.begin(obligation.visibility);
  check_definition(machine, definition, obligation.params);
}

Verdict skipped_for(Name failed) {
  return {Reason::depends_on_failure,
          "it depends on `" + to_string(failed) + "`, which was not accepted"};
}

}  // namespace leantwin::kernel
