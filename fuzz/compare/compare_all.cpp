#include "fuzz/compare/compare_all.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "fuzz/compare/checker_run.h"
#include "kernel/term/dependencies.h"

namespace leantwin::fuzz {
namespace {

// Each share of the spec goes over every definition again, which a short document does not repay.
constexpr std::size_t kLeastShare = 2 * translate::SpecChecker::kBatch;

// The spec keeps its caches within a batch, so no verdict depends on how batches are shared out.
std::size_t share_of(std::size_t position, std::size_t shares) {
  return position / translate::SpecChecker::kBatch % shares;
}

// A rejection in one share, or a death, of which later workers know nothing. Their answers on what
// depends on it are void.
class UnsharedFailures {
 public:
  UnsharedFailures(TermStore& terms, const Document& document)
      : terms_(terms), document_(document), failures_(terms) {}

  void add(std::size_t position) {
    for (; named_ < position; ++named_) {
      for (const Name name : declared_names(terms_, document_.declarations[named_])) {
        taken_.insert(name);
      }
    }
    failures_.add(document_.declarations[position],
                  [&](Name name) { return taken_.contains(name); });
  }

  // The answer that stands in for the workers', if theirs is void.
  std::optional<Answer> voided(std::size_t position) {
    const Declaration& declaration = document_.declarations[position];
    if (failures_.size() == 0 || !is_safe(declaration)) return std::nullopt;
    const std::optional<Name> failed = failures_.needed_by(declaration);
    if (!failed) return std::nullopt;
    add(position);
    return Answer{{Reason::depends_on_failure, "it depends on " + to_string(*failed)}};
  }

 private:
  TermStore& terms_;
  const Document& document_;
  Failures failures_;
  std::unordered_set<Name> taken_;
  std::size_t named_ = 0;
};

// The runs of one checker, one for each share.
struct CheckerShares {
  std::deque<CheckerRun> runs;
  UnsharedFailures failures;

  [[nodiscard]] bool has_report() const {
    return std::all_of(runs.begin(), runs.end(), std::mem_fn(&CheckerRun::has_report));
  }

  CheckerReport take_report(std::size_t position) {
    CheckerReport merged;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      CheckerReport report = runs[i].take_report();
      const bool is_share = share_of(position, runs.size()) == i;
      if (report.is_death || (is_share && !merged.is_death)) merged = std::move(report);
    }
    if (std::optional<Answer> skip = failures.voided(position))
      return {.answer = *std::move(skip), .observation = std::move(merged.observation)};
    const bool rejected = merged.answer.verdict.outcome() == Outcome::reject;
    if (merged.is_death || (rejected && runs.size() > 1)) failures.add(position);
    return merged;
  }
};

class DocumentComparison {
 public:
  DocumentComparison(TermStore& terms, const Document& document, const CompareAllOptions& options)
      : terms_(terms),
        document_(document),
        options_(options),
        kernel_{{}, {terms, document}},
        spec_{{}, {terms, document}} {
    if (options.sides == Sides::both) {
      kernel_.runs.emplace_back(std::bind_front(&DocumentComparison::run_kernel, this), size(),
                                CheckerRun::FirstWorker::works_ahead, options.patience);
    }
    const std::size_t shares = std::clamp<std::size_t>(size() / kLeastShare, 1, options.jobs);
    for (std::size_t share = 0; share < shares; ++share) {
      spec_.runs.emplace_back(std::bind_front(&DocumentComparison::run_spec_share, this, share),
                              size(), CheckerRun::FirstWorker::goes_in_order, options.patience);
    }
  }

