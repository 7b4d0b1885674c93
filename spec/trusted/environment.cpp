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
  if (is_taken(name)) throw Failure{FailureKind::duplicate_name, "declaration", "c ∉ E", name};
  if (raw(name) >= positions_.size()) positions_.resize(raw(name) + std::size_t{1});
  constant.account.is_conjectured = has_conjectured_;
  constants_.push_back(std::move(constant));
  positions_[raw(name)] = raw(constants_.size());
  if (find(name) != nullptr) add_uses(name, std::array{find(name)->type});
}

VConstant& VEnv::edit(Symbol name) {
  require(find(name) != nullptr);
  return constants_[position(name) - 1];
}

void VEnv::add_uses(Symbol name, std::span<const VExpr> terms) {
  Account& account = edit(name).account;
  std::vector<Symbol> uses = account.uses;
  std::vector<VExpr> pending(terms.begin(), terms.end());
  visited_.clear();
  while (!pending.empty()) {
    const VExpr term = pending.back();
    pending.pop_back();
    const Kind kind = terms_.kind(term);
    if (kind == Kind::bvar || kind == Kind::sort || visited_.find({raw(term)}) != Table::kAbsent)
      continue;
    visited_.insert({raw(term)}, 1);
    if (kind == Kind::constant) {
      uses.push_back(terms_.is_numeral(term) ? builtins_.nat : terms_.symbol(term));
    } else {
      pending.push_back(kind == Kind::app ? terms_.fn(term) : terms_.domain(term));
      pending.push_back(kind == Kind::app ? terms_.arg(term) : terms_.body(term));
    }
  }
  std::ranges::sort(uses);
  account.uses.assign(uses.begin(), std::unique(uses.begin(), uses.end()));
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
