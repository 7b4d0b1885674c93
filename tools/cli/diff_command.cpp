#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "fuzz/support/text.h"
#include "kernel/term/print.h"
#include "tools/cli/command.h"
#include "tools/cli/diff_input.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

using fuzz::Class;

// Without -v, so many of each class are printed for a file.
constexpr std::size_t kShownOfClass = 20;

struct ClassCounts {
  std::map<Class, std::size_t> of{};
  std::size_t declarations = 0;
  std::size_t both_reject = 0;  // among those that agree

  void count(Class kind, const fuzz::Comparison& comparison) {
    ++of[kind];
    ++declarations;
    if (kind == Class::agree && !comparison.spec.verdict.accepted()) ++both_reject;
  }

  [[nodiscard]] std::size_t operator[](Class kind) const {
    return of.contains(kind) ? of.at(kind) : 0;
  }

  [[nodiscard]] bool has_divergence() const {
    return std::any_of(of.begin(), of.end(),
                       [](const auto& entry) { return is_divergence(entry.first); });
  }

  [[nodiscard]] std::string summary() const {
    std::vector<std::string> parts;
    for (const auto& [kind, number] : of) {
      parts.push_back(styled(style_of(kind), fmt::format("{} {}", number, to_string(kind))));
      if (kind == Class::agree && both_reject > 0) {
        parts.back() += fmt::format(" ({} rejected by both)", both_reject);
      }
    }
    return fmt::format("{}{}{}", fuzz::counted(declarations, "declaration"),
                       parts.empty() ? "" : ": ", fuzz::joined(parts));
  }

  fuzz::JsonObject& add_to(fuzz::JsonObject& json) const {
    json.add("declarations", declarations);
    for (const Class kind : fuzz::all_classes()) json.add(to_string(kind), (*this)[kind]);
    return json.add("rejected_by_both", both_reject);
  }
};

