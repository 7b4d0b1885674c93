#include "fuzz/compare/comparer.h"

namespace leantwin::fuzz {

Comparer::Comparer(TermStore& terms, const CompareOptions& options)
    : kernel_(terms, options.kernel), spec_(terms, options.spec), claims_(options.claims) {}

Comparison Comparer::add(const Declaration& declaration) {
  Comparison comparison;
  comparison.kernel.verdict = claims_ == Claims::verify
                                  ? add_with_claims(kernel_, spec_, declaration, comparison.claims)
                                  : kernel_.add_decl(declaration);
  comparison.spec.verdict = spec_.add_decl(declaration);
  comparison.gap = spec_.known_gap();
  return comparison;
}

void Comparer::push() {
  kernel_.push();
  spec_.push();
}

void Comparer::pop() {
  kernel_.pop();
  spec_.pop();
}

}  // namespace leantwin::fuzz
