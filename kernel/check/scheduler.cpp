// A pipeline of three stages: read and admit a batch, in order; check its definitions, in parallel;
// report it, in order. Batches are cut by position alone and start with empty caches, so neither a
// verdict nor a count of steps depends on the threads.
#include "kernel/check/scheduler.h"

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "kernel/check/admission.h"
#include "kernel/check/verdicts.h"
#include "kernel/term/dependencies.h"

namespace leantwin::kernel {
namespace {

// A large batch keeps its caches warm for long, but at the end it leaves the other threads idle. So
// a batch grows with the number of declarations that came before it.
constexpr std::size_t kSmallestBatch = 512;
constexpr std::size_t kLargestBatch = 4096;
constexpr std::size_t kEarlierPerEntry = 6;
// Enough that one slow batch does not idle the other threads.
constexpr std::size_t kBatchesPerThread = 8;

struct Entry {
  Declaration declaration;
  bool trusted;
  ConstantId first;  // of its constants
  Admitted admitted;
};

struct Batch {
  std::vector<Entry> entries;
  std::exception_ptr read_error;
};

class Pipeline {
 public:
  Pipeline(TermStore& terms, DeclarationSource& source, const Options& options,
           const std::function<Next(const Checked&)>& report)
      : source_(source),
        report_(report),
        environment_(terms),
        machine_(environment_, options),
        admission_(environment_, machine_),
        failures_(terms) {}

  // Null at the end.
  std::shared_ptr<Batch> read() {
    if (exhausted_ || stopped_) return nullptr;
    const std::lock_guard guard(store_lock_);
    auto batch = std::make_shared<Batch>();
    try {
      fill(batch->entries);
    } catch (const InputError&) {
      batch->read_error = std::current_exception();
      exhausted_ = true;
    }
    return batch;
  }

  // Stops at a rejection: what follows may depend on it, and only `deliver` can tell.
  void check(Batch& batch, Machine& machine) {
    machine.budget().watch(stopped_);
    machine.reset();
    for (Entry& entry : batch.entries) {
      if (entry.admitted.obligation && !stopped_) settle(entry, machine, &store_lock_);
      if (stopped_ || entry.admitted.verdict.outcome() == Outcome::reject) return;
    }
  }

  void deliver(Batch& batch, Machine& machine) {
    const std::lock_guard guard(store_lock_);
    bool is_fresh = false;
    for (Entry& entry : batch.entries) {
      if (stopped_) return;
      Verdict& verdict = entry.admitted.verdict;
      if (const std::optional<Name> failed = failures_.needed_by(entry.declaration)) {
        verdict = skipped_for(*failed);
      } else if (entry.admitted.obligation) {
        if (!std::exchange(is_fresh, true)) machine.reset();
        settle(entry, machine, nullptr);
      }
      if (spoils_dependants(verdict)) {
        failures_.add(entry.declaration, [&](Name name) {
          return environment_.find(name, entry.first) != ConstantId::none;
        });
      }
      stopped_ = report_({entry.declaration, verdict, entry.trusted}) == Next::stop;
    }
    if (batch.read_error && !stopped_) std::rethrow_exception(batch.read_error);
  }

  [[nodiscard]] const Environment& environment() const { return environment_; }
  [[nodiscard]] RunSummary summary() const { return {admission_.assumed_primitives()}; }

 private:
  void fill(std::vector<Entry>& entries) {
    std::vector<std::size_t> awaiting_block;
    const std::size_t size =
        std::clamp(obligations_ / kEarlierPerEntry, kSmallestBatch, kLargestBatch);
    entries.reserve(size);
    while (entries.size() < size || !awaiting_block.empty()) {
      std::optional<Declaration> declaration = source_.next();
      exhausted_ = !declaration;
      if (exhausted_) return;
      const bool trusted = source_.last_is_trusted();
      const ConstantId first = environment_.end();
      Admitted admitted = admission_.admit(*declaration, trusted ? Trust::assume : Trust::check);
      if (admitted.obligation) ++obligations_;
      if (admitted.obligation && !is_safe(*declaration)) awaiting_block.push_back(entries.size());
      entries.push_back({std::move(*declaration), trusted, first, std::move(admitted)});
      std::erase_if(awaiting_block, [&](std::size_t index) { return sees_block(entries[index]); });
    }
  }

  bool sees_block(Entry& entry) const {
    const std::optional<Visibility> visibility =
        admission_.mutual_visibility(std::get<Definition>(entry.declaration));
    if (visibility && entry.admitted.obligation)
      entry.admitted.obligation->visibility = *visibility;
    return visibility.has_value();
  }

  static void settle(Entry& entry, Machine& machine, std::mutex* store_lock) {
    const auto& definition = std::get<Definition>(entry.declaration);
    const std::optional<Obligation> obligation = std::exchange(entry.admitted.obligation, {});
    entry.admitted.verdict =
        verdict_of(machine, definition.signature.level_params, store_lock, [&] {
          if (obligation) discharge(machine, definition, *obligation);
        });
  }

  DeclarationSource& source_;
  const std::function<Next(const Checked&)>& report_;
  Environment environment_;
  Machine machine_;
  Admission admission_;
  Failures failures_;
  std::mutex store_lock_;
  std::size_t obligations_ = 0;  // so far
  bool exhausted_ = false;
  std::atomic<bool> stopped_ = false;
};

void run_in_parallel(Pipeline& pipeline, const Options& options, unsigned threads) {
  using Token = std::shared_ptr<Batch>;
  tbb::enumerable_thread_specific<Machine> machines(std::cref(pipeline.environment()),
                                                    std::cref(options));
  const auto read = [&](tbb::flow_control& flow) {
    Token batch = pipeline.read();
    if (!batch) flow.stop();
    return batch;
  };
  const auto check = [&](Token batch) {
    pipeline.check(*batch, machines.local());
    return batch;
  };
  const auto deliver = [&](const Token& batch) { pipeline.deliver(*batch, machines.local()); };

  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(static_cast<int>(threads)).execute([&] {
    tbb::parallel_pipeline(
        threads * kBatchesPerThread,
        tbb::make_filter<void, Token>(tbb::filter_mode::serial_in_order, read) &
            tbb::make_filter<Token, Token>(tbb::filter_mode::parallel, check) &
            tbb::make_filter<Token, void>(tbb::filter_mode::serial_in_order, deliver));
  });
}

}  // namespace

RunSummary check_all(TermStore& terms, DeclarationSource& source, const Options& options,
                     unsigned threads, const std::function<Next(const Checked&)>& report) {
  Pipeline pipeline(terms, source, options, report);
  if (threads > 1) {
    run_in_parallel(pipeline, options, threads);
  } else {
    Machine machine(pipeline.environment(), options);
    while (const std::shared_ptr<Batch> batch = pipeline.read()) {
      pipeline.check(*batch, machine);
      pipeline.deliver(*batch, machine);
    }
  }
  return pipeline.summary();
}

}  // namespace leantwin::kernel
