// Once it is known which parameters are zero, each `imax` is a `max` or zero, and a level is
// max(c, x₁ + k₁, …, xₙ + kₙ) over variables that range over all of ℕ. Such forms compare term by
// term. So split on parameters until every `imax` is resolved.
#include "spec/trusted/levels.h"

#include <algorithm>
#include <optional>

namespace leantwin::spec {
namespace {

// A parameter stands for x, for 0 or for x + 1.
enum class Sign : std::uint8_t { unknown, zero, positive };

constexpr std::int64_t kAbsentTerm = -1;

struct Form {
  std::int64_t least = 0;             // the value when every variable is zero
  std::vector<std::int64_t> offsets;  // kᵢ, or kAbsentTerm
};

// The forms of levels in one case.
class SignCase {
 public:
  SignCase(const Terms& terms, const std::vector<Sign>& signs) : terms_(terms), signs_(signs) {}

  // A parameter whose sign was needed. If there is one, the forms mean nothing.
  [[nodiscard]] std::optional<std::size_t> undecided() const { return undecided_; }

  Form form(VLevel level) {
    terms_.budget().spend(1 + signs_.size());
    if (terms_.kind(level) == LevelKind::zero) return zero();
    if (terms_.kind(level) == LevelKind::param) return parameter(terms_.index(level));
    if (const std::uint32_t known = places_.find({raw(level)})) return forms_[known - 1];
    const Budget::Frame frame(terms_.budget());
    forms_.push_back(compute(level));
    places_.insert({raw(level)}, raw(forms_.size()));
    return forms_.back();
  }

 private:
  Form compute(VLevel level) {
    const VLevel left = terms_.left(level);
    if (terms_.kind(level) == LevelKind::succ) return successor(form(left));
    Form right = form(terms_.right(level));
    return terms_.kind(level) == LevelKind::max ? maximum(left, std::move(right))
                                                : impredicative(left, std::move(right));
  }

  [[nodiscard]] Form zero() const { return {0, std::vector(signs_.size(), kAbsentTerm)}; }

  [[nodiscard]] Form parameter(std::uint32_t index) const {
    Form result = zero();
    if (signs_[index] == Sign::zero) return result;
    result.offsets[index] = 0;
    return signs_[index] == Sign::positive ? successor(result) : result;
  }

  static Form successor(Form form) {
    ++form.least;
    for (std::int64_t& offset : form.offsets)
      if (offset != kAbsentTerm) ++offset;
    return form;
  }

  Form maximum(VLevel level, Form right) {
    const Form left = form(level);
    right.least = std::max(left.least, right.least);
    for (std::size_t i = 0; i < signs_.size(); ++i)
      right.offsets[i] = std::max(left.offsets[i], right.offsets[i]);
    return right;
  }

  Form impredicative(VLevel left, Form right) {
    if (right.least > 0) return maximum(left, std::move(right));
    for (std::size_t i = 0; i < signs_.size() && !undecided_; ++i)
      if (right.offsets[i] != kAbsentTerm) undecided_ = i;
    return right;
  }

  const Terms& terms_;
  const std::vector<Sign>& signs_;
  std::optional<std::size_t> undecided_;
  std::vector<Form> forms_;
  Table places_{16};
};

bool at_most_in_each_case(const Terms& terms, VLevel left, VLevel right, std::vector<Sign> signs) {
  const Budget::Frame frame(terms.budget());
  SignCase present(terms, signs);
  const Form small = present.form(left);
  const Form large = present.form(right);
  if (const auto parameter = present.undecided()) {
    signs[*parameter] = Sign::zero;
    if (!at_most_in_each_case(terms, left, right, signs)) return false;
    signs[*parameter] = Sign::positive;
    return at_most_in_each_case(terms, left, right, signs);
  }
  for (std::size_t i = 0; i < signs.size(); ++i)
    if (small.offsets[i] > large.offsets[i]) return false;
  return small.least <= large.least;
}

}  // namespace

bool LevelOrder::at_most(VLevel left, VLevel right) {
  constexpr std::uint32_t kHolds = 1;
  constexpr std::uint32_t kFails = 2;
  if (left == right) return true;
  const Key key{raw(left), raw(right)};
  if (const std::uint32_t known = decided_.find(key)) return known == kHolds;
  const std::size_t count = std::max(terms_.level_count(left), terms_.level_count(right));
  const bool holds = at_most_in_each_case(terms_, left, right, std::vector(count, Sign::unknown));
  decided_.insert(key, holds ? kHolds : kFails);
  return holds;
}

bool LevelOrder::equal(VLevels left, VLevels right) {
  return left == right || std::ranges::equal(terms_.items(left), terms_.items(right),
                                             [&](VLevel a, VLevel b) { return equal(a, b); });
}

}  // namespace leantwin::spec
