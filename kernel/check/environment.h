#pragma once

#include <array>
#include <atomic>
#include <vector>

#include "kernel/check/constant.h"
#include "kernel/term/region.h"
#include "kernel/term/store.h"

namespace leantwin::kernel {

// Names that literals and arithmetic stand on. Finding one says nothing of what it is.
enum class Known : std::uint8_t {
  nat,
  bool_false,
  bool_true,
  list,
  list_nil,
  list_cons,
  character,
  char_of_nat,
  string,
  string_mk,
  string_of_list,
};

// The constants, in order. One thread adds while others read: each reader names a horizon, the
// first constant that it must not see, and what lies before a horizon never changes.
class Environment {
 public:
  explicit Environment(TermStore& terms);
  ~Environment();
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;

  [[nodiscard]] TermStore& terms() const { return terms_; }

  [[nodiscard]] ConstantId find(Name name, ConstantId horizon) const;
  [[nodiscard]] ConstantId find(Known known, ConstantId horizon) const {
    return find(name(known), horizon);
  }
  [[nodiscard]] Name name(Known known) const { return known_[static_cast<std::size_t>(known)]; }
  // What makes a string of a literal's characters. names.h decides it.
  [[nodiscard]] Known string_head() const { return string_head_.load(std::memory_order_relaxed); }
  const Constant& operator[](ConstantId id) const { return *slot(id); }
  // For a name that is not found. Declines if a declined block may have derived it.
  void require_known_absent(Name name, ConstantId horizon) const;

  // For the adding thread only.
  [[nodiscard]] ConstantId end() const { return end_; }
  [[nodiscard]] ConstantId find(Name name) const { return find(name, end_); }
  [[nodiscard]] bool contains(Name name) const { return find(name) != ConstantId::none; }
  // A constant whose name is taken gets an id, but the name keeps its meaning.
  ConstantId add(Constant constant);
  Constant& edit(ConstantId id) { return *slot(id); }
  void truncate(ConstantId end);
  void set_string_head(Known head) { string_head_.store(head, std::memory_order_relaxed); }

 private:
  [[nodiscard]] Constant* slot(ConstantId id) const {
    return reinterpret_cast<Constant*>(constants_.data()) + static_cast<std::size_t>(id);
  }
  [[nodiscard]] std::atomic_ref<ConstantId> entry(Name name) const {
    return std::atomic_ref(
        reinterpret_cast<ConstantId*>(by_name_.data())[static_cast<std::size_t>(name.id())]);
  }

  TermStore& terms_;
  std::array<Name, static_cast<std::size_t>(Known::string_of_list) + 1> known_;
  Region constants_;
  Region by_name_;
  std::atomic<std::size_t> names_covered_ = 0;
  std::atomic<Known> string_head_ = Known::string_of_list;
  ConstantId end_{1};
};

inline ConstantId Environment::find(Name name, ConstantId horizon) const {
  if (static_cast<std::size_t>(name.id()) >= names_covered_.load(std::memory_order_acquire)) {
    return ConstantId::none;
  }
  const ConstantId id = entry(name).load(std::memory_order_relaxed);
  return id < horizon ? id : ConstantId::none;
}

}  // namespace leantwin::kernel
