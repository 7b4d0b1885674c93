// Declarations as another checker needs them: whole, and with every derived record written out.
#pragma once

#include <span>
#include <vector>

#include "fuzz/support/selection.h"
#include "kernel/check/kernel.h"

namespace leantwin::fuzz {

class Exporter {
 public:
  // `prelude` is what the declarations may import. It is read once, and need not outlive this.
  explicit Exporter(TermStore& terms, std::span<const Declaration> prelude = {},
                    const kernel::Options& budgets = {});

  // They, one for one, with what Kernel::complete derives. The store may be rewound between calls.
  std::vector<Declaration> completed(std::span<const Declaration> declarations);
  // Completed declarations, after the part of the prelude that they need. `io::to_ndjson` writes
  // it.
  [[nodiscard]] std::vector<Declaration> after_prelude(std::span<const Declaration> own) const;
  std::vector<Declaration> standalone(std::span<const Declaration> declarations) {
    return after_prelude(completed(declarations));
  }

  [[nodiscard]] std::span<const Declaration> prelude() const { return prelude_; }
  // No other exporter of this process has it.
  [[nodiscard]] std::uint64_t id() const { return id_; }

 private:
  std::vector<Declaration> complete_and_assume(std::span<const Declaration> declarations);

  static inline std::uint64_t made_ = 0;
  std::uint64_t id_ = ++made_;
  TermStore& terms_;
  kernel::Kernel kernel_;
  std::vector<Declaration> prelude_;
  DependencyIndex index_;
};

}  // namespace leantwin::fuzz
