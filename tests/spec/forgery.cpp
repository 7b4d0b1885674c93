// Ways to claim something without deriving it. With FORGERY set to any but 0, this must not
// compile.
#include "spec/trusted/declarations.h"

namespace leantwin::spec {

void forge(Rules& rules, Judgment judgment, VExpr anything) {
  const Context context = rules.empty();
#if FORGERY == 0
  judgment = rules.weaken(judgment, context);
#elif FORGERY == 1
  judgment = Judgment(context, anything, anything, anything);
#elif FORGERY == 2
  judgment.type_ = anything;
#elif FORGERY == 3
  rules.conclude(Rule::extra, judgment);
#elif FORGERY == 4
  rules.bvar(Context(rules.env().epoch(), rules.env().terms().push({}, anything)), 0);
#elif FORGERY == 5
  rules.forall_inv(IsType(context, anything));
#elif FORGERY == 6
  rules.env().add(VDefEq{0, anything, anything, anything});
#elif FORGERY == 7
  Arguments(rules, judgment).values_.push_back(anything);
#endif
}

}  // namespace leantwin::spec
