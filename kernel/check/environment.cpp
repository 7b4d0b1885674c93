#include "kernel/check/environment.h"

#include <memory>

#include "kernel/term/dependencies.h"

namespace leantwin::kernel {
namespace {

constexpr std::size_t kMaxConstants = std::size_t{1} << 26U;
constexpr std::size_t kMaxNames = std::size_t{1} << 30U;

// In the order of Known.
constexpr auto kKnownNames = std::to_array<std::string_view>(
    {"Nat", "Bool.false", "Bool.true", "List", "List.nil", "List.cons", "Char", "Char.ofNat",
     "String", "String.mk", "String.ofList"});

}  // namespace

Environment::Environment(TermStore& terms)
    : terms_(terms),
      constants_(kMaxConstants * sizeof(Constant)),
      by_name_(kMaxNames * sizeof(ConstantId)) {
  static_assert(kKnownNames.size() == std::tuple_size_v<decltype(known_)>);
  for (std::size_t i = 0; i < known_.size(); ++i) known_[i] = terms.name(kKnownNames[i]);
}

Environment::~Environment() {
  std::destroy(slot(ConstantId{1}), slot(end_));
}

void Environment::require_known_absent(Name name, ConstantId horizon) const {
  const std::optional<Name> owner = nested_recursor_owner(name);
  const ConstantId id = owner ? find(*owner, horizon) : ConstantId::none;
  if (id != ConstantId::none) require_decided((*this)[id]);
}

ConstantId Environment::add(Constant constant) {
  const ConstantId id = end_;
  constants_.ensure((static_cast<std::size_t>(id) + 1) * sizeof(Constant));
  by_name_.ensure((static_cast<std::size_t>(constant.name.id()) + 1) * sizeof(ConstantId));
  names_covered_.store(by_name_.usable() / sizeof(ConstantId), std::memory_order_release);
  if (!contains(constant.name)) entry(constant.name).store(id, std::memory_order_relaxed);
  std::construct_at(slot(id), std::move(constant));
  end_ = id + 1;
  return id;
}

void Environment::truncate(ConstantId end) {
  for (ConstantId id = end; id < end_; id = id + 1) {
    const auto name_entry = entry(slot(id)->name);
    if (name_entry.load() == id) name_entry.store(ConstantId::none, std::memory_order_relaxed);
    std::destroy_at(slot(id));
  }
  end_ = end;
}

}  // namespace leantwin::kernel
