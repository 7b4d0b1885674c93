#include "kernel/term/store.h"

#include <cstring>
#include <vector>

namespace leantwin {
namespace {

using detail::LevelNode;
using detail::LevelsNode;
using detail::NameNode;

// All that a 32-bit count of words can reach.
constexpr std::size_t kStoreCapacity = (std::size_t{1} << 32U) * detail::kWord;

std::uint64_t mix_word(std::uint64_t seed, std::uint64_t word) {
  const std::uint64_t product = (seed ^ word) * 0x9E3779B97F4A7C15ULL;
  return product ^ (product >> 32U);
}

std::uint64_t mix_address(std::uint64_t seed, const void* node) {
  return mix_word(seed * 31, reinterpret_cast<std::uintptr_t>(node));
}

std::uint32_t level_flags(Level level) {
  return (level.has_param() ? detail::ExprNode::kHasLevelParam : 0) |
         (level.has_mvar() ? detail::ExprNode::kHasFreeOrMeta : 0);
}

}  // namespace

// What a node caches about its loose variables and flags.
struct TermStore::Summary {
  std::uint32_t flags = 0;
  std::uint32_t range = 0;
  std::uint64_t mask = 0;

  void add(Expr child) {
    flags |= child.node()->packed & detail::ExprNode::kInherited;
    range = std::max(range, child.loose_range());
    mask |= child.loose_mask();
  }
  void add_body(Expr body) {
    const std::uint32_t inner = body.loose_range();
    flags |= body.node()->packed & detail::ExprNode::kInherited;
    range = std::max(range, inner == 0 || inner == kSaturatedRange ? inner : inner - 1);
    mask |= body.loose_mask() >> 1U;
    if (inner > kMaskWidth) mask |= std::uint64_t{1} << (kMaskWidth - 1);
  }
};

// A hash table for each sort of interned node. A slot holds the hash, so that a new node costs one
// cache miss. Entries leave in the reverse order of their coming, so none needs a tombstone.
struct TermStore::Interned {
  template <class Item>
  class Table {
   public:
    template <class Matches, class Make>
    const Item* intern(std::uint64_t full_hash, Matches matches, Make make) {
      if (entries_.size() >= slots_.size() / 2) rehash();
      const auto hash = static_cast<std::uint32_t>(full_hash);
      Slot& slot =
          probe(hash, [&](std::uint32_t entry) { return matches(entries_[entry - 1].item); });
      if (slot.entry == 0) {
        entries_.push_back({make(), hash});
        slot = {hash, static_cast<std::uint32_t>(entries_.size())};
      }
      return entries_[slot.entry - 1].item;
    }
    void drop_from(const void* address) {
      for (; !entries_.empty() && entries_.back().item >= address; entries_.pop_back()) {
        probe(entries_.back().hash,
              [&](std::uint32_t entry) { return entry == entries_.size(); }) = {};
      }
    }
    [[nodiscard]] std::size_t size() const { return entries_.size(); }

   private:
    struct Entry {
      const Item* item;
      std::uint32_t hash;
    };
    struct Slot {
      std::uint32_t hash = 0;
      std::uint32_t entry = 0;  // counted from one
    };
    template <class IsWanted>
    Slot& probe(std::uint32_t hash, IsWanted is_wanted) {
      for (std::size_t at = hash;; ++at) {
        Slot& slot = slots_[at & (slots_.size() - 1)];
        if (slot.entry == 0 || (slot.hash == hash && is_wanted(slot.entry))) return slot;
      }
    }
    void rehash() {
      slots_ = std::vector<Slot>(slots_.size() * 2);
      std::uint32_t count = 0;
      for (const Entry& entry : entries_) {
        probe(entry.hash, [](std::uint32_t) { return false; }) = {entry.hash, ++count};
      }
    }

    std::vector<Entry> entries_;
    std::vector<Slot> slots_ = std::vector<Slot>(256);
  };

