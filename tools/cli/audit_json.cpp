#include "tools/cli/audit_json.h"

#include "fuzz/audit/wording/conclusion.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

using fuzz::Json;
using fuzz::JsonArray;
using fuzz::JsonObject;

template <class Item, class ToJson>
JsonArray array_of(const std::vector<Item>& items, ToJson to_json) {
  JsonArray array;
  for (const Item& item : items) array.add(to_json(item));
  return array;
}

Json text_or_null(const std::string& text) {
  return text.empty() ? Json() : text;
}

Json divergence_json(const std::optional<fuzz::Divergence>& divergence) {
  if (!divergence) return {};
  return JsonObject()
      .add("class", to_string(divergence->kind))
      .add("name", divergence->declaration);
}

JsonObject file_answer_json(const fuzz::FileAnswer& file) {
  JsonObject json;
  add_answer(json.add("checker", file.checker), file.answer);
  if (!file.declaration.empty()) json.add("name", file.declaration);
  json.add("divergence", divergence_json(file.divergence));
  return json.add("rejected", file.rejected).add("declined", file.declined);
}

JsonObject axiom_json(const fuzz::AxiomUse& axiom) {
  JsonObject json;
  json.add("name", axiom.name).add("statement", axiom.statement).add("allowed", axiom.allowed);
  return axiom.path.empty() ? json : json.add("path", fuzz::json_strings(axiom.path));
}

JsonObject obstacle_json(const fuzz::Obstacle& obstacle) {
  JsonObject json;
  json.add("name", obstacle.name).add("result", to_string(obstacle.result));
  return json.add("cause", obstacle.cause).add("path", fuzz::json_strings(obstacle.path));
}

JsonObject claim_json(const fuzz::AuditedClaim& claim) {
  JsonObject json;
  json.add("name", claim.name).add("module", text_or_null(claim.module));
  json.add("kind", text_or_null(claim.kind)).add("result", to_string(claim.result));
  json.add("statement", text_or_null(claim.statement));
  json.add("statement_in_full", text_or_null(claim.statement_in_full));
  json.add("mentions", fuzz::json_strings(claim.mentions)).add("value", text_or_null(claim.value));
  json.add("overriding_instances", fuzz::json_strings(claim.overriding_instances));
  json.add("absurd", text_or_null(claim.absurdity));
  json.add("difference", text_or_null(claim.difference));
  json.add("axioms", array_of(claim.axioms, axiom_json));
  json.add("obstacles", array_of(claim.obstacles, obstacle_json));
  return json.add("on_toolchain", claim.rests_on_trust).add("auxiliary", claim.is_auxiliary);
}

JsonObject false_claim_json(const fuzz::AuditedClaim& claim) {
  using fuzz::Result;
  const fuzz::Obstacle* rejected = claim.obstacle(Result::failed);
  const fuzz::Obstacle* obstacle =
      rejected != nullptr ? rejected : claim.obstacle(Result::undecided);
  const Result standing =
      obstacle == nullptr || claim.result == Result::unsafe ? claim.result : obstacle->result;
  return claim_json(claim)
      .add("standing", claim.is_derived() ? "derived" : to_string(standing))
      .add("obstacle", obstacle == nullptr ? Json() : obstacle->name);
}

JsonArray named_texts_json(const std::vector<Exhibit>& items, std::string_view key) {
  return array_of(items, [&](const Exhibit& item) {
    return JsonObject().add("name", item.label).add(key, item.text);
  });
}

JsonObject rejection_json(const fuzz::Rejection& rejection) {
  JsonObject json;
  add_answer(json.add("name", rejection.declaration), {rejection.verdict});
  json.add("module", text_or_null(rejection.module)).add("gain", text_or_null(rejection.gain));
  if (!rejection.explanation) return json;
  const translate::Explanation& why = *rejection.explanation;
  json.add("rule", why.rule).add("premise", why.premise).add("path", fuzz::json_strings(why.path));
  json.add("subterm", why.subterm).add("context", named_texts_json(why.context, "type"));
  return json.add("expected", why.expected).add("found", why.found);
}

JsonObject tree_json(const translate::Derivation& tree) {
  return JsonObject()
      .add("rule", tree.rule)
      .add("conclusion", tree.conclusion)
      .add("premises", array_of(tree.premises, tree_json))
      .add("truncated", tree.truncated);
}

JsonObject derivation_json(const fuzz::NamedDerivation& derivation) {
  return JsonObject()
      .add("name", derivation.declaration)
      .add("trees", array_of(derivation.trees, tree_json));
}

}  // namespace

JsonObject audit_json(const fuzz::Audit& audit, const std::string& file) {
  const fuzz::Conclusion conclusion = conclusion_of(audit);
  JsonObject json = json_for("audit");
  json.add("file", file).add("verdict", to_string(audit.spec.answer.verdict.outcome()));
  json.add("conclusion", conclusion.text).add("declarations", audit.declarations);
  json.add("skipped", audit.skipped).add("trusted", audit.trusted);
  json.add("checkers", array_of(audit.others, file_answer_json));
  json.add("spec", file_answer_json(audit.spec));
  json.add("divergence", divergence_json(audit.divergence));
  json.add("claims_false", main_claim(audit) != nullptr).add("proves_false", proves_false(audit));
  json.add("false_claims", array_of(audit.false_claims, false_claim_json));
  json.add("axioms", array_of(audit.axioms, axiom_json));
  json.add("unusual", named_texts_json(audit.unusual, "difference"));
  json.add("rejection", audit.rejection ? rejection_json(*audit.rejection) : Json());
  json.add("claims", claims_json(audit.claims));
  if (audit.claims.refutation) json.add("refutation", answer_json({*audit.claims.refutation}));
  json.add("derivations", array_of(audit.derivations, derivation_json));
  json.add("gate", to_string(conclusion.gate)).add("targets", array_of(audit.asked, claim_json));
  if (audit.reduced_files) {
    json.add(
        "reduced",
        JsonObject().add("lean", audit.reduced_files->lean).add("twin", audit.reduced_files->twin));
  }
  return audit.is_read ? json : json.add("error", audit.error);
}

}  // namespace leantwin::cli
