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
  comparison.contradiction = spec_.contradiction(declaration);
  blame_.assign(name_of(declaration), comparison);
  return comparison;
}

void Comparer::push() {
  kernel_.push();
  spec_.push();
  saved_blame_.push_back(blame_.size());
}

void Comparer::pop() {
  kernel_.pop();
  spec_.pop();
  blame_.truncate(saved_blame_.back());
  saved_blame_.pop_back();
}

}  // namespace leantwin::fuzz
