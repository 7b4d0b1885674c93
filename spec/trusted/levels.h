#pragma once

#include "spec/trusted/terms.h"

namespace leantwin::spec {

// Decides how two levels compare under every assignment of their parameters.
class LevelOrder {
 public:
  explicit LevelOrder(Terms& terms) : terms_(terms) {}

  bool at_most(VLevel left, VLevel right);
  bool equal(VLevel left, VLevel right) { return at_most(left, right) && at_most(right, left); }
  bool equal(VLevels left, VLevels right);
  bool always_zero(VLevel level) { return at_most(level, terms_.zero()); }
  bool never_zero(VLevel level) { return at_most(terms_.succ(terms_.zero()), level); }

  void forget() { decided_.clear(); }

 private:
  Terms& terms_;
  Table decided_{512};
};

}  // namespace leantwin::spec
