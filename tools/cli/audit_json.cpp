#include "tools/cli/audit_json.h"

#include "fuzz/audit/wording.h"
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

JsonObject file_answer_json(std::string_view checker, const fuzz::FileAnswer& file) {
  JsonObject json;
  add_answer(json.add("checker", checker), file.answer);
  if (!file.declaration.empty()) json.add("name", file.declaration);
  return json.add("rejected", file.rejected).add("declined", file.declined);
}

JsonObject axiom_json(const fuzz::AxiomUse& axiom) {
  return JsonObject()
      .add("name", axiom.name)
      .add("statement", axiom.statement)
      .add("allowed", axiom.allowed);
}

JsonObject false_claim_json(const fuzz::FalseClaim& claim) {
  return JsonObject()
      .add("name", claim.name)
      .add("statement", claim.statement)
      .add("standing", to_string(claim.standing))
      .add("obstacle", claim.obstacle.empty() ? Json() : claim.obstacle)
      .add("axioms", array_of(claim.axioms, axiom_json));
}

JsonArray named_texts_json(const std::vector<Exhibit>& items, std::string_view key) {
  return array_of(items, [&](const Exhibit& item) {
    return JsonObject().add("name", item.label).add(key, item.text);
  });
}

JsonObject rejection_json(const fuzz::Rejection& rejection) {
  JsonObject json;
  add_answer(json.add("name", rejection.declaration), {rejection.verdict});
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

JsonObject audit_json(const fuzz::Audit& audit, const std::string& file,
                      std::span<const std::string> labels) {
  JsonArray checkers;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    checkers.add(file_answer_json(labels[i], audit.others[i]));
  }
  JsonObject json = json_for("audit");
  json.add("file", file).add("verdict", to_string(audit.spec.answer.verdict.outcome()));
  json.add("conclusion", conclusion(audit)).add("declarations", audit.declarations);
  json.add("skipped", audit.skipped).add("trusted", audit.trusted);
  json.add("checkers", checkers).add("spec", file_answer_json("spec", audit.spec));
  json.add(
      "divergence",
      audit.divergence
          ? JsonObject().add("class", to_string(*audit.divergence)).add("name", audit.divergent)
          : Json());
  json.add("claims_false", main_claim(audit) != nullptr).add("proves_false", proves_false(audit));
  json.add("false_claims", array_of(audit.false_claims, false_claim_json));
  json.add("axioms", array_of(audit.axioms, axiom_json));
  json.add("unusual", named_texts_json(audit.unusual, "difference"));
  json.add("rejection", audit.rejection ? rejection_json(*audit.rejection) : Json());
  json.add("claims", claims_json(audit.claims));
  if (audit.claims.refutation) json.add("refutation", answer_json({*audit.claims.refutation}));
  return json.add("derivations", array_of(audit.derivations, derivation_json));
}

}  // namespace leantwin::cli
