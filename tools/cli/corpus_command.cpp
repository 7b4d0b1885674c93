#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "fuzz/corpus/outputs.h"
#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "kernel/term/print.h"
#include "tools/cli/command.h"
#include "tools/cli/known_file.h"
#include "tools/cli/output.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/target_options.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

using fuzz::Grade;

// For a target that counts its work. It is about a second for Lean, and ends a loop with no
// restart.
constexpr std::uint64_t kMostWorkOfCase = 20'000'000;

class CorpusCommand final : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options{
        texts("", "DIR", "Folders of cases, or single cases (default: leantwin's own)", Arity::list,
              roots_),
        texts("--filter", "TEXT", "Run only the cases with this in their name", Arity::repeated,
              filters_),
        text("--junit", "OUT", "Write the results as JUnit XML", junit_),
        excluding({"--against", "--against-lean", "--against-server", "--junit", "--known"},
                  text("--export", "DIR",
                       "Run nothing, but write the cases as good/ and bad/ exports", export_)),
        flag("--allow-decline", "Let a checker decline any case", options_.allow_decline),
        flag("-v,--verbose", "Print every case", verbose_)};
    known_.add_options(options);
    targets_.add_options(options);
    add_jobs_option(options, options_.jobs);
    add_read_options(options, options_.read);
    add_budget_options(options, options_.checkers);
    return {"Run regression cases against their expected verdicts",
            "A .twin case states its verdict with #expect, and must fail at that declaration and "
            "for that reason. An export takes its verdict from a folder called good, accept, bad, "
            "reject or either. Both of our checkers run, or else those of --against.",
            "0 all as expected; 1 otherwise",
            {{"Run leantwin's own corpus", "leantwin corpus"},
             {"Hold Lean to it, but for the differences that are accepted",
              "leantwin corpus --against-lean \"$(lean --print-prefix)\" --known lean.known"},
             {"Use it as a gate for another checker",
              "leantwin corpus --against './my-checker < $IN' --junit corpus.xml"}},
            std::move(options)};
  }

  Exit run(Format format) override {
    gather_cases();
    if (!export_.empty()) return export_cases(format);
    if (!junit_.empty()) require_writable("--junit", junit_, format);
    known_.read(format);
    targets_.limits.work = kMostWorkOfCase;
    options_.targets = targets_.against();
    StatusLine status;
    options_.patience = targets_.limits.time;
    options_.on_progress = [&](std::size_t done, std::size_t all) {
      if (!status.due()) return;
      status.show(fmt::format("{} of {} cases", done, all),
                  static_cast<double>(done) / static_cast<double>(all));
    };
    labels_ = checker_labels(options_);
    const auto start = std::chrono::steady_clock::now();
    results_ = run_corpus(cases_, options_);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    apply_known();
    if (format == Format::text && !is_standard_output(junit_)) print_results();
    if (!junit_.empty()) fuzz::write_file(junit_, junit_xml(cases_, results_, labels_));
    if (format == Format::json) print_json(results_json().add("seconds", elapsed.count()));
    return count("failed") == 0 && !is_vacuous() ? Exit::success : Exit::failure;
  }

 private:
  void gather_cases() {
    if (roots_.empty()) roots_.push_back(own_corpus());
    for (const std::string& root : roots_) {
      std::vector<fuzz::CorpusCase> found = fuzz::find_cases(root, options_.read.limits);
      if (found.empty()) throw WrongCall("no .twin or .ndjson case is in " + root);
      cases_.insert(cases_.end(), found.begin(), found.end());
    }
    std::erase_if(cases_, [&](const fuzz::CorpusCase& found) {
      return !filters_.empty() && std::none_of(filters_.begin(), filters_.end(), [&](auto& filter) {
        return found.name.find(filter) != std::string::npos;
      });
    });
    if (cases_.empty()) throw WrongCall("no case matches --filter");
  }

  // The reason, if every checker's failure is known, or has now been added to the file.
  std::optional<std::string> known_reason(const fuzz::CorpusCase& corpus_case,
                                          const fuzz::CaseResult& result) {
    std::optional<std::string> reason;
    bool all_known = true;
    for (const fuzz::Judgement& judgement : result.judgements) {
      if (judgement.grade < (options_.allow_decline ? Grade::failed : Grade::declined)) continue;
      const std::vector<fuzz::Difference> names = names_of(corpus_case, judgement);
      if (known_.update && known_.differences.accept(names) == nullptr) {
        known_.differences.add(names.front(), "expected " + expected_text(corpus_case));
      }
      const fuzz::KnownEntry* entry = known_.differences.accept(names);
      if (entry != nullptr) reason = entry->reason;
      all_known = all_known && entry != nullptr;
    }
    return all_known ? reason : std::nullopt;
  }

  // Only a run of all cases can show that a tag or a pattern is stale.
  void apply_known() {
    using Kind = fuzz::Difference::Kind;
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      known_.differences.look_for({Kind::corpus_case, cases_[i].name});
      if (!results_[i].passed) results_[i].known = known_reason(cases_[i], results_[i]);
    }
    const auto is_folder = [](const std::string& root) {
      return std::filesystem::is_directory(root);
    };
    if (filters_.empty() && std::ranges::all_of(roots_, is_folder)) {
      known_.differences.look_for_all(Kind::corpus_case);
      known_.differences.look_for_all(Kind::tag);
    }
    stale_ = known_.differences.stale();
    known_.differences.drop_stale();
    known_.write();
  }

  Exit export_cases(Format format) const {
    const fuzz::ArenaExport written = export_for_arena(cases_, export_, options_.read);
    if (format == Format::json) {
      print_json(json_for("corpus")
                     .add("good", written.good)
                     .add("bad", written.bad)
                     .add("left_out", written.left_out));
    } else {
      print_line(fmt::format("{}: {} good, {} bad; {} left out, with no fixed verdict or no export",
                             printable(export_), written.good, written.bad, written.left_out));
    }
    return Exit::success;
  }

  static std::string_view status_of(const fuzz::CaseResult& result) {
    if (!result.passed) return result.known ? "known" : "failed";
    return result.worst() == Grade::not_run ? "skipped" : "passed";
  }

  [[nodiscard]] std::ptrdiff_t count(std::string_view status) const {
    return std::count_if(results_.begin(), results_.end(), [&](const fuzz::CaseResult& result) {
      return status_of(result) == status;
    });
  }

  [[nodiscard]] bool is_vacuous() const {
    for (std::size_t column = 0; column < labels_.size(); ++column) {
      if (declined_nearly_all(results_, column)) return true;
    }
    return false;
  }

  // How often a checker did as expected, and how often each other thing.
  [[nodiscard]] std::map<std::string, std::size_t> tally(std::size_t column) const {
    std::map<std::string, std::size_t> counts;
    for (const fuzz::CaseResult& result : results_) {
      const fuzz::Judgement& judgement = result.judgements[column];
      const bool is_verdict = judgement.verdict == "accept" || judgement.verdict == "reject";
      ++counts[judgement.grade == Grade::passed ? "as expected"
               : is_verdict                     ? "wrong " + judgement.verdict
                                                : judgement.verdict];
    }
    return counts;
  }

  void print_case(const fuzz::CorpusCase& corpus_case, const fuzz::CaseResult& result) const {
    const bool is_plain = result.passed && result.worst() != Grade::declined;
    if ((is_plain || result.known) && !verbose_) return;
    const Style style = is_plain                        ? Style::good
                        : result.passed || result.known ? Style::warning
                                                        : Style::bad;
    print_line(fmt::format("{} {}: expected {}", styled(style, status_of(result)),
                           printable(corpus_case.path), abridged(expected_text(corpus_case))));
    for (std::size_t column = 0; !is_plain && column < labels_.size(); ++column) {
      const fuzz::Judgement& judgement = result.judgements[column];
      const std::vector<std::string_view> lines = fuzz::split(judgement.detail, '\n');
      print_line(fmt::format(
          "  {:{}}  {} {}", printable(labels_[column]), label_width(labels_),
          styled(judgement.grade == Grade::passed ? Style::good : style, judgement.verdict),
          abridged(lines.front())));
      if (judgement.grade == Grade::passed) continue;
      for (const std::string_view line : std::span(lines).subspan(1)) {
        print_line("      " + abridged(line));
      }
    }
  }

  void print_results() const {
    for (std::size_t i = 0; i < cases_.size(); ++i) print_case(cases_[i], results_[i]);
    for (std::size_t column = 0; column < labels_.size(); ++column) {
      std::vector<std::string> parts;
      for (const auto& [what, number] : tally(column)) {
        parts.push_back(fmt::format("{} {}", number, what));
      }
      print_line(fmt::format("{:{}}  {}", printable(labels_[column]), label_width(labels_),
                             fuzz::joined(parts)));
    }
    known_.print_stale(stale_, known_.update ? "was removed" : "no longer differs");
    std::string summary = fmt::format("{} passed, {} failed", count("passed"), count("failed"));
    for (const std::string_view status : {"known", "skipped"}) {
      if (count(status) > 0) summary += fmt::format(", {} {}", count(status), status);
    }
    if (is_vacuous()) summary += "; but a checker that declines nearly everything does not pass";
    print_line(styled(count("failed") == 0 && !is_vacuous() ? Style::good : Style::bad, summary));
  }

  [[nodiscard]] fuzz::JsonObject results_json() const {
    fuzz::JsonArray results;
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      fuzz::JsonArray checkers;
      for (std::size_t column = 0; column < labels_.size(); ++column) {
        const fuzz::Judgement& judgement = results_[i].judgements[column];
        checkers.add(fuzz::JsonObject()
                         .add("checker", labels_[column])
                         .add("verdict", judgement.verdict)
                         .add("as_expected", judgement.grade == Grade::passed)
                         .add("detail", judgement.detail));
      }
      results.add(fuzz::JsonObject()
                      .add("name", cases_[i].name)
                      .add("file", cases_[i].path)
                      .add("expected", expected_text(cases_[i]))
                      .add("tags", fuzz::json_strings(cases_[i].tags))
                      .add("status", status_of(results_[i]))
                      .add("checkers", checkers));
    }
    fuzz::JsonObject json = json_for("corpus").add("cases", cases_.size());
    for (const std::string_view status : {"passed", "failed", "known", "skipped"}) {
      json.add(status, count(status));
    }
    return json.add("vacuous", is_vacuous())
        .add("stale", stale_json(stale_))
        .add("results", results);
  }

  std::vector<std::string> roots_;
  std::vector<std::string> filters_;

  std::string junit_;
  std::string export_;
  bool verbose_ = false;
  TargetOptions targets_{std::chrono::seconds(60)};
  KnownFile known_;
  std::vector<fuzz::KnownEntry> stale_;
  fuzz::CorpusOptions options_;

  std::vector<fuzz::CorpusCase> cases_;
  std::vector<std::string> labels_;
  std::vector<fuzz::CaseResult> results_;
};

}  // namespace

std::unique_ptr<Command> corpus_command() {
  return std::make_unique<CorpusCommand>();
}

}  // namespace leantwin::cli
