#include "tools/cli/audit_json.h"

#include "fuzz/audit/wording.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

using fuzz::Json;
using fuzz::JsonArray;
using fuzz::JsonObject;

JsonObject file_answer_json(std::string_view checker, const fuzz::FileAnswer& file) {
  JsonObject json;
  add_answer(json.add("checker", checker), file.answer);
  if (!file.declaration.empty()) json.add("name", file.declaration);
  return json.add("rejected", file.rejected).add("declined", file.declined);
}

JsonArray axioms_json(std::span<const fuzz::AxiomUse> axioms) {
  JsonArray array;
  for (const fuzz::AxiomUse& axiom : axioms) {
    array.add(JsonObject()
                  .add("name", axiom.name)
                  .add("statement", axiom.statement)
                  .add("allowed", axiom.allowed));
  }
  return array;
}

JsonArray false_claims_json(std::span<const fuzz::FalseClaim> claims) {
  JsonArray array;
  for (const fuzz::FalseClaim& claim : claims) {
    array.add(JsonObject()
                  .add("name", claim.name)
                  .add("statement", claim.statement)
                  .add("standing", to_string(claim.standing))
                  .add("obstacle", claim.obstacle.empty() ? Json() : claim.obstacle)
                  .add("axioms", axioms_json(claim.axioms)));
  }
  return array;
}

JsonArray named_texts_json(std::span<const Exhibit> items, std::string_view key) {
  JsonArray array;
  for (const Exhibit& item : items)
    array.add(JsonObject().add("name", item.label).add(key, item.text));
  return array;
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

JsonArray trees_json(std::span<const translate::Derivation> trees) {
  JsonArray array;
  for (const translate::Derivation& tree : trees) {
    array.add(JsonObject()
                  .add("rule", tree.rule)
                  .add("conclusion", tree.conclusion)
                  .add("premises", trees_json(tree.premises))
                  .add("truncated", tree.truncated));
  }
  return array;
}

}  // namespace

JsonObject audit_json(const fuzz::Audit& audit, const std::string& file,
                      std::span<const std::string> labels) {
  JsonArray checkers;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    checkers.add(file_answer_json(labels[i], audit.others[i]));
  }
  JsonArray derivations;
  for (const fuzz::NamedDerivation& derivation : audit.derivations) {
    derivations.add(JsonObject()
                        .add("name", derivation.declaration)
                        .add("trees", trees_json(derivation.trees)));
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
  json.add("false_claims", false_claims_json(audit.false_claims));
  json.add("axioms", axioms_json(audit.axioms));
  json.add("unusual", named_texts_json(audit.unusual, "difference"));
  json.add("rejection", audit.rejection ? rejection_json(*audit.rejection) : Json());
  json.add("claims", claims_json(audit.claims));
  if (audit.claims.refutation) json.add("refutation", answer_json({*audit.claims.refutation}));
  return json.add("derivations", derivations);
}

}  // namespace leantwin::cli
