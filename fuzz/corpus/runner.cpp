#include "fuzz/corpus/runner.h"

#include <algorithm>
#include <deque>

#include "fuzz/corpus/case_export.h"
#include "fuzz/support/document.h"
#include "fuzz/workers/pool.h"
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
  std::optional<translate::KnownGap> gap;
  for (const Declaration& declaration : read.document.declarations) {
    Verdict verdict = checker.add_decl(declaration);
    if constexpr (requires { checker.known_gap(); }) {
      if (!gap) gap = checker.known_gap();
    }
    if (verdict.accepted()) continue;
    verdicts.push_back({to_string(name_of(declaration)), std::move(verdict)});
  }
  if (read.error) verdicts.push_back({{}, verdict_on(*read.error)});
  const io::Expectation& stated = *read.corpus_case.expectation;
  // An export's folder, or our own choice, follows Lean's algorithm. The spec derives more.
  const bool follows_algorithm =
      read.corpus_case.format == CaseFormat::ndjson || stated.kind == io::Expectation::Kind::either;
  if (gap && verdicts.empty() && follows_algorithm) {
    return {Grade::passed, "accept", "at the known gap " + std::string(gap_id(gap->gap))};
  }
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

// A target gives no reason, but the place can be told: all before it must be accepted.
std::optional<Judgement> failure_before_the_fault(Target& target, const ExportedCase& exported,
                                                  const Response& whole,
                                                  const io::Expectation& expectation) {
  const std::vector<Declaration>& all = exported.declarations;
  const auto culprit = std::ranges::find(all, expectation.declaration, [](const Declaration& each) {
    return to_string(name_of(each));
  });
  const std::span<const Declaration> before(all.begin(), culprit);
  if (culprit == all.end() || !std::ranges::all_of(before, is_safe) ||
      whole.position >= before.size())
    return {};
  Judgement early = judge({.may_decline = expectation.may_decline},
                          whole.position ? whole : target.check({before}));
  if (early.grade == Grade::passed) return {};
  early.detail = "already before " + expectation.declaration + ", " + early.detail;
  return early;
}

Judgement run_target(TermStore& terms, Target& target, const CorpusCase& corpus_case,
                     const io::ReadOptions& read) {
  const io::Expectation& expectation = *corpus_case.expectation;
  // Where a decline will do, a target that counts its work need not try for minutes.
  constexpr std::uint64_t kBriefWork = 200'000;
  const bool may_give_up =
      expectation.may_decline || expectation.kind == io::Expectation::Kind::either;
  target.limits().work = may_give_up ? std::optional(kBriefWork) : std::nullopt;
  if (corpus_case.format == CaseFormat::ndjson && target.link() != Link::server) {
    const std::optional<std::string> text = exported_text(corpus_case, read);
    return text ? judge(expectation, target.check_text(*text)) : without_export(expectation);
  }
  const auto exported = exported_declarations(terms, corpus_case, read);
  if (!exported) return without_export(expectation);
  const bool is_fault_unsafe =
      std::ranges::any_of(exported->declarations, [&](const Declaration& each) {
        return !is_safe(each) && to_string(name_of(each)) == expectation.declaration;
      });
  if (is_fault_unsafe && target.link() == Link::command)
    return {Grade::not_run, "not run", "an export leaves out the unsafe declaration at fault"};
  const Response response = target.check({exported->declarations, nullptr, exported->stated});
  Judgement judgement = judge(expectation, response);
  if (response.reply != Reply::reject || expectation.kind != io::Expectation::Kind::reject)
    return judgement;
  return failure_before_the_fault(target, *exported, response, expectation).value_or(judgement);
}

// `last` lets a worker read a case once for both checkers.
Judgement run_case(const CorpusCase& corpus_case, std::size_t column, const CorpusOptions& options,
                   std::optional<ReadCase>& last) {
  if (!corpus_case.expectation) return {Grade::failed, "not run", corpus_case.trouble};
  if (!options.targets.empty()) {
    TermStore terms;
    return run_target(terms, *options.targets[column], corpus_case, options.read);
  }
  if (!last || &last->corpus_case != &corpus_case) last.emplace(corpus_case, options.read);
  return column == kKernelColumn
             ? run_own(kernel::Kernel(last->terms, options.checkers.kernel), *last)
             : run_own(translate::SpecChecker(last->terms, options.checkers.spec), *last);
}

struct TimedJudgement {
  Judgement judgement{};
  double seconds = 0;
};

void fields(TimedJudgement& item, auto& field) {
  field("grade", item.judgement.grade), field("verdict", item.judgement.verdict);
  field("detail", item.judgement.detail), field("seconds", item.seconds);
}

