#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "kernel/check/values/value.h"

namespace leantwin::kernel {

// The arguments that wait while the head of an application is reduced. They come and go at the
// front.
class Arguments {
 public:
  explicit Arguments(Values args) { prepend(args); }  // NOLINT(*-member-init): `near_` is room
  Arguments(const Arguments&) = delete;
  Arguments& operator=(const Arguments&) = delete;

  [[nodiscard]] Values all() const { return {first_, end_}; }
  [[nodiscard]] bool empty() const { return first_ == end_; }

  Value take() { return *first_++; }
  void drop(std::size_t count) { first_ += count; }
  void prepend(Value value) {
    if (first_ == room_) [[unlikely]]
      grow(1);
    *--first_ = value;
  }
  void prepend(Values values) {
    if (values.size() > static_cast<std::size_t>(first_ - room_)) [[unlikely]]
      grow(values.size());
    first_ -= values.size();
    copy_words(values, first_);
  }

 private:
  [[gnu::noinline]] void grow(std::size_t count) {
    std::vector<Value> larger(2 * (all().size() + count));
    Value* const end = larger.data() + larger.size();
    first_ = std::copy_backward(first_, end_, end);
    end_ = end;
    room_ = larger.data();
    far_ = std::move(larger);
  }

  std::array<Value, 48> near_;
  std::vector<Value> far_;
  Value* room_ = near_.data();
  Value* end_ = room_ + near_.size();
  Value* first_ = end_;
};

}  // namespace leantwin::kernel
