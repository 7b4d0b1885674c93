#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "fuzz/corpus/built_in.h"
#include "fuzz/corpus/outputs.h"
#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "kernel/term/print.h"
#include "tools/cli/command.h"
#include "tools/cli/output.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

using fuzz::Grade;

// Inside the program, beside an installed one, or in the source tree from which this one was built.
std::string own_corpus() {
  if (const std::optional<std::string> unpacked = fuzz::built_in_corpus()) return *unpacked;
  std::error_code ignored;
  const std::filesystem::path prefix =
      std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path().parent_path();
  for (const std::filesystem::path& folder :
       {prefix / "share/leantwin/corpus", std::filesystem::path(LEANTWIN_CORPUS_DIR)}) {
    if (std::filesystem::is_directory(folder, ignored)) return folder;
  }
  // The source tree may have been moved, with its build folder in it.
  if (std::filesystem::exists(prefix / "spec", ignored)) return prefix / "corpus";
  throw WrongCall(fmt::format("leantwin's own corpus is not at {}; name a folder",
                              (prefix / "share/leantwin/corpus").string()));
}

class CorpusCommand final : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options{
        texts("", "DIR", "Folders of cases, or single cases (default: leantwin's own)", Arity::list,
              roots_),
        texts("--filter", "TEXT", "Run only the cases with this in their name", Arity::repeated,
              filters_),
        text("--junit", "OUT", "Write the results as JUnit XML", junit_),
        text("--export", "DIR", "Run nothing, but write the cases as good/ and bad/ exports",
             export_),
        flag("--allow-decline", "Let a checker decline any case", options_.allow_decline),
        flag("-v,--verbose", "Print every case", verbose_)};
    add_external_options(options, against_, limits_);
    add_jobs_option(options, options_.jobs);
    add_read_options(options, options_.read);
    add_budget_options(options, options_.checkers);
    return {"Run regression cases against their expected verdicts",
            "A .twin case states its verdict with #expect, and must fail at that declaration and "
            "for that reason. An export takes its verdict from a folder called good, accept, bad, "
            "reject or either. Both of our checkers run, or else those of --against.",
            "0 all as expected; 1 otherwise",
            {{"Run leantwin's own corpus", "leantwin corpus"},
             {"Use it as a gate for another checker",
              "leantwin corpus --against './my-checker < $IN' --junit corpus.xml"}},
            std::move(options)};
  }

  Exit run(Format format) override {
    gather_cases();
    if (!export_.empty()) return export_cases(format);
    if (!junit_.empty()) require_writable("--junit", junit_, format);
    options_.targets = command_targets(against_, limits_);
    StatusLine status;
    options_.patience = limits_.time;
    options_.on_progress = [&](std::size_t done, std::size_t all) {
      if (!status.due()) return;
      status.show(fmt::format("{} of {} cases", done, all),
                  static_cast<double>(done) / static_cast<double>(all));
    };
    labels_ = checker_labels(options_);
    const auto start = std::chrono::steady_clock::now();
    results_ = run_corpus(cases_, options_);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    if (format == Format::text && !is_standard_output(junit_)) print_results();
    if (!junit_.empty()) fuzz::write_file(junit_, junit_xml(cases_, results_, labels_));
    if (format == Format::json) print_json(results_json().add("seconds", elapsed.count()));
    return count("failed") == 0 ? Exit::success : Exit::failure;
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

  Exit export_cases(Format format) const {
    if (!against_.empty() || !junit_.empty()) {
      throw WrongCall("--export runs nothing, so it does not go with --against or --junit");
    }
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
    if (!result.passed) return "failed";
    return result.worst() == Grade::not_run ? "skipped" : "passed";
  }

  [[nodiscard]] std::ptrdiff_t count(std::string_view status) const {
    return std::count_if(results_.begin(), results_.end(), [&](const fuzz::CaseResult& result) {
      return status_of(result) == status;
    });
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
    if (is_plain && !verbose_) return;
    const Style style = is_plain ? Style::good : result.passed ? Style::warning : Style::bad;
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
    std::string summary = fmt::format("{} passed, {} failed", count("passed"), count("failed"));
    if (count("skipped") > 0) summary += fmt::format(", {} skipped", count("skipped"));
    print_line(styled(count("failed") == 0 ? Style::good : Style::bad, summary));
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
                      .add("status", status_of(results_[i]))
                      .add("checkers", checkers));
    }
    fuzz::JsonObject json = json_for("corpus").add("cases", cases_.size());
    for (const std::string_view status : {"passed", "failed", "skipped"}) {
      json.add(status, count(status));
    }
    return json.add("results", results);
  }

  std::vector<std::string> roots_;
  std::vector<std::string> filters_;
  std::vector<std::string> against_;
  std::string junit_;
  std::string export_;
  bool verbose_ = false;
  fuzz::TargetLimits limits_;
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
