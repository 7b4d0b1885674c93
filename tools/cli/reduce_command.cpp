#include <fmt/core.h>

#include "fuzz/escalate/escalate.h"
#include "fuzz/reduce/acceptance.h"
#include "fuzz/reduce/culprit.h"
#include "fuzz/reduce/false_proof.h"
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
    options.push_back(
        flag("--escalate", "Try to make a wrongful acceptance into a proof of False", escalate_));
    diff_.add_options(options);
    return {"Shrink a file while its divergence or rejection stays the same",
            "It takes the first divergence, or if there is none the first rejection. It drops "
            "declarations, turns definitions into axioms, removes constructors, fields and "
            "binders, and replaces subterms and levels. A proof of False stays one if the checker "
            "under test accepts it. A long run keeps the smallest so far in "
            "OUT. A .twin result states its expected verdict, ready for a corpus.",
            "0 reduced; 1 nothing to reduce",
            {{"Make a report readable", "leantwin reduce report.ndjson -o small.twin"},
             {"Shrink what another checker gets wrong",
              "leantwin reduce report.ndjson -o small.twin --against './my-checker < $IN'"},
             {"Find out whether a mistake of Lean's proves False",
              "leantwin reduce report.twin -o Exploit.lean --escalate --against-lean \"$(lean "
              "--print-prefix)\""}},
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

    std::size_t bytes = reduce_and_write(*culprit, diff);
    const std::size_t before = loaded.document.declarations.size() - result_.prelude.size();
    if (std::optional<fuzz::Culprit> graver = escalated(*culprit, diff)) {
      culprit = std::move(graver);
      bytes = reduce_and_write(*culprit, diff);
    }
    const bool is_proof = proves_false(*culprit, diff);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (format == Format::json) {
      json.add("file", output_.path).add("class", to_string(gravest_class(culprit->row)));
      json.add("name", to_string(culprit->name)).add("spec", answer_json(culprit->row[0].spec));
      json.add("declarations_before", before).add("declarations", result_.own.size());
      json.add("proves_false", is_proof);
      print_json(json.add("bytes", bytes).add("seconds", elapsed.count()));
    } else if (!is_standard_output(output_.path)) {
      print_line(abridged(output_.twin.comment));
      if (is_proof || escalate_) {
        print_line(is_proof ? "It is a proof of False with no axiom."
                            : "No proof of False was found.");
      }
      print_line(fmt::format("{}: {} of {}, {}, in {:.1f} s", input_label(output_.path),
                             result_.own.size(), fuzz::counted(before, "declaration"),
                             fuzz::counted(bytes, "byte"), elapsed.count()));
    }
    return Exit::success;
  }

 private:
  // Of the result, for the checkers that are unsound on it.
  bool proves_false(const fuzz::Culprit& culprit, const fuzz::DiffOptions& diff) {
    return gravest_class(culprit.row) == fuzz::Class::unsound &&
           fuzz::FalseProofs(terms_, result_.prelude).is_closed(result_.own) &&
           fuzz::StillAccepted(terms_, result_.prelude, culprit, diff)(result_.own);
  }

  // The culprit of a proof of False that is made from the result.
  std::optional<fuzz::Culprit> escalated(const fuzz::Culprit& culprit, fuzz::DiffOptions diff) {
    if (!escalate_ || gravest_class(culprit.row) != fuzz::Class::unsound ||
        proves_false(culprit, diff)) {
      return std::nullopt;
    }
    fuzz::StillAccepted is_accepted(terms_, result_.prelude, culprit, diff);
    const auto proof = fuzz::proof_of_false(terms_, result_.prelude, result_.own,
                                            std::ref(is_accepted), {.time = time_});
    if (!proof) return std::nullopt;
    fuzz::Document document{result_.prelude};
    document.declarations.insert(document.declarations.end(), proof->begin(), proof->end());
    document.trusted.resize(document.declarations.size());
    diff.original.reset();
    std::optional<fuzz::Culprit> graver = fuzz::find_culprit(terms_, document, diff);
    return graver && gravest_class(graver->row) == fuzz::Class::unsound ? graver : std::nullopt;
  }

  std::size_t reduce_and_write(fuzz::Culprit& culprit, const fuzz::DiffOptions& diff) {
    std::vector<std::string> labels = diff_.labels();
    if (!diff.targets.empty()) {
      for (std::string& label : labels) label = "`" + label + "`";
    }
    output_.twin.comment = describe(culprit, labels);
    output_.twin.expectation = expectation_for(culprit);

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
  bool escalate_ = false;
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