class DiffCommand final : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options{
        required(texts("", "FILE", "Exports, .twin texts, modules, or -", Arity::list, inputs_)),
        flag("--keep-going",
             "Go on after a file that cannot be read, and after an external checker's first "
             "divergence",
             keep_going_),
        flag("-v,--verbose", "Print every declaration", verbose_),
        flag("--unsafe", "Have the kernel check unsafe and partial declarations too",
             diff_.checkers.kernel.check_unsafe)};
    diff_.add_options(options);
    add_assumption_options(options, diff_.checkers);
    return {"Compare the kernel with the spec, declaration by declaration",
            "Each is classed as agree, unsound (only the kernel accepts), incomplete (only the "
            "spec accepts), known (a documented gap between Lean and its theory), undecided (one "
            "declines), crash, refuted (see --claims) or skipped. Several --against are shown side "
            "by side.",
            "0 no divergence; 1 unsound, incomplete, crash or refuted; 2 none of those, but "
            "something undecided",
            {{"Hold our kernel against the spec", "leantwin diff export.ndjson"},
             {"Find the first declaration on which another checker is wrong",
              "leantwin diff export.ndjson --against './my-checker < $IN'"}},
            std::move(options)};
  }

  Exit run(Format format) override {
    format_ = format;
    diff_.prepare();
    labels_ = diff_.labels();
    by_checker_.resize(labels_.size());
    assumptions_.primitives_allowed = diff_.checkers.spec.assume_primitives;
    assumptions_.conjectures = diff_.checkers.spec.assume_conjectures;
    const auto start = std::chrono::steady_clock::now();
    for (const std::string& input : inputs_) diff_or_excuse(input);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (format == Format::json) {
      print_json(summary_json(elapsed.count()));
    } else {
      print_summary();
    }
    if (unread_ > 0) return Exit::wrong_call;
    if (total_.has_divergence()) return Exit::failure;
    return total_[Class::undecided] + declined_files_ > 0 ? Exit::undecided : Exit::success;
  }

 private:
  void diff_or_excuse(const std::string& input) {
    try {
      diff_file(input);
    } catch (const InputError& error) {
      const bool is_declined = error.kind() == InputError::Kind::unsupported;
      if (!is_declined && !keep_going_) throw;
      ++(is_declined ? declined_files_ : unread_);
      print_error(error.what());
      files_.add(fuzz::JsonObject().add("file", input).add("error", error.what()));
    }
  }

  void diff_file(const std::string& input) {
    TermStore terms;
    const LoadedInput loaded = load_input(terms, input, diff_.read, diff_.only);
    assumptions_.trusted_imports += loaded.dropped_imports;
    StatusLine status;
    fuzz::DiffOptions options = diff_.for_input(loaded, status);
    if (keep_going_) options.search = fuzz::Search::exhaustive;
    file_ = {};
    const fuzz::Document& document = loaded.document;
    for (std::string& name : fuzz::run_diff(
             terms, document, options, [&](std::size_t at, std::span<const fuzz::Comparison> row) {
               record(input, document, at, row);
               return kernel::Next::proceed;
             })) {
      if (std::count(assumptions_.primitives.begin(), assumptions_.primitives.end(), name) == 0) {
        assumptions_.primitives.push_back(std::move(name));
      }
    }
    files_.add(file_.add_to(fuzz::JsonObject().add("file", input)));
    if (format_ == Format::json) return;
    for (const auto& [kind, number] : file_.of) {
      if (verbose_ || number <= kShownOfClass || kind == Class::agree || kind == Class::skipped)
        continue;
      print_line(
          fmt::format("{} more {}: -v prints them", number - kShownOfClass, to_string(kind)));
    }
    print_line(fmt::format("{}: {}", input_label(input), file_.summary()));
  }

  void record(const std::string& input, const fuzz::Document& document, std::size_t position,
              std::span<const fuzz::Comparison> row) {
    const Declaration& declaration = document.declarations[position];
    const Class kind = gravest_class(row);
    const fuzz::Comparison& first = row.front();
    const bool is_dull =
        kind == Class::skipped || (kind == Class::agree && first.spec.verdict.accepted());
    if (document.trusted[position] && is_dull) {
      ++assumptions_.trusted_imports;
      return;
    }
    file_.count(kind, first);
    total_.count(kind, first);
    for (std::size_t i = 0; i < row.size(); ++i) by_checker_[i].count(classify(row[i]), row[i]);
    claims_ += first.claims;
    if (kind == Class::undecided) ++assumptions_.declined;
    // The spec has no verdict on these, so the kernel's would go unseen.
    const bool is_unsafe = diff_.checkers.kernel.check_unsafe && !is_safe(declaration);
    if (is_unsafe) ++unsafe_[first.kernel.verdict.outcome()];
    if (is_dull && !verbose_ && !(is_unsafe && !first.kernel.verdict.accepted())) return;

    const std::string name = declaration_label(declaration, document.origin(position));
    if (format_ == Format::json) {
      fuzz::JsonObject json;
      add_declaration(json.add("file", input), declaration, document.origin(position));
      results_.add(row_json(std::move(json), row));
    } else if (is_dull && first.kernel.verdict.reason == first.spec.verdict.reason) {
      print_line(fmt::format("{} {}", styled(style_of(kind), to_string(kind)), name));
    } else if (verbose_ ||
               (kind == Class::agree ? file_.both_reject : file_[kind]) <= kShownOfClass) {
      print_row(name, row);
    }
  }

  void print_row(const std::string& name, std::span<const fuzz::Comparison> row) const {
    const Class kind = gravest_class(row);
    const fuzz::Comparison& first = row.front();
    std::string heading = fmt::format("{} {}", styled(style_of(kind), to_string(kind)), name);
    if (kind == Class::known) {
      heading += fmt::format(" ({} {})", gap_id(first.gap->gap), to_string(first.gap->gap));
    }
    print_line(heading);
    const std::size_t width = label_width(labels_);
    for (std::size_t i = 0; i < row.size(); ++i) {
      print_answer(printable(labels_[i]), width, row[i].kernel);
    }
    print_answer("spec", width, first.spec);
    if (first.contradiction) {
      print_line(fmt::format("  it is absurd, with no axiom but Lean's own: {}",
                             first.contradiction->reason));
    }
    if (first.claims.refutation) print_answer("claim", width, {*first.claims.refutation});
  }

  [[nodiscard]] fuzz::JsonObject row_json(fuzz::JsonObject json,
                                          std::span<const fuzz::Comparison> row) const {
    const Class kind = gravest_class(row);
    const fuzz::Comparison& first = row.front();
    fuzz::JsonArray answers;
    for (std::size_t i = 0; i < row.size(); ++i) {
      fuzz::JsonObject answer;
      answer.add("checker", labels_[i]).add("class", to_string(classify(row[i])));
      answers.add(add_answer(answer, row[i].kernel));
    }
    json.add("class", to_string(kind));
    if (kind == Class::known) json.add("gap", gap_id(first.gap->gap));
    if (first.contradiction) json.add("absurd", first.contradiction->reason);
    if (first.claims.refutation) json.add("refutation", answer_json({*first.claims.refutation}));
    return json.add("checkers", answers).add("spec", answer_json(first.spec));
  }

  void print_summary() const {
    if (inputs_.size() > 1) {
      const std::size_t compared = inputs_.size() - unread_ - declined_files_;
      const std::string share = compared == inputs_.size() ? "all" : fmt::format("{} of", compared);
      print_line(fmt::format("{} {} files: {}", share, inputs_.size(), total_.summary()));
    }
    for (std::size_t i = 0; labels_.size() > 1 && i < labels_.size(); ++i) {
      print_line(fmt::format("  {:{}}  {}", printable(labels_[i]), label_width(labels_),
                             by_checker_[i].summary()));
    }
    if (diff_.checkers.claims == fuzz::Claims::verify) {
      print_line("claims: " + claims_summary(claims_));
    }
    for (const auto& [outcome, number] : unsafe_) {
      print_line(fmt::format("unsafe or partial, by the kernel alone: {} {}", number,
                             past_tense(outcome)));
    }
    assumptions_.print();
  }

  [[nodiscard]] fuzz::JsonObject summary_json(double seconds) const {
    fuzz::JsonObject json = json_for("diff");
    assumptions_.add_to(total_.add_to(json));
    if (diff_.checkers.claims == fuzz::Claims::verify) json.add("claims", claims_json(claims_));
    for (const auto& [outcome, number] : unsafe_) {
      json.add(fmt::format("unsafe_{}", past_tense(outcome)), number);
    }
    fuzz::JsonArray checkers;
    for (std::size_t i = 0; i < labels_.size(); ++i) {
      checkers.add(by_checker_[i].add_to(fuzz::JsonObject().add("checker", labels_[i])));
    }
    json.add("seconds", seconds).add("checkers", checkers);
    return json.add("files", files_).add("results", results_);
  }

  std::vector<std::string> inputs_;
  bool keep_going_ = false;
  bool verbose_ = false;
  DiffSettings diff_;
  Format format_ = Format::text;
  std::vector<std::string> labels_;

  ClassCounts file_;
  ClassCounts total_;
  std::vector<ClassCounts> by_checker_;
  std::map<Outcome, std::size_t> unsafe_;
  std::size_t unread_ = 0;
  std::size_t declined_files_ = 0;
  fuzz::ClaimReport claims_;
  Assumptions assumptions_;
  fuzz::JsonArray files_;
  fuzz::JsonArray results_;
};

}  // namespace

std::unique_ptr<Command> diff_command() {
  return std::make_unique<DiffCommand>();
}

}  // namespace leantwin::cli