  std::vector<std::string> run(const ComparisonReport& report) {
    Blame blame(options_.sides == Sides::both ? Blame::Imports::trusted : Blame::Imports::checked);
    for (std::size_t position = 0; position < size(); ++position) {
      while (!kernel_.has_report() || !spec_.has_report()) advance();
      CheckerReport spec = spec_.take_report(position);
      if (options_.observer) options_.observer->receive(position, spec.answer, spec.observation);
      Comparison comparison{kernel_.take_report(position).answer, std::move(spec.answer), spec.gap,
                            std::move(spec.claims), std::move(spec.contradiction)};
      blame.assign(name_of(document_.declarations[position]), comparison);
      if (report(position, comparison) == kernel::Next::stop) return {};
    }
    while (advance()) {
    }
    std::set<std::string> assumed;
    for (const CheckerRun* run : all_runs()) {
      assumed.insert(run->assumed().begin(), run->assumed().end());
    }
    return {assumed.begin(), assumed.end()};
  }

 private:
  [[nodiscard]] std::size_t size() const { return document_.declarations.size(); }

  std::vector<CheckerRun*> all_runs() {
    std::vector<CheckerRun*> runs;
    for (CheckerRun& run : kernel_.runs) runs.push_back(&run);
    for (CheckerRun& run : spec_.runs) runs.push_back(&run);
    return runs;
  }

  // False once every run is through.
  bool advance() {
    for (CheckerRun* each : all_runs()) {
      if (options_.jobs > 1 || pool_.size() == 0) each->resume(pool_);
    }
    if (pool_.size() == 0) return false;
    pool_.wait();
    return true;
  }

  // The first worker goes the way of `check`, so that the scheduler is tested too.
  std::vector<Name> run_kernel(const RunHistory& history, const Post<CheckerReport>& post) const {
    if (history.is_first) {
      DocumentSource source(document_);
      const kernel::RunSummary summary =
          kernel::check_all(terms_, source, options_.checkers.kernel, (options_.jobs + 1) / 2,
                            [&](const kernel::Checked& checked) {
                              post({{checked.verdict}});
                              return kernel::Next::proceed;
                            });
      return summary.assumed_primitives;
    }
    kernel::Kernel kernel(terms_, options_.checkers.kernel);
    for (std::size_t position = 0; position < size(); ++position) {
      const Declaration& declaration = document_.declarations[position];
      const bool assumed = position < history.answered || document_.trusted[position];
      CheckerReport report;
      if (!history.crashed.contains(position)) {
        report.answer.verdict = assumed ? kernel.assume(declaration) : kernel.add_decl(declaration);
      }
      post(report);
    }
    return kernel.assumed_primitives();
  }

  // Claims are terms, so the kernel that makes them runs here, beside the spec.
  std::vector<Name> run_spec_share(std::size_t share, const RunHistory& history,
                                   const Post<CheckerReport>& post) const {
    translate::SpecChecker spec(terms_, options_.checkers.spec);
    std::optional<kernel::Kernel> claimant;
    if (options_.checkers.claims == Claims::verify) {
      claimant.emplace(terms_, options_.checkers.kernel);
    }
    for (std::size_t position = 0; position < size(); ++position) {
      const Declaration& declaration = document_.declarations[position];
      const bool is_due =
          position >= history.answered && share_of(position, spec_.runs.size()) == share;
      const bool assumed = !is_due || document_.trusted[position];
      CheckerReport report;
      if (!history.crashed.contains(position)) {
        if (claimant && assumed) claimant->assume(declaration);
        if (claimant && !assumed) add_with_claims(*claimant, spec, declaration, report.claims);
        report.answer.verdict = assumed ? spec.assume(declaration) : spec.add_decl(declaration);
        report.gap = spec.known_gap();
        if (!assumed) report.contradiction = spec.contradiction(declaration);
        if (is_due && options_.observer) {
          report.observation = options_.observer->observe(spec, position);
        }
      }
      post(report);
    }
    return spec.assumed_primitives();
  }

  TermStore& terms_;
  const Document& document_;
  const CompareAllOptions& options_;
  CheckerShares kernel_;
  CheckerShares spec_;
  WorkerPool pool_;
};

}  // namespace

std::vector<std::string> compare_all(TermStore& terms, const Document& document,
                                     const CompareAllOptions& options,
                                     const ComparisonReport& report) {
  return DocumentComparison(terms, document, options).run(report);
}

}  // namespace leantwin::fuzz
