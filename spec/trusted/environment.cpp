#include "spec/trusted/environment.h"

#include <algorithm>
#include <atomic>

namespace leantwin::spec {
namespace {

Epoch new_epoch() {
  static std::atomic<std::uint64_t> last{0};
  return Epoch{++last};
}

}  // namespace

VEnv::VEnv() : epoch_(new_epoch()) {}

const VConstant* VEnv::find(Symbol name) const {
  if (!is_taken(name)) return nullptr;
  const VConstant& constant = constants_[position(name) - 1];
  return constant.type == VExpr::none ? nullptr : &constant;
}

const Family* VEnv::family(Symbol name) const {
  const VConstant* constant = find(name);
  return constant != nullptr && constant->family ? &*constant->family : nullptr;
}

void VEnv::add(VConstant constant) {
  const Symbol name = constant.name;
  require(name >= Symbol::first_free);
  if (is_taken(name)) throw Failure{Fault::duplicate_name, "declaration", "c ∉ E", name};
  if (raw(name) >= positions_.size()) positions_.resize(raw(name) + std::size_t{1});
  constants_.push_back(std::move(constant));
  positions_[raw(name)] = raw(constants_.size());
}

EquationId VEnv::add(const VDefEq& equation) {
  equations_.push_back(equation);
  return EquationId{raw(equations_.size() - 1)};
}

VEnv::Mark VEnv::mark() const {
  Mark mark;
  mark.constants_ = constants_.size();
  mark.equations_ = equations_.size();
  mark.terms_ = terms_.settled_;
  mark.builtins_ = builtins_;
  return mark;
}

void VEnv::rewind(const Mark& mark) {
  for (; constants_.size() > mark.constants_; constants_.pop_back())
    positions_[raw(constants_.back().name)] = 0;
  equations_.resize(std::min(equations_.size(), mark.equations_));
  builtins_ = mark.builtins_;
  settled_constants_ = std::min(settled_constants_, constants_.size());
  settled_equations_ = std::min(settled_equations_, equations_.size());
  epoch_ = new_epoch();
}

void VEnv::collect() {
  require(transactions_ == 0);
  std::vector<VExpr*> roots;
  for (; settled_constants_ < constants_.size(); ++settled_constants_)
    roots.push_back(&constants_[settled_constants_].type);
  for (; settled_equations_ < equations_.size(); ++settled_equations_) {
    VDefEq& equation = equations_[settled_equations_];
    roots.insert(roots.end(), {&equation.lhs, &equation.rhs, &equation.type});
  }
  terms_.settle(roots);
  order_.forget();
  epoch_ = new_epoch();
}

void VEnv::push() {
  collect();
  saved_.push_back(mark());
}

void VEnv::pop() {
  require(transactions_ == 0 && !saved_.empty());
  rewind(saved_.back());
  terms_.truncate(saved_.back().terms_);
  order_.forget();
  saved_.pop_back();
}

}  // namespace leantwin::spec
