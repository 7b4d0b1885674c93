// Ways to claim something without deriving it. With FORGERY set to any but 0, this must not
// compile.
#include "spec/trusted/declarations.h"

namespace leantwin::spec {

void forge(Rules& rules, Declarer& declarer, Judgment judgment, VExpr anything) {
  const Context context = rules.empty();
#if FORGERY == 0
  declarer.keep(rules.weaken(judgment, context), 0);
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
#elif FORGERY == 8
  declarer.add_constant({Symbol::first_free, 0, anything});
#elif FORGERY == 9
  declarer.assume(Licence(rules.env()), {{Symbol::first_free, 0, anything}, Basis::axiom});
#elif FORGERY == 10
  rules.env().edit(Symbol::first_free).account = {};
#endif
}

}  // namespace leantwin::spec
