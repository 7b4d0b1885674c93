#include "fuzz/compare/compare_all.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "fuzz/compare/lane.h"
#include "fuzz/support/wire.h"
#include "kernel/term/dependencies.h"

namespace leantwin::fuzz {
namespace {

// Each share of the spec goes over every definition again, which a short document does not repay.
constexpr std::size_t kLeastShare = 2 * translate::SpecChecker::kBatch;

// The spec keeps its caches within a batch, so no verdict depends on how batches are shared out.
std::size_t share_of(std::size_t position, std::size_t shares) {
  return position / translate::SpecChecker::kBatch % shares;
}

std::string encode_names(const std::vector<Name>& names) {
  WireWriter wire;
  for (const Name name : names) wire.text(to_string(name));
  return wire.bytes();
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

// The lanes of one checker, one for each share.
struct CheckerLanes {
  std::deque<Lane> lanes;
  UnsharedFailures failures;

  [[nodiscard]] bool has_report() const {
    return std::all_of(lanes.begin(), lanes.end(), std::mem_fn(&Lane::has_report));
  }

  LaneReport take_report(std::size_t position) {
    LaneReport merged;
    for (std::size_t i = 0; i < lanes.size(); ++i) {
      LaneReport report = lanes[i].take_report();
      const bool is_share = share_of(position, lanes.size()) == i;
      if (report.is_death || (is_share && !merged.is_death)) merged = std::move(report);
    }
    if (std::optional<Answer> skip = failures.voided(position)) return {*std::move(skip)};
    const bool rejected = merged.answer.verdict.outcome() == Outcome::reject;
    if (merged.is_death || (rejected && lanes.size() > 1)) failures.add(position);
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
      kernel_.lanes.emplace_back(std::bind_front(&DocumentComparison::kernel_lane, this), size(),
                                 Lane::FirstWorker::works_ahead, options.patience);
    }
    const std::size_t shares = std::clamp<std::size_t>(size() / kLeastShare, 1, options.jobs);
    for (std::size_t share = 0; share < shares; ++share) {
      spec_.lanes.emplace_back(std::bind_front(&DocumentComparison::spec_lane, this, share), size(),
                               Lane::FirstWorker::goes_in_order, options.patience);
    }
  }

  std::vector<std::string> run(const ComparisonReport& report) {
    for (std::size_t position = 0; position < size(); ++position) {
      while (!kernel_.has_report() || !spec_.has_report()) advance();
      LaneReport spec = spec_.take_report(position);
      const Comparison comparison{kernel_.take_report(position).answer, std::move(spec.answer),
                                  spec.gap, std::move(spec.claims)};
      if (report(position, comparison) == kernel::Next::stop) return {};
    }
    while (advance()) {
    }
    std::set<std::string> assumed;
    for (const Lane* lane : all_lanes()) {
      for (WireReader wire(lane->closing()); wire.has_text();) assumed.insert(wire.text());
    }
    return {assumed.begin(), assumed.end()};
  }

 private:
  [[nodiscard]] std::size_t size() const { return document_.declarations.size(); }

  std::vector<Lane*> all_lanes() {
    std::vector<Lane*> lanes;
    for (Lane& lane : kernel_.lanes) lanes.push_back(&lane);
    for (Lane& lane : spec_.lanes) lanes.push_back(&lane);
    return lanes;
  }

  // False once every lane is through.
  bool advance() {
    std::vector<Worker*> workers;
    for (Lane* lane : all_lanes()) {
      if (options_.jobs == 1 && !workers.empty()) break;
      if (Worker* worker = lane->worker()) workers.push_back(worker);
    }
    if (workers.empty()) return false;
    Worker::wait_for_any(workers);
    for (Lane* lane : all_lanes()) lane->collect();
    return true;
  }

  // The first worker goes the way of `check`, so that the scheduler is tested too.
  void kernel_lane(const LaneHistory& history, const Worker::Send& send) const {
    if (history.is_first) {
      DocumentSource source(document_);
      const kernel::RunSummary summary =
          kernel::check_all(terms_, source, options_.checkers.kernel, (options_.jobs + 1) / 2,
                            [&](const kernel::Checked& checked) {
                              send(encode({{checked.verdict}}));
                              return kernel::Next::proceed;
                            });
      send(encode_names(summary.assumed_primitives));
      return;
    }
    kernel::Kernel kernel(terms_, options_.checkers.kernel);
    for (std::size_t position = 0; position < size(); ++position) {
      const Declaration& declaration = document_.declarations[position];
      const bool assumed = position < history.answered || document_.trusted[position];
      send(history.crashed.contains(position)
               ? std::string()
               : encode({{assumed ? kernel.assume(declaration) : kernel.add_decl(declaration)}}));
    }
    send(encode_names(kernel.assumed_primitives()));
  }

  // Claims are terms, so the kernel that makes them runs here, beside the spec.
  void spec_lane(std::size_t share, const LaneHistory& history, const Worker::Send& send) const {
    translate::SpecChecker spec(terms_, options_.checkers.spec);
    std::optional<kernel::Kernel> claimant;
    if (options_.checkers.claims == Claims::verify) {
      claimant.emplace(terms_, options_.checkers.kernel);
    }
    for (std::size_t position = 0; position < size(); ++position) {
      const Declaration& declaration = document_.declarations[position];
      const bool assumed = position < history.answered || document_.trusted[position] ||
                           share_of(position, spec_.lanes.size()) != share;
      LaneReport report;
      if (!history.crashed.contains(position)) {
        if (claimant && assumed) claimant->assume(declaration);
        if (claimant && !assumed) add_with_claims(*claimant, spec, declaration, report.claims);
        report.answer.verdict = assumed ? spec.assume(declaration) : spec.add_decl(declaration);
        report.gap = spec.known_gap();
      }
      send(encode(report));
    }
    send(encode_names(spec.assumed_primitives()));
  }

  TermStore& terms_;
  const Document& document_;
  const CompareAllOptions& options_;
  CheckerLanes kernel_;
  CheckerLanes spec_;
};

}  // namespace

std::vector<std::string> compare_all(TermStore& terms, const Document& document,
                                     const CompareAllOptions& options,
                                     const ComparisonReport& report) {
  return DocumentComparison(terms, document, options).run(report);
}

}  // namespace leantwin::fuzz
