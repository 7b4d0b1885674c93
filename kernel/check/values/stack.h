#pragma once

#include <algorithm>
#include <cstring>

#include "kernel/check/values/value.h"
#include "kernel/term/expr.h"
#include "kernel/term/region.h"

namespace leantwin::kernel {

// Scratch room for spines and frames. What has been pushed never moves.
class ValueStack {
 public:
  // Pops, at the end of its life, all that was pushed during it.
  class Scope {
   public:
    explicit Scope(ValueStack& stack) : stack_(stack), base_(stack.top_) {}
    ~Scope() { stack_.top_ = base_; }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    [[nodiscard]] Values pushed() const { return {base_, stack_.top_}; }

   private:
    ValueStack& stack_;
    Value* base_;
  };

  [[nodiscard]] Value* top() const { return top_; }

  // The caller fills the new slots.
  Value* extend(std::size_t count) {
    if (count > static_cast<std::size_t>(end_ - top_)) [[unlikely]]
      grow(count);
    Value* first = top_;
    top_ += count;
    return first;
  }
  void push(Value value) { *extend(1) = value; }
  void push(Values values) { copy_words(values, extend(values.size())); }
  // At most kMaskWidth of them. Returns the new top.
  Value* push_blanks(std::size_t count) {
    constexpr std::size_t kFew = 16;
    Value* const first = extend(kMaskWidth);
    std::memset(first, 0, kFew * sizeof(Value));
    if (count > kFew) std::fill(first + kFew, first + count, Value::none);
    return top_ = first + count;
  }

 private:
  [[nodiscard]] Value* bottom() const { return reinterpret_cast<Value*>(region_.data()); }
  [[gnu::noinline]] void grow(std::size_t count) {
    region_.ensure((static_cast<std::size_t>(top_ - bottom()) + count) * sizeof(Value));
    end_ = bottom() + region_.usable() / sizeof(Value);
  }

  Region region_{std::size_t{4} << 30U};
  Value* top_ = bottom();
  Value* end_ = bottom();
};

}  // namespace leantwin::kernel
