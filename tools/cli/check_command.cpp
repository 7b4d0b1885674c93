#include <fmt/core.h>

#include <array>
#include <deque>

#include "fuzz/compare/compare_all.h"
#include "fuzz/support/text.h"
#include "fuzz/targets/protocol/serve.h"
#include "kernel/io/spill.h"
#include "kernel/term/memory.h"
#include "tools/cli/command.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

// The kernel reads ahead of its reports, so the origins wait here for them.
class OriginQueue final : public DeclarationSource {
 public:
  explicit OriginQueue(DeclarationSource& source) : source_(source) {}

  std::optional<Declaration> next() override {
    std::optional<Declaration> declaration = source_.next();
    if (declaration) waiting_.push_back(source_.last_origin());
    return declaration;
  }
  [[nodiscard]] bool last_is_trusted() const override { return source_.last_is_trusted(); }

  Origin take() {
    const Origin first = waiting_.front();
    waiting_.pop_front();
    return first;
  }

 private:
  DeclarationSource& source_;
  std::deque<Origin> waiting_;
};

class CheckCommand final : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options{
        inputs_operand(operands_),
        choice("--engine", "kernel|spec", "The checker (default kernel)", engine_),
        flag("--keep-going", "Go on after a rejection", keep_going_),
        texts("--only", "NAME", "Check only these, and what they need", Arity::list, only_),
        flag("-v,--verbose", "Print the verdict on every declaration", verbose_),
        flag("--unsafe", "Check unsafe and partial declarations too, and count them apart",
             checkers_.kernel.check_unsafe),
        flag("--read-only", "Only read, to time the reader: the status is never 0", read_only_),
        flag("--serve",
             "Take no FILE, and answer on standard input and output, for --against-server",
             serve_)};
    add_jobs_option(options, jobs_);
    add_assumption_options(options, checkers_);
    add_input_options(options, read_);
    add_budget_options(options, checkers_);
    return {"Check a file with one checker",
            "Status 0 means that every safe declaration was checked and accepted; unsafe and "
            "partial ones are skipped. The statuses are those of the Lean Kernel Arena.",
            "0 accepted; 1 rejected or malformed; 2 declined",
            {{"Check an export", "leantwin check export.ndjson"},
             {"Check a built module on top of its imports", "leantwin check MyLibrary"}},
            std::move(options)};
  }

  Exit run(Format format) override {
    if (engine_ == "spec" && checkers_.kernel.check_unsafe) {
      throw WrongCall("--unsafe needs the kernel: the spec has no rules for unsafe declarations");
    }
    if (serve_) return serve(format);
    format_ = format;
    input_ = fuzz::name_of_inputs(operands_);
    assumptions_.primitives_allowed = checkers_.kernel.assume_primitives;
    assumptions_.conjectures = engine_ == "spec" && checkers_.spec.assume_conjectures;
    const auto start = std::chrono::steady_clock::now();
    try {
      check();
    } catch (const InputError& error) {
      if (error.kind() == InputError::Kind::unreadable) throw;
      trouble_ = fuzz::verdict_on(error);
    } catch (const std::bad_alloc&) {
      trouble_ = {Reason::memory_limit, "out of memory"};
    }
    seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    assumptions_.declined = count(Outcome::decline);
    if (!trouble_.accepted()) print_error(trouble_.message);
    if (format == Format::json) {
      print_json(summary_json());
    } else {
      print_summary();
    }
    return exit_for(outcome());
  }

 private:
  Exit serve(Format format) {
    if (!operands_.empty() || !only_.empty() || read_only_ || format == Format::json) {
      throw WrongCall("--serve takes no FILE, --only, --read-only or --json");
    }
    engine_ == "kernel" ? fuzz::serve(checkers_.kernel, read_.limits)
                        : fuzz::serve(checkers_.spec, read_.limits);
    return Exit::success;
  }

  void check() {
    const fuzz::Inputs inputs(operands_, read_);
    print_gaps(inputs.gaps());
    source_ = inputs.open(terms_);
    if (read_only_) {
      while (source_->next()) ++unchecked_;
    } else if (engine_ == "kernel" && only_.empty()) {
      check_with_kernel(*source_);
    } else {
      document_.read(*source_);
      if (!only_.empty()) document_.keep_only(terms_, only_);
      fuzz::DocumentSource source(document_);
      engine_ == "kernel" ? check_with_kernel(source) : check_with_spec();
    }
  }

  void check_with_kernel(DeclarationSource& source) {
    io::TermSpill spill(terms_);
    OriginQueue queue(source);
    const kernel::RunSummary summary =
        kernel::check_all(terms_, queue, checkers_.kernel, threads_within_limit(jobs_),
                          [&](const kernel::Checked& checked) {
                            if (status_.due())
                              show_progress(checked.declaration, source.progress());
                            spill.update();
                            return record(checked, queue.take());
                          });
    for (const Name name : summary.assumed_primitives) {
      assumptions_.primitives.push_back(to_string(name));
    }
  }

  void check_with_spec() {
    assumptions_.trusted_imports = document_.drop_unused_imports(terms_);
    assumptions_.primitives = fuzz::compare_all(
        terms_, document_, {checkers_, fuzz::Sides::spec_only, jobs_},
        [&](std::size_t position, const fuzz::Comparison& comparison) {
          const Declaration& declaration = document_.declarations[position];
          if (status_.due()) show_progress(declaration, document_.share_before(position));
          return record({declaration, comparison.spec.verdict, document_.trusted[position]},
                        document_.origin(position));
        });
  }

  void show_progress(const Declaration& declaration, std::optional<double> done) {
    status_.show(fmt::format("{} {}", declarations(), to_string(name_of(declaration))), done);
  }

  kernel::Next record(const kernel::Checked& checked, const Origin& origin) {
    const Outcome given = checked.verdict.accepted() ? Outcome::accept : checked.verdict.outcome();
    const bool failed = given == Outcome::reject || given == Outcome::decline;
    if (checked.trusted && !failed) {
      ++assumptions_.trusted_imports;
      return kernel::Next::proceed;
    }
    const bool apart =
        checkers_.kernel.check_unsafe && given == Outcome::accept && !is_safe(checked.declaration);
    ++(apart ? unsafe_accepted_ : counts_[static_cast<std::size_t>(given)]);
    if (failed || verbose_) report(checked.declaration, origin, checked.verdict);
    stopped_ = given == Outcome::reject && !keep_going_;
    return stopped_ ? kernel::Next::stop : kernel::Next::proceed;
  }

  void report(const Declaration& declaration, const Origin& origin, const Verdict& verdict) {
    if (format_ == Format::json) {
      fuzz::JsonObject json;
      results_.add(add_answer(add_declaration(json, declaration, origin), {verdict}));
      return;
    }
    std::string line =
        fmt::format("{} {}", styled(style_of(verdict.outcome()), past_tense(verdict.outcome())),
                    declaration_label(declaration, origin));
    if (!verdict.accepted()) line += fmt::format(" ({})", to_string(verdict.reason));
    if (!verdict.message.empty()) line += ": " + abridged(verdict.message);
    print_line(line);
    print_exhibits(verdict.exhibits, 4);
  }

  [[nodiscard]] std::size_t count(Outcome given) const {
    return counts_[static_cast<std::size_t>(given)];
  }

  [[nodiscard]] std::size_t declarations() const {
    std::size_t total = unsafe_accepted_ + unchecked_;
    for (const std::size_t part : counts_) total += part;
    return total;
  }

  [[nodiscard]] Outcome outcome() const {
    if (count(Outcome::reject) > 0 || trouble_.outcome() == Outcome::reject) return Outcome::reject;
    const bool is_whole = count(Outcome::decline) == 0 && trouble_.accepted() && !read_only_;
    return is_whole ? Outcome::accept : Outcome::decline;
  }

  void print_summary() const {
    assumptions_.print();
    if (outcome() == Outcome::accept && count(Outcome::accept) + unsafe_accepted_ == 0) {
      return print_nothing_checked();
    }
    std::vector<std::string> parts;
    for (const Outcome given :
         {Outcome::accept, Outcome::reject, Outcome::decline, Outcome::skip}) {
      if (count(given) > 0) parts.push_back(fmt::format("{} {}", count(given), past_tense(given)));
    }
    if (unsafe_accepted_ > 0) {
      parts.push_back(fmt::format("{} unsafe or partial accepted", unsafe_accepted_));
    }
    if (read_only_) parts.emplace_back("only read, NOT CHECKED");
    std::string detail = fuzz::counted(declarations(), "declaration");
    if (!parts.empty()) detail += ": " + fuzz::joined(parts);
    if (!trouble_.accepted()) detail += "; stopped before the end";
    if (stopped_) detail += "; --keep-going goes on";
    if (!only_.empty()) detail += "; only what --only needs";
    const std::string judge = trouble_.accepted() && !read_only_ ? " by the " + engine_ : "";
    print_line(fmt::format("{}: {}{} ({})", input_label(input_),
                           styled(style_of(outcome()), past_tense(outcome())), judge, detail));
  }

  void print_nothing_checked() const {
    const std::string why =
        declarations() == 0
            ? "it has no declaration"
            : fmt::format("it has no safe declaration ({} skipped)", count(Outcome::skip));
    print_line(fmt::format("{}: {}: {}", input_label(input_),
                           styled(Style::warning, "nothing was checked"), why));
  }

  [[nodiscard]] fuzz::JsonObject summary_json() const {
    fuzz::JsonObject json = json_for("check");
    json.add("file", input_).add("engine", engine_).add("verdict", to_string(outcome()));
    json.add("declarations", declarations());
    for (const Outcome given :
         {Outcome::accept, Outcome::reject, Outcome::decline, Outcome::skip}) {
      json.add(past_tense(given), count(given));
    }
    json.add("unsafe_accepted", unsafe_accepted_).add("read_only", read_only_);
    assumptions_.add_to(json);
    if (!trouble_.accepted()) json.add("error", trouble_.message);
    return json.add("seconds", seconds_).add("results", results_);
  }

  std::vector<std::string> operands_;
  std::string input_;
  std::string engine_ = "kernel";
  std::vector<std::string> only_;
  bool keep_going_ = false;
  bool verbose_ = false;
  bool read_only_ = false;
  bool serve_ = false;
  unsigned jobs_ = 1;
  fuzz::InputOptions read_;
  fuzz::CompareOptions checkers_;
  Format format_ = Format::text;

  // These are members so that they are never torn down: the program ends while it holds them.
  TermStore terms_;
  std::unique_ptr<DeclarationSource> source_;
  fuzz::Document document_;

  StatusLine status_;
  std::array<std::size_t, 4> counts_{};  // by Outcome
  std::size_t unsafe_accepted_ = 0;
  std::size_t unchecked_ = 0;
  bool stopped_ = false;
  Verdict trouble_;  // with the file, not with a declaration
  Assumptions assumptions_;
  fuzz::JsonArray results_;
  double seconds_ = 0;
};

}  // namespace

std::unique_ptr<Command> check_command() {
  return std::make_unique<CheckCommand>();
}

}  // namespace leantwin::cli
