#include "translate/claims.h"

#include "translate/expressions.h"

namespace leantwin::translate {

spec::Judgment derive_claim(const Workspace& workspace, const Claim& claim) {
  spec::Search& search = workspace.theory.search();
  Translator translator(workspace, claim.context.level_params);
  for (const LocalEntry& local : claim.context.entries) translator.declare(local);
  const spec::Context context = translator.context();
  const spec::VExpr subject = translator.term("subject", claim.subject);
  if (claim.kind == Claim::Kind::infer)
    return search.check(context, subject, translator.type("answer", claim.answer).first);

  const spec::VExpr answer = translator.term("answer", claim.answer);
  search.check(context, answer, search.infer(context, subject).type());
  if (const spec::Search::Found equal = search.defeq(context, subject, answer)) return *equal;
  throw Refusal{Reason::value_mismatch,
                "the answer is not equal to the subject",
                {{}, "conversion", "Γ ⊢ e ≡ e' : α", {}, context.types(), {}, subject, answer}};
}

}  // namespace leantwin::translate
