// Whether two values stand for one term, up to the names of binders. Interning does not tell, since
// a closure is a term and an environment. Lean asks this before it reduces anything.
#include <algorithm>

#include "kernel/check/machine.h"

namespace leantwin::kernel {

bool Machine::is_spelled_alike(Value left, Value right) {
  if (left == right) return true;
  Spelling known = spellings_.find(left, right);
  if (known == Spelling::unknown) {
    const bool is_alike = budget_.descend([&] { return has_parts_alike(left, right); });
    known = is_alike ? Spelling::same : Spelling::different;
    spellings_.set(left, right, known);
  }
  return known == Spelling::same;
}

bool Machine::are_spelled_alike(Values left, Values right) {
  return std::equal(left.rbegin(), left.rend(), right.rbegin(), right.rend(),
                    [&](Value x, Value y) { return is_spelled_alike(x, y); });
}

bool Machine::has_parts_alike(Value left, Value right) {
  const Node& a = heap_[left];
  const Node& b = heap_[right];
  const auto are_both = [&](Kind kind) { return a.is(kind) && b.is(kind); };
  if (are_both(Kind::app)) return are_spelled_alike(as::App(a).spine(), as::App(b).spine());
  if (are_both(Kind::proj)) {
    const as::Projection p(a);
    const as::Projection q(b);
    return p.structure() == q.structure() && p.field() == q.field() &&
           is_spelled_alike(p.subject(), q.subject());
  }
  if (are_both(Kind::let)) {
    const Value body = let_body(left);
    return is_spelled_alike(body, let_body(right));
  }
  if (!are_both(Kind::lam) && !(a.is_pi() && b.is_pi())) return false;
  const Value left_domain = domain(left);
  if (!is_spelled_alike(left_domain, domain(right))) return false;
  const Value local = fresh_local(left, std::max(a.depth(), b.depth()));
  const Value body = instantiate(left, local);
  return is_spelled_alike(body, instantiate(right, local));
}

}  // namespace leantwin::kernel
