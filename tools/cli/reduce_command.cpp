#include <fmt/core.h>

#include "fuzz/reduce/culprit.h"
#include "fuzz/support/text.h"
#include "kernel/term/print.h"
#include "tools/cli/diff_input.h"
#include "tools/cli/output.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

class ReduceCommand final : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options{input_operand("FILE", input_)};
    output_.add_options(options);
    options.push_back(duration("--time", "Stop then, with the smallest so far", time_));
    diff_.add_options(options);
    return {"Shrink a file while its divergence or rejection stays the same",
            "It takes the first divergence, or if there is none the first rejection. It drops "
            "declarations, turns definitions into axioms, removes constructors, fields and "
            "binders, and replaces subterms and levels. A long run keeps the smallest so far in "
            "OUT. A .twin result states its expected verdict, ready for a corpus.",
            "0 reduced; 1 nothing to reduce",
            {{"Make a report readable", "leantwin reduce report.ndjson -o small.twin"},
             {"Shrink what another checker gets wrong",
              "leantwin reduce report.ndjson -o small.twin --against './my-checker < $IN'"}},
            std::move(options)};
  }

  Exit run(Format format) override {
    if (!output_.is_file() && output_.format.empty()) output_.format = "twin";
    output_.prepare(format);
    diff_.prepare();
    const auto start = std::chrono::steady_clock::now();
    const LoadedInput loaded = load_input(terms_, input_, diff_.read, diff_.only);
    const fuzz::DiffOptions diff = diff_.for_input(loaded, status_);
    std::optional<fuzz::Culprit> culprit = fuzz::find_culprit(terms_, loaded.document, diff);
    fuzz::JsonObject json = json_for("reduce").add("reduced", culprit.has_value());
    if (!culprit) {
      print_error("nothing to reduce: no divergence and no rejection in " + input_label(input_));
      if (format == Format::json) print_json(json);
      return Exit::failure;
    }

    describe(*culprit);
    const std::size_t bytes = reduce_and_write(*culprit, diff);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    const std::size_t before = loaded.document.declarations.size() - result_.prelude.size();
    if (format == Format::json) {
      json.add("file", output_.path).add("class", to_string(gravest_class(culprit->row)));
      json.add("name", to_string(culprit->name)).add("spec", answer_json(culprit->row[0].spec));
      json.add("declarations_before", before).add("declarations", result_.own.size());
      print_json(json.add("bytes", bytes).add("seconds", elapsed.count()));
    } else if (!is_standard_output(output_.path)) {
      print_line(printable(output_.twin.comment));
      print_line(fmt::format("{}: {} of {}, {}, in {:.1f} s", input_label(output_.path),
                             result_.own.size(), fuzz::counted(before, "declaration"),
                             fuzz::counted(bytes, "byte"), elapsed.count()));
    }
    return Exit::success;
  }

 private:
  void describe(const fuzz::Culprit& culprit) {
    const fuzz::Answer& spec = culprit.row.front().spec;
    const std::vector<std::string> labels = diff_.labels();
    std::string& comment = output_.twin.comment;
    const fuzz::Class kind = gravest_class(culprit.row);
    comment = fmt::format("{} {}:", kind == fuzz::Class::agree ? "rejected" : to_string(kind),
                          abridged(to_string(culprit.name)));
    for (std::size_t i = 0; i < labels.size(); ++i) {
      comment += fmt::format(" {} {},", diff_.targets.empty() ? labels[i] : "`" + labels[i] + "`",
                             to_string(culprit.row[i].kernel));
    }
    comment += " spec " + to_string(spec);
    output_.twin.expectation = expectation_for(culprit);
  }

  static io::Expectation expectation_for(const fuzz::Culprit& culprit) {
    using Kind = io::Expectation::Kind;
    const Verdict& verdict = culprit.row.front().spec.verdict;
    if (gravest_class(culprit.row) == fuzz::Class::known) {
      return {.kind = Kind::either, .why = std::string(to_string(culprit.row.front().gap->gap))};
    }
    if (verdict.accepted()) return {Kind::accept};
    // An external checker gives no reason.
    const Verdict* rejection = rejection_in(culprit.row.front());
    if (rejection != nullptr && rejection->reason != Reason::malformed) {
      return {Kind::reject,
              to_string(culprit.name),
              rejection->reason,
              {},
              gravest_class(culprit.row) == fuzz::Class::undecided};
    }
    return {.kind = Kind::either, .why = "the spec gave no verdict"};
  }

  std::size_t reduce_and_write(fuzz::Culprit& culprit, const fuzz::DiffOptions& diff) {
    // Each step is saved against an interruption, unless saving would take over a tenth of the
    // time.
    constexpr int kWorkPerSave = 10;
    result_ = fuzz::split_off_prelude(terms_, std::move(culprit.declarations));
    culprit.declarations = result_.own;
    auto next_save = std::chrono::steady_clock::now();
    const auto on_progress = [&](std::span<const Declaration> smaller) {
      if (status_.due()) status_.show("reducing: " + fuzz::counted(smaller.size(), "declaration"));
      const auto now = std::chrono::steady_clock::now();
      if (!output_.is_file() || now < next_save) return;
      output_.write(terms_, {result_.prelude, {smaller.begin(), smaller.end()}});
      next_save = now + kWorkPerSave * (std::chrono::steady_clock::now() - now);
    };
    result_.own = fuzz::reduce_culprit(terms_, culprit, diff,
                                       {.prelude = result_.prelude,
                                        .max_tests = std::numeric_limits<std::size_t>::max(),
                                        .time = time_,
                                        .on_progress = on_progress});
    return output_.write(terms_, result_);
  }

  std::string input_;
  std::chrono::milliseconds time_ = std::chrono::minutes(10);
  OutputSettings output_;
  DiffSettings diff_;

  TermStore terms_;
  StatusLine status_;
  fuzz::OnPrelude result_;
};

}  // namespace

std::unique_ptr<Command> reduce_command() {
  return std::make_unique<ReduceCommand>();
}

}  // namespace leantwin::cli
