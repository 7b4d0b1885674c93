// Frees the garbage of a long computation. Only values younger than a mark move, so the callers
// above the one that took the mark may keep theirs in plain variables.
#include <cstring>

#include "kernel/check/values/heap.h"

namespace leantwin::kernel {
namespace {

std::uint32_t footprint(const Node& node) {
  return kHeaderWords + node.size();
}

std::span<Value> children(Node& node) {
  return std::span(node.payload(), node.size()).subspan(raw_words(node.kind(), node.size()));
}

// A normal form stays alive with its value, which keeps evaluation shared. The single steps on the
// way to it do not: they are the history that we mean to drop.
Relocation trace(const Heap& heap, Values roots) {
  Relocation live(heap.top());
  std::vector<Value> pending;
  const auto reach = [&](Value value) {
    if (live.keeps(value)) return;
    live.keep(static_cast<std::uint32_t>(value), footprint(heap[value]));
    pending.push_back(value);
  };
  for (const Value root : roots) reach(root);
  while (!pending.empty()) {
    Node& node = heap[pending.back()];
    pending.pop_back();
    for (const Value child : children(node)) reach(child);
    if (heap[node.normal].has(Node::kNormal)) reach(node.normal);
  }
  return live;
}

}  // namespace

Relocation Heap::collect(Value mark, Values roots) {
  Relocation live = trace(*this, roots);
  live.finish(mark);

  const std::uint32_t old_top = top_;
  top_ = kHeaderWords;
  for (std::uint32_t from = top_; (from = live.next(from, old_top)) < old_top;) {
    const std::uint32_t words = footprint((*this)[Value{from}]);
    if (from != top_) std::memmove(words_ + top_, words_ + from, words * sizeof(Value));
    Node& node = (*this)[top()];
    for (Value& child : children(node)) live.update(child);
    live.update(node.type);
    if (!node.is(Kind::local)) live.update(node.reduct);
    live.update(node.normal);
    if (node.type == Value::none) node.state &= ~std::uint32_t{Node::kChecked};
    top_ += words;
    from += words;
  }
  end_ = top_;
  index_.clear();
  index_all();
  return live;
}

}  // namespace leantwin::kernel
