#include "fuzz/corpus/runner.h"

#include <algorithm>

#include "fuzz/corpus/case_export.h"
#include "fuzz/support/document.h"
#include "fuzz/support/wire.h"
#include "fuzz/support/worker.h"
#include "kernel/io/input.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kKernelColumn = 0;
constexpr std::size_t kSpecColumn = 1;

// Reading a case, with the prelude that it imports, takes longer than checking it.
struct ReadCase {
  ReadCase(const CorpusCase& of, const io::ReadOptions& options) : corpus_case(of) {
    try {
      document.read(*io::open_input(terms, of.path, options));
    } catch (const InputError& thrown) {
      error = thrown;
    }
  }

  const CorpusCase& corpus_case;
  TermStore terms;
  Document document;
  std::optional<InputError> error;  // at which reading stopped
};

template <class Checker>
Judgement run_own(Checker checker, const ReadCase& read) {
  if (read.error && read.error->kind() == InputError::Kind::unreadable) {
    return {Grade::failed, "not run", read.error->what()};
  }
  std::vector<NamedVerdict> verdicts;
  for (const Declaration& declaration : read.document.declarations) {
    Verdict verdict = checker.add_decl(declaration);
    if (verdict.accepted()) continue;
    verdicts.push_back({to_string(name_of(declaration)), std::move(verdict)});
  }
  if (read.error) verdicts.push_back({{}, verdict_on(*read.error)});
  const io::Expectation& stated = *read.corpus_case.expectation;
  const io::Expectation own = io::own_expectation(stated);
  Judgement judgement = judge(own, verdicts);
  // The case is reported as expecting `either`, which alone would not explain a failure.
  if (stated.own && judgement.grade != Grade::passed) {
    judgement.detail += "\nagainst `#leantwin " + io::to_string(own) + "`";
  }
  return judgement;
}

Judgement without_export(const io::Expectation& expectation) {
  const bool is_meant =
      expectation.kind != io::Expectation::Kind::accept && expectation.declaration.empty();
  return {is_meant ? Grade::not_run : Grade::failed, "not run",
          "it cannot be read, so it has no export"};
}

// The protocol gives no reason, but the place can be told: all before it must be accepted.
std::optional<Judgement> failure_before_the_fault(const ExternalChecker& checker,
                                                  std::span<const Declaration> exported,
                                                  const io::Expectation& expectation) {
  const auto culprit = std::find_if(exported.begin(), exported.end(), [&](const auto& stated) {
    return to_string(name_of(stated)) == expectation.declaration;
  });
  const std::span<const Declaration> before(exported.begin(), culprit);
  if (culprit == exported.end() || !std::all_of(before.begin(), before.end(), is_safe)) return {};
  Judgement early = judge({.may_decline = expectation.may_decline}, checker.run(before));
  if (early.grade == Grade::passed) return {};
  early.detail = "already before " + expectation.declaration + ", " + early.detail;
  return early;
}

Judgement run_external(TermStore& terms, const ExternalChecker& checker,
                       const CorpusCase& corpus_case, const io::ReadOptions& read) {
  const io::Expectation& expectation = *corpus_case.expectation;
  if (corpus_case.format == CaseFormat::ndjson) {
    const std::optional<std::string> text = exported_text(corpus_case, read);
    return text ? judge(expectation, checker.run_text(*text)) : without_export(expectation);
  }
  const auto exported = exported_declarations(terms, corpus_case, read);
  if (!exported) return without_export(expectation);
  const ExternalRun run = checker.run(*exported);
  Judgement judgement = judge(expectation, run);
  if (run.reply != Reply::reject || expectation.kind != io::Expectation::Kind::reject) {
    return judgement;
  }
  return failure_before_the_fault(checker, *exported, expectation).value_or(judgement);
}

// `last` lets a worker read a case once for both checkers.
Judgement run_case(const CorpusCase& corpus_case, std::size_t column, const CorpusOptions& options,
                   std::optional<ReadCase>& last) {
  if (!corpus_case.expectation) return {Grade::failed, "not run", corpus_case.trouble};
  if (!options.externals.empty()) {
    TermStore terms;
    return run_external(terms, options.externals[column], corpus_case, options.read);
  }
  if (!last || &last->corpus_case != &corpus_case) last.emplace(corpus_case, options.read);
  return column == kKernelColumn
             ? run_own(kernel::Kernel(last->terms, options.checkers.kernel), *last)
             : run_own(translate::SpecChecker(last->terms, options.checkers.spec), *last);
}

