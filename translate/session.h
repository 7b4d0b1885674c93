// Runs the spec on one thing at a time, within limits, and turns what it throws into a verdict.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "translate/spec_checker.h"
#include "translate/strings.h"
#include "translate/workspace.h"

namespace leantwin::translate {

// All that is known about the last check.
struct Findings {
  Verdict verdict{};
  std::optional<KnownGap> gap{};
  std::optional<Explanation> explanation{};
  std::vector<spec::StepId> steps{};
  std::vector<Name> level_params{};
};

class Session final : private spec::Host {
 public:
  using Work = std::function<std::vector<spec::StepId>(const Workspace&)>;
  enum class Caches : bool { keep, drop };

  explicit Session(const TermStore& store)
      : workspace_{store, symbols_, theory_, origins_, strings_} {}

  [[nodiscard]] const Workspace& workspace() const { return workspace_; }
  // These three are not for the translation of terms.
  [[nodiscard]] const spec::Licence& licence() const { return foundation_.licence; }
  Origins& origins() { return origins_; }
  Strings& strings() { return strings_; }

  // Of all attempts so far.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  // Between checks, when no term is in hand.
  void tidy(Caches caches);
  // The environment keeps what `work` added only if it returns.
  Findings run(const SpecOptions& options, std::span<const Name> level_params, const Work& work);

  // Nothing unless the name is that of a declined declaration, or one that it may have derived.
  std::optional<Refusal> decline_for(spec::Symbol name);

 private:
  [[nodiscard]] bool is_blocked_as(spec::Symbol name, Fate fate) const;
  spec::Symbol name(spec::Symbol base, spec::Derived purpose, std::uint32_t index) override {
    return symbols_.derived(base, purpose, index);
  }
  spec::VExpr proof_of(spec::Symbol theorem) override;

  std::optional<Refusal> attempt_deeper(const SpecOptions& options, const Work& work,
                                        Findings& findings);
  std::optional<Refusal> attempt(const SpecOptions& options, std::uint32_t depth, const Work& work,
                                 Findings& findings);
  Refusal on_blocked_name(Refusal refusal);

  Symbols symbols_;
  Origins origins_;
  spec::Foundation foundation_;
  spec::Theory theory_{foundation_.rules, *this};
  Strings strings_{symbols_, theory_};
  Workspace workspace_;
  Trail trail_;
  std::uint64_t steps_ = 0;
  bool must_drop_caches_ = false;
};

}  // namespace leantwin::translate
