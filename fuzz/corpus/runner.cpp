#include "fuzz/corpus/runner.h"

#include <algorithm>

#include "fuzz/corpus/case_reader.h"
#include "fuzz/support/document.h"
#include "fuzz/support/wire.h"
#include "fuzz/support/worker.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kKernelColumn = 0;
constexpr std::size_t kSpecColumn = 1;

class CorpusRunner {
 public:
  explicit CorpusRunner(const CorpusOptions& options) : options_(options), reader_(options.read) {
    if (options.externals.empty()) {
      share_prelude();
    } else {
      reader_.prepare_exports();
    }
  }

  // This runs in a worker, and may spoil what it is given.
  Judgement run(const CorpusCase& corpus_case, std::size_t column) {
    if (!corpus_case.expectation) return {Grade::failed, "not run", corpus_case.trouble};
    return options_.externals.empty() ? run_own(corpus_case, column)
                                      : run_external(corpus_case, options_.externals[column]);
  }

 private:
  // If the prelude itself goes wrong, it is left for each case to meet and report.
  void share_prelude() {
    const auto check_prelude = [&] {
      on_prelude_.emplace(reader_.terms(), options_.checkers);
      for (const Declaration& declaration : reader_.prelude()) {
        const Comparison comparison = on_prelude_->add(declaration);
        if (!comparison.kernel.verdict.accepted() || !comparison.spec.verdict.accepted()) {
          return std::string();
        }
      }
      return std::string("accepted");
    };
    if (!run_in_worker(options_.patience, check_prelude).answer.empty()) check_prelude();
  }

  Judgement run_own(const CorpusCase& corpus_case, std::size_t column) {
    const CaseContent content = reader_.read(corpus_case);
    const bool is_shared = content.imports_prelude && on_prelude_;
    std::optional<Comparer> fresh;
    Comparer& checkers =
        is_shared ? *on_prelude_ : fresh.emplace(reader_.terms(), options_.checkers);
    std::vector<NamedVerdict> verdicts;
    const auto check = [&](std::span<const Declaration> declarations) {
      for (const Declaration& declaration : declarations) {
        Verdict verdict = column == kKernelColumn ? checkers.kernel().add_decl(declaration)
                                                  : checkers.spec().add_decl(declaration);
        if (verdict.accepted()) continue;
        verdicts.push_back({to_string(name_of(declaration)), std::move(verdict)});
      }
    };
    if (content.imports_prelude && !is_shared) check(reader_.prelude());
    check(content.declarations);
    if (content.error) {
      if (content.error->kind() == InputError::Kind::unreadable) {
        return {Grade::failed, "not run", content.error->what()};
      }
      verdicts.push_back({{}, verdict_on(*content.error)});
    }
    return judge(*corpus_case.expectation, verdicts);
  }

  Judgement run_external(const CorpusCase& corpus_case, const ExternalChecker& checker) {
    const io::Expectation& expectation = *corpus_case.expectation;
    if (corpus_case.format == CaseFormat::ndjson) {
      const std::optional<std::string> text = reader_.export_text(corpus_case);
      return text ? judge(expectation, checker.run_text(*text)) : without_export(expectation);
    }
    const std::optional<std::vector<Declaration>> exported = reader_.exported(corpus_case);
    if (!exported) return without_export(expectation);
    Judgement judgement = judge(expectation, checker.run(*exported));
    if (judgement.verdict != "reject" || expectation.kind != io::Expectation::Kind::reject) {
      return judgement;
    }
    // The protocol gives no reason, but the place can be told: all before it must be accepted.
    const auto culprit = std::find_if(exported->begin(), exported->end(), [&](const auto& stated) {
      return to_string(name_of(stated)) == expectation.declaration;
    });
    const std::span<const Declaration> before(exported->begin(), culprit);
    if (culprit == exported->end() || !std::all_of(before.begin(), before.end(), is_safe)) {
      return judgement;
    }
    Judgement early = judge({.may_decline = expectation.may_decline}, checker.run(before));
    if (early.grade == Grade::passed) return judgement;
    early.detail = "already before " + expectation.declaration + ", " + early.detail;
    return early;
  }

  static Judgement without_export(const io::Expectation& expectation) {
    const bool is_meant =
        expectation.kind != io::Expectation::Kind::accept &&
        (expectation.declaration.empty() || expectation.reason == Reason::malformed);
    return {is_meant ? Grade::not_run : Grade::failed, "not run",
            "it cannot be read, so it has no export"};
  }

  const CorpusOptions& options_;
  CaseReader reader_;
  std::optional<Comparer> on_prelude_;
};

// A worker's answer: a judgement, or the message of a wrong call.
std::string run_for_wire(CorpusRunner& runner, const CorpusCase& corpus_case, std::size_t column) {
  const auto start = std::chrono::steady_clock::now();
  WireWriter wire;
  try {
    const Judgement judgement = runner.run(corpus_case, column);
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
  CorpusRunner runner(options);
  // An external checker has a time limit of its own.
  const Patience patience = options.externals.empty() ? Patience(options.patience) : std::nullopt;
  std::size_t done = 0;
  run_in_workers(
      cases.size() * columns, options.jobs, patience,
      [&](std::size_t task) { return run_for_wire(runner, cases[task / columns], task % columns); },
      [&](std::size_t task, const TaskResult& answer) {
        take_judgement(answer, task % columns, results[task / columns]);
        if (options.on_progress) options.on_progress(++done / columns, cases.size());
      });
  for (std::size_t i = 0; i < cases.size(); ++i) {
    results[i].passed = has_passed(cases[i], results[i], options);
  }
  return results;
}

}  // namespace leantwin::fuzz