  Table<NameNode> names;
  Table<LevelNode> levels;
  Table<LevelsNode> lists;
};

TermStore::TermStore() : region_(kStoreCapacity), interned_(std::make_unique<Interned>()) {}
TermStore::~TermStore() = default;

void TermStore::rewind(Mark mark) {
  used_ = static_cast<std::size_t>(mark);
  const void* first_freed = region_.data() + used_;
  interned_->names.drop_from(first_freed);
  interned_->levels.drop_from(first_freed);
  interned_->lists.drop_from(first_freed);
}

Name TermStore::intern_name(Name prefix, bool is_number, std::uint64_t number,
                            std::string_view text) {
  const std::uint64_t component = is_number ? number : std::hash<std::string_view>{}(text);
  return Name(interned_->names.intern(
      mix_address(component, prefix.node()),
      [&](const NameNode* node) {
        return node->is_number == is_number && node->number == number &&
               Name(node).prefix() == prefix && (is_number || Name(node).text() == text);
      },
      [&] {
        void* place = allocate(sizeof(NameNode) + text.size());
        const auto id = static_cast<NameId>(interned_->names.size() + 1);
        auto* node =
            new (place) NameNode{detail::offset_to(place, prefix.node()), id, number, is_number};
        text.copy(reinterpret_cast<char*>(node + 1), text.size());
        return node;
      }));
}

Name TermStore::name(Name prefix, std::string_view component) {
  return intern_name(prefix, false, component.size(), component);
}

Name TermStore::numbered(Name prefix, std::uint64_t component) {
  return intern_name(prefix, true, component, {});
}

Name TermStore::name(std::string_view dotted) {
  Name result;
  while (!dotted.empty()) {
    const std::size_t dot = std::min(dotted.find('.'), dotted.size());
    result = name(result, dotted.substr(0, dot));
    dotted.remove_prefix(std::min(dot + 1, dotted.size()));
  }
  return result;
}

Level TermStore::intern_level(LevelKind kind, const void* first, const void* second, bool has_param,
                              bool has_mvar) {
  return Level(interned_->levels.intern(
      mix_address(mix_address(static_cast<std::uint64_t>(kind), first), second),
      [&](const LevelNode* node) {
        return node->kind == kind && detail::follow_optional<void>(node, node->first) == first &&
               detail::follow_optional<void>(node, node->second) == second;
      },
      [&] {
        void* place = allocate(sizeof(LevelNode));
        return new (place) LevelNode{detail::offset_to(place, first),
                                     detail::offset_to(place, second), kind, has_param, has_mvar};
      }));
}

Level TermStore::succ(Level level) {
  return intern_level(LevelKind::succ, level.node(), nullptr, level.has_param(), level.has_mvar());
}

Level TermStore::max(Level lhs, Level rhs) {
  return intern_level(LevelKind::max, lhs.node(), rhs.node(), lhs.has_param() || rhs.has_param(),
                      lhs.has_mvar() || rhs.has_mvar());
}

Level TermStore::imax(Level lhs, Level rhs) {
  return intern_level(LevelKind::imax, lhs.node(), rhs.node(), lhs.has_param() || rhs.has_param(),
                      lhs.has_mvar() || rhs.has_mvar());
}

Level TermStore::param(Name name) {
  return intern_level(LevelKind::param, name.node(), nullptr, true, false);
}

Level TermStore::level_mvar(Name name) {
  return intern_level(LevelKind::mvar, name.node(), nullptr, false, true);
}

Levels TermStore::levels(std::span<const Level> items) {
  if (items.empty()) return {};
  std::uint64_t hash = items.size();
  for (const Level level : items) hash = mix_address(hash, level.node());
  return Levels(interned_->lists.intern(
      hash,
      [&](const LevelsNode* node) {
        const Levels list(node);
        return std::equal(list.begin(), list.end(), items.begin(), items.end());
      },
      [&] {
        auto* node =
            new (allocate(sizeof(LevelsNode) + items.size_bytes())) LevelsNode{items.size()};
        std::uninitialized_copy(items.begin(), items.end(), reinterpret_cast<Level*>(node + 1));
        return node;
      }));
}

Levels TermStore::params(std::span<const Name> names) {
  std::vector<Level> items;
  items.reserve(names.size());
  for (const Name name : names) items.push_back(param(name));
  return levels(items);
}

TermStore::Node* TermStore::make(ExprKind kind, const Summary& summary, Name name,
                                 std::size_t trailing_bytes) {
  void* place = allocate(sizeof(Node) + trailing_bytes);
  const std::uint32_t packed =
      static_cast<std::uint32_t>(kind) | summary.flags | summary.range << Node::kRangeShift;
  return new (place) Node{{packed, 0, 0, static_cast<std::uint32_t>(summary.mask)},
                          static_cast<std::uint32_t>(summary.mask >> Node::kHalf),
                          link(place, name.node())};
}

TermStore::Node* TermStore::make_binder(ExprKind kind, Summary summary, Name name, Expr domain,
                                        Expr body, BinderInfo info) {
  summary.add(domain);
  summary.add_body(body);
  Node* node = make(kind, summary, name, kind == ExprKind::let ? sizeof(Expr) : 0);
  node->packed |= static_cast<std::uint32_t>(info) << Node::kInfoShift;
  node->first = link(node, domain.node());
  node->second = link(node, body.node());
  return node;
}

TermStore::Node* TermStore::wrapper(ExprKind kind, Name name, Expr subject) {
  Summary summary;
  summary.add(subject);
  Node* node = make(kind, summary, name);
  node->first = link(node, subject.node());
  return node;
}

Expr TermStore::bvar(std::uint32_t index) {
  Node* node = make(ExprKind::bvar, {0, index < kSaturatedRange ? index + 1 : kSaturatedRange,
                                     index < kMaskWidth ? std::uint64_t{1} << index : 0});
  node->second = index;
  return Expr(node);
}

Expr TermStore::fvar(Name name) {
  return Expr(make(ExprKind::fvar, {Node::kHasFreeOrMeta}, name));
}

Expr TermStore::mvar(Name name) {
  return Expr(make(ExprKind::mvar, {Node::kHasFreeOrMeta}, name));
}

Expr TermStore::sort(Level level) {
  Node* node = make(ExprKind::sort, {level_flags(level)});
  node->first = link(node, level.node());
  return Expr(node);
}

Expr TermStore::constant(Name name, Levels levels) {
  std::uint32_t flags = 0;
  for (const Level level : levels) flags |= level_flags(level);
  Node* node = make(ExprKind::constant, {flags}, name);
  node->first = link(node, levels.node());
  return Expr(node);
}

Expr TermStore::long_app(Expr fn, Expr arg) {
  Summary summary;
  summary.add(fn);
  summary.add(arg);
  Node* node = make(ExprKind::app, summary);
  node->first = link(node, fn.node());
  node->second = link(node, arg.node());
  return Expr(node);
}

Expr TermStore::app(Expr fn, std::span<const Expr> args) {
  for (const Expr arg : args) fn = app(fn, arg);
  return fn;
}

Expr TermStore::binder(ExprKind kind, Name name, Expr domain, Expr body, BinderInfo info) {
  return Expr(make_binder(kind, {}, name, domain, body, info));
}

Expr TermStore::let(Name name, Expr type, Expr value, Expr body, bool nondep) {
  Summary summary;
  summary.add(value);
  // A let has no binder info, so those bits hold `nondep`.
  Node* node =
      make_binder(ExprKind::let, summary, name, type, body, static_cast<BinderInfo>(nondep));
  new (node + 1) Expr(value);
  return Expr(node);
}

Expr TermStore::nat(std::uint64_t value) {
  return nat(std::span<const std::uint64_t>(&value, 1));
}

Expr TermStore::nat(std::span<const std::uint64_t> limbs) {
  while (!limbs.empty() && limbs.back() == 0) limbs = limbs.first(limbs.size() - 1);
  if (limbs.size() > UINT32_MAX) throw std::bad_alloc();
  Node* node = make(ExprKind::nat, {}, {}, limbs.size_bytes());
  node->first = static_cast<std::uint32_t>(limbs.size());
  std::copy(limbs.begin(), limbs.end(), reinterpret_cast<std::uint64_t*>(node + 1));
  return Expr(node);
}

Expr TermStore::string(std::string_view utf8) {
  if (utf8.size() > UINT32_MAX) throw std::bad_alloc();
  Node* node = make(ExprKind::string, {}, {}, utf8.size());
  node->first = static_cast<std::uint32_t>(utf8.size());
  utf8.copy(reinterpret_cast<char*>(node + 1), utf8.size());
  return Expr(node);
}

Expr TermStore::mdata(Expr subject, Name data) {
  return Expr(wrapper(ExprKind::mdata, data, subject));
}

Expr TermStore::proj(Name structure, std::uint32_t field, Expr subject) {
  Node* node = wrapper(ExprKind::proj, structure, subject);
  node->second = field;
  return Expr(node);
}

}  // namespace leantwin
