#include "spec/trusted/terms.h"

#include <algorithm>
#include <limits>

namespace leantwin::spec {
namespace {

constexpr std::uint32_t kTopBit = 63;
constexpr std::uint32_t kIndexLimit = 1U << 30U;

std::uint64_t mask_outside_binder(std::uint64_t mask) {
  return mask >> 1U | (mask & 1ULL << kTopBit);
}

}  // namespace

std::uint32_t Terms::make(Tag tag, std::uint32_t first, std::uint32_t second) {
  budget_.spend();
  const Key key{raw(tag), first, second};
  if (second < settled_ && (first < settled_ || !first_is_node(tag)))
    if (const std::uint32_t id = settled_ids_.find(key)) return id;
  if (const std::uint32_t id = recent_ids_.find(key)) return id;

  budget_.hold_entry();
  if (nodes_.size() >= kIndexLimit) throw Failure{FailureKind::memory_limit};
  const auto id = static_cast<std::uint32_t>(nodes_.size());
  nodes_.push_back(summarise(tag, first, second));
  recent_ids_.insert(key, id);
  return id;
}

// No field wraps: a value that does not fit is refused.
Terms::Node Terms::summarise(Tag tag, std::uint32_t first, std::uint32_t second) const {
  const Node& left = nodes_[first_is_node(tag) ? first : 0];
  const Node& right = nodes_[second];
  Node node{tag, std::max(left.level_count, right.level_count), 0, 0, first, second};
  switch (tag) {
    case Tag::bvar:
      if (first >= kIndexLimit) throw Failure{FailureKind::depth_limit};
      node.range = first + 1;
      node.mask = 1ULL << std::min(first, kTopBit);
      break;
    case Tag::param:
      if (first >= std::numeric_limits<std::uint16_t>::max())
        throw Failure{FailureKind::depth_limit};
      node.level_count = static_cast<std::uint16_t>(first + 1);
      break;
    case Tag::app:
      node.range = std::max(left.range, right.range);
      node.mask = left.mask | right.mask;
      break;
    case Tag::lam:
    case Tag::forall:
      node.range = std::max(left.range, std::max(right.range, 1U) - 1);
      node.mask = left.mask | mask_outside_binder(right.mask);
      if (node.range <= kTopBit) node.mask &= (1ULL << node.range) - 1;
      break;
    case Tag::cons:
    case Tag::digit:
      node.range = right.range + 1;
      break;
    default:
      break;
  }
  return node;
}

VLevels Terms::levels(std::span<const VLevel> items) {
  std::uint32_t list = 0;
  for (std::size_t i = items.size(); i-- > 0;) list = make(Tag::cons, raw(items[i]), list);
  return VLevels{list};
}

std::vector<VLevel> Terms::items(VLevels levels) const {
  std::vector<VLevel> result;
  for (std::uint32_t list = raw(levels); list != 0; list = nodes_[list].second)
    result.push_back(VLevel{nodes_[list].first});
  return result;
}

VExpr Terms::constant(Symbol name, VLevels levels) {
  require(name >= Symbol::first_free);
  return VExpr{make(Tag::constant, raw(name), raw(levels))};
}

// The digits are in base 2³², the least significant first, with no leading zero.
VExpr Terms::numeral(const mpz_class& value) {
  require(value >= 0);
  std::vector<std::uint32_t> digits((mpz_sizeinbase(value.get_mpz_t(), 2) + 31) / 32);
  budget_.allow_numeral(digits.size() * sizeof digits[0]);
  std::size_t count = 0;
  mpz_export(digits.data(), &count, 1, sizeof digits[0], 0, 0, value.get_mpz_t());
  std::uint32_t list = 0;
  for (std::size_t i = 0; i < count; ++i) list = make(Tag::digit, digits[i], list);
  return VExpr{make(Tag::constant, raw(Symbol::numeral), list)};
}

mpz_class Terms::value(VExpr numeral) const {
  require(is_numeral(numeral));
  std::vector<std::uint32_t> digits;
  for (std::uint32_t list = at(numeral).second; list != 0; list = nodes_[list].second)
    digits.push_back(nodes_[list].first);
  budget_.spend(digits.size());
  mpz_class result;
  mpz_import(result.get_mpz_t(), digits.size(), -1, sizeof digits[0], 0, 0, digits.data());
  return result;
}

void Terms::settle(std::span<VExpr* const> roots) {
  const std::uint32_t start = settled_;
  std::vector<std::uint32_t> place(nodes_.size() - start);  // nonzero for a node that stays
  const auto keep = [&](std::uint32_t id) {
    if (id >= start) place[id - start] = id;
  };
  const auto moved = [&](std::uint32_t id) { return id < start ? id : place[id - start]; };

  for (const VExpr* root : roots) keep(raw(*root));
  for (std::size_t i = place.size(); i-- > 0;) {
    if (place[i] == 0) continue;
    const Node& node = nodes_[start + i];
    if (first_is_node(node.tag)) keep(node.first);
    keep(node.second);
  }
  for (std::size_t i = 0; i < place.size(); ++i) {
    if (place[i] == 0) continue;
    Node node = nodes_[start + i];
    if (first_is_node(node.tag)) node.first = moved(node.first);
    node.second = moved(node.second);
    node.origin = VExpr::none;
    place[i] = settled_++;
    nodes_[place[i]] = node;
    settled_ids_.insert(key_of(node), place[i]);
  }
  for (VExpr* root : roots) *root = VExpr{moved(raw(*root))};
  truncate(settled_);
}

void Terms::truncate(std::uint32_t count) {
  require(count <= settled_);
  while (settled_ > count) settled_ids_.erase(key_of(nodes_[--settled_]));
  nodes_.resize(count);
  recent_ids_.clear();
  shifted_.clear();
  level_instances_.clear();
  budget_.release_entries();
}

}  // namespace leantwin::spec