// A fork costs more than most cases do, and the start of a server more than hundreds.
std::size_t tasks_of_a_worker(const CorpusOptions& options, std::size_t tasks) {
  const auto is_server = [](const auto& target) { return target->link() == Link::server; };
  if (std::ranges::any_of(options.targets, is_server)) return tasks / options.jobs + 1;
  return options.targets.empty() ? 32 : 1;
}

bool has_passed(const CorpusCase& corpus_case, const CaseResult& result,
                const CorpusOptions& options) {
  if (result.worst() != Grade::declined) return result.worst() != Grade::failed;
  // An export cannot say `or decline`, and the spec is not built for heavy computation.
  const bool only_spec_declined = options.targets.empty() &&
                                  result.judgements[kSpecColumn].grade == Grade::declined &&
                                  result.judgements[kKernelColumn].grade == Grade::passed;
  return options.allow_decline || (only_spec_declined && corpus_case.format == CaseFormat::ndjson);
}

}  // namespace

std::vector<Difference> names_of(const CorpusCase& corpus_case, const Judgement& judgement) {
  std::vector<Difference> names{
      {Difference::Kind::corpus_case, corpus_case.name, judgement.verdict}};
  for (const std::string& tag : corpus_case.tags)
    names.push_back({Difference::Kind::tag, tag, judgement.verdict});
  return names;
}

Grade CaseResult::worst() const {
  Grade worst = Grade::not_run;
  for (const Judgement& judgement : judgements) worst = std::max(worst, judgement.grade);
  return worst;
}

bool declined_nearly_all(std::span<const CaseResult> results, std::size_t column) {
  constexpr std::size_t kEnoughToTell = 20;
  std::size_t declined = 0;
  std::size_t others = 0;
  for (const CaseResult& result : results) {
    const Judgement& judgement = result.judgements[column];
    if (judgement.grade != Grade::not_run) ++(judgement.verdict == "decline" ? declined : others);
  }
  return declined >= kEnoughToTell && declined > 4 * others;
}

std::vector<std::string> checker_labels(const CorpusOptions& options) {
  if (options.targets.empty()) return {"kernel", "spec"};
  std::vector<std::string> labels;
  for (const auto& target : options.targets) labels.push_back(target->name());
  return labels;
}

std::vector<CaseResult> run_corpus(std::span<const CorpusCase> cases,
                                   const CorpusOptions& options) {
  const std::size_t columns = checker_labels(options).size();
  std::vector<CaseResult> results(cases.size(), {std::vector<Judgement>(columns)});
  std::size_t done = 0;
  // A task is one checker on one case.
  const std::size_t tasks = cases.size() * columns;
  const std::size_t step = tasks_of_a_worker(options, tasks);
  std::deque<std::pair<std::size_t, std::size_t>> waiting;
  for (std::size_t begin = 0; begin < tasks; begin += step) {
    waiting.emplace_back(begin, std::min(tasks, begin + step));
  }
  WorkerPool pool;
  const auto start = [&](std::size_t begin, std::size_t end) {
    const auto work = [&](const Post<TimedJudgement>& post) {
      std::optional<ReadCase> last;
      for (std::size_t task = begin; task < end; ++task) {
        const auto before = std::chrono::steady_clock::now();
        const Judgement judgement = run_case(cases[task / columns], task % columns, options, last);
        const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - before;
        post({judgement, elapsed.count()});
      }
    };
    const auto next = std::make_shared<std::size_t>(begin);
    const auto received = [&, next](const TimedJudgement& timed) {
      const std::size_t task = (*next)++;
      results[task / columns].judgements[task % columns] = timed.judgement;
      results[task / columns].seconds += timed.seconds;
      if (options.on_progress) options.on_progress(++done / columns, cases.size());
    };
    const auto ended = [&waiting, received, next, end](const std::optional<Death>& death) {
      if (death && death->out_of_memory) throw std::bad_alloc();  // no checker is to blame
      if (death && *next < end) received({{Grade::failed, "crash", death->how}});
      if (*next < end) waiting.emplace_front(*next, end);
    };
    // A target has a time limit of its own.
    const Patience patience = options.targets.empty() ? Patience(options.patience) : std::nullopt;
    pool.start<TimedJudgement>({work, patience, received, ended});
  };
  for (; !waiting.empty() || pool.size() > 0; pool.wait()) {
    for (; !waiting.empty() && pool.size() < options.jobs; waiting.pop_front()) {
      start(waiting.front().first, waiting.front().second);
    }
  }
  for (std::size_t i = 0; i < cases.size(); ++i) {
    results[i].passed = has_passed(cases[i], results[i], options);
  }
  return results;
}

}  // namespace leantwin::fuzz
