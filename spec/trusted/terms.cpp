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

// Most nodes are the only parent of a child that was just made, and need no entry in a table.
std::uint32_t Terms::make(Tag tag, std::uint32_t first, std::uint32_t second) {
  budget_.spend();
  const Key key{first, second, raw(tag)};
  const std::uint32_t younger = first_is_node(tag) ? std::max(first, second) : second;
  if (younger >= settled_) {
    const std::uint32_t parent = nodes_[younger].parent;
    if (parent == 0) return nodes_[younger].parent = append(tag, first, second);
    if (key_of(nodes_[parent]) == key) return parent;
  }
  if (const std::uint32_t id = recent_ids_.find(key)) return id;
  std::uint32_t id = younger < settled_ ? settled_ids_.find(key) : Table::kAbsent;
  if (id == Table::kAbsent) id = append(tag, first, second);
  recent_ids_.insert(key, id);
  return id;
}

std::uint32_t Terms::append(Tag tag, std::uint32_t first, std::uint32_t second) {
  budget_.hold_entry();
  if (nodes_.size() >= kIndexLimit) throw Failure{FailureKind::memory_limit};
  nodes_.push_back(summarise(tag, first, second));
  return raw(nodes_.size() - 1);
}

// No field wraps: a value that does not fit is refused.
Terms::Node Terms::summarise(Tag tag, std::uint32_t first, std::uint32_t second) const {
  const Node& left = nodes_[first_is_node(tag) ? first : 0];
  const Node& right = nodes_[second];
  const auto size = static_cast<std::uint8_t>(std::min(left.size + right.size + 1, UINT8_MAX));
  Node node{tag, size, std::max(left.level_count, right.level_count), 0, 0, first, second};
  switch (tag) {
    case Tag::bvar:
      if (first >= kIndexLimit) throw Failure{FailureKind::depth_limit};
      node.range = first + 1;
      node.mask = 1ULL << std::min(first, kTopBit);
      break;
    case Tag::sort:
    case Tag::constant:
      node.size = 0;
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
    node.parent = 0;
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