// A worker's answer: a judgement, or the message of a wrong call.
std::string run_for_wire(const CorpusCase& corpus_case, std::size_t column,
                         const CorpusOptions& options, std::optional<ReadCase>& last) {
  const auto start = std::chrono::steady_clock::now();
  WireWriter wire;
  try {
    const Judgement judgement = run_case(corpus_case, column, options, last);
    const std::chrono::nanoseconds elapsed = std::chrono::steady_clock::now() - start;
    wire.text({}).number(judgement.grade).text(judgement.verdict).text(judgement.detail);
    wire.number(elapsed.count());
  } catch (const CommandNotFound& error) {
    wire.text(error.what());
  } catch (const std::system_error& error) {
    wire.text(error.what());
  }
  return wire.bytes();
}

void take_judgement(const TaskResult& task, std::size_t column, CaseResult& result) {
  if (task.failure) {
    result.judgements[column] = {Grade::failed, "crash", *task.failure};
    return;
  }
  WireReader wire(task.answer);
  if (const std::string error = wire.text(); !error.empty()) throw CommandNotFound(error);
  result.judgements[column] = {wire.number<Grade>(), wire.text(), wire.text()};
  result.seconds += wire.number<double>() / 1e9;
}

// A fork costs more than most cases do, so tasks first go in batches. Those of a batch that crashes
// or is slow then get a worker each, and the whole of `patience`.
void run_in_batches(std::size_t count, unsigned jobs, std::chrono::milliseconds patience,
                    const std::function<std::string(std::size_t)>& task,
                    const std::function<void(std::size_t, const TaskResult&)>& done) {
  constexpr std::size_t kBatch = 32;
  constexpr std::chrono::milliseconds kBatchPatience(5000);
  const auto end_of = [&](std::size_t batch) { return std::min(count, (batch + 1) * kBatch); };
  std::vector<std::size_t> left;
  run_in_workers((count + kBatch - 1) / kBatch, jobs, std::min(patience, kBatchPatience),
                 [&](std::size_t batch) {
                   WireWriter wire;
                   for (std::size_t i = batch * kBatch; i < end_of(batch); ++i) wire.text(task(i));
                   return wire.bytes();
                 },
                 [&](std::size_t batch, const TaskResult& result) {
                   WireReader wire(result.answer);
                   for (std::size_t i = batch * kBatch; i < end_of(batch); ++i) {
                     if (result.failure) {
                       left.push_back(i);
                     } else {
                       done(i, {wire.text()});
                     }
                   }
                 });
  run_in_workers(
      left.size(), jobs, patience, [&](std::size_t i) { return task(left[i]); },
      [&](std::size_t i, const TaskResult& result) { done(left[i], result); });
}

bool has_passed(const CorpusCase& corpus_case, const CaseResult& result,
                const CorpusOptions& options) {
  if (result.worst() != Grade::declined) return result.worst() != Grade::failed;
  // An export cannot say `or decline`, and the spec is not built for heavy computation.
  const bool only_spec_declined = options.externals.empty() &&
                                  result.judgements[kSpecColumn].grade == Grade::declined &&
                                  result.judgements[kKernelColumn].grade == Grade::passed;
  return options.allow_decline || (only_spec_declined && corpus_case.format == CaseFormat::ndjson);
}

}  // namespace

Grade CaseResult::worst() const {
  Grade worst = Grade::not_run;
  for (const Judgement& judgement : judgements) worst = std::max(worst, judgement.grade);
  return worst;
}

std::vector<std::string> checker_labels(const CorpusOptions& options) {
  if (options.externals.empty()) return {"kernel", "spec"};
  std::vector<std::string> labels;
  for (const ExternalChecker& checker : options.externals) labels.push_back(checker.command());
  return labels;
}

std::vector<CaseResult> run_corpus(std::span<const CorpusCase> cases,
                                   const CorpusOptions& options) {
  const std::size_t columns = checker_labels(options).size();
  std::vector<CaseResult> results(cases.size(), {std::vector<Judgement>(columns)});
  std::size_t done = 0;
  std::optional<ReadCase> last;
  const auto run = [&](std::size_t task) {
    return run_for_wire(cases[task / columns], task % columns, options, last);
  };
  const auto take = [&](std::size_t task, const TaskResult& answer) {
    take_judgement(answer, task % columns, results[task / columns]);
    if (options.on_progress) options.on_progress(++done / columns, cases.size());
  };
  if (options.externals.empty()) {
    run_in_batches(cases.size() * columns, options.jobs, options.patience, run, take);
  } else {
    // An external checker has a time limit of its own.
    run_in_workers(cases.size() * columns, options.jobs, std::nullopt, run, take);
  }
  for (std::size_t i = 0; i < cases.size(); ++i) {
    results[i].passed = has_passed(cases[i], results[i], options);
  }
  return results;
}

}  // namespace leantwin::fuzz
