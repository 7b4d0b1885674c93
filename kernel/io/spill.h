// Keeps the old terms of a large library out of memory. They cannot be freed, since an export may
// refer back to any node and any theorem may be unfolded. So they move to a nameless file, which is
// mapped at their own addresses: the system brings back the few that are used again.
#pragma once

#include <cstddef>

#include "kernel/term/store.h"

namespace leantwin::io {

class TermSpill {
 public:
  static constexpr std::size_t kDefaultWindow = std::size_t{256} << 20U;

  // At most about `window` bytes of terms stay in memory. The process must not fork afterwards.
  explicit TermSpill(TermStore& terms, std::size_t window = kDefaultWindow)
      : terms_(terms), window_(window) {}
  ~TermSpill();
  TermSpill(const TermSpill&) = delete;
  TermSpill& operator=(const TermSpill&) = delete;

  // Other threads may read terms meanwhile, and none may build any. Where there is no disk to write
  // to, the terms simply stay.
  void update() {
    if (!given_up_ && terms_.bytes() > spilled_ + window_) given_up_ = !spill();
  }

  [[nodiscard]] std::size_t spilled_bytes() const { return spilled_; }

 private:
  bool spill();

  TermStore& terms_;
  std::size_t window_;
  std::size_t spilled_ = 0;
  int file_ = -1;
  bool given_up_ = false;
};

}  // namespace leantwin::io
