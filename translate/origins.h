// What the file said of a name, where the spec's environment does not keep it.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "kernel/term/declaration.h"
#include "spec/trusted/failure.h"
#include "spec/trusted/table.h"

namespace leantwin::translate {

enum class Fate : std::uint8_t { entered, not_safe, declined, failed };

struct Origin {
  Fate fate = Fate::entered;
  std::shared_ptr<const Declaration> declaration{};
};

// An entry outlives its name. So it is read only for a name that is taken, and that always gets
// one: a theorem, an inductive type, a constant with an unchecked value, or a blocked name.
class Origins {
 public:
  void set(spec::Symbol name, Origin origin) {
    entries_.resize(std::max(entries_.size(), spec::raw(name) + std::size_t{1}));
    entries_[spec::raw(name)] = std::move(origin);
  }
  const Origin& operator[](spec::Symbol name) const { return entries_.at(spec::raw(name)); }

  template <class Kind>
  [[nodiscard]] const Kind& stated(spec::Symbol name) const {
    return std::get<Kind>(*(*this)[name].declaration);
  }

 private:
  std::vector<Origin> entries_;
};

}  // namespace leantwin::translate
