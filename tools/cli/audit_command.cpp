#include <fmt/core.h>

#include <filesystem>

#include "fuzz/audit/reduced_case.h"
#include "fuzz/audit/wording/audit_page.h"
#include "fuzz/audit/wording/conclusion.h"
#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "tools/cli/audit_json.h"
#include "tools/cli/audit_text.h"
#include "tools/cli/command.h"
#include "tools/cli/diff_input.h"
#include "tools/cli/output.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

class AuditCommand final : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options{
        inputs_operand(operands_),
        flag("--strict", "Status 0 only if all that was asked about is derived from allowed axioms",
             strict_),
        {"--challenge", "FILE",
         "As --strict, and each theorem of FILE must be proved with the same meaning", Arity::one,
         [this](const std::string& file) {
           if (challenge_) throw WrongCall("there can be only one");
           challenge_ = file;
         }},
        texts("--allow-axiom", "NAME",
              "The axioms to allow, in place of propext, Classical.choice and Quot.sound",
              Arity::list, allowed_),
        texts("--derivation", "NAME", "Show how the spec derives this declaration", Arity::repeated,
              options_.derivations),
        number("--depth", "Levels of premises to show in a derivation", options_.derivation_depth),
        flag("-v,--verbose", "Print every theorem, and not only the first few", verbose_),
        text("--html", "OUT", "Also write the audit, with a reduced case, as one web page", html_),
        text("--reduced", "OUT",
             "Leave a reduced case as OUT.lean and OUT.twin (with --against-lean, by default "
             "NAME.reduced)",
             reduced_stem_),
        duration("--reduce-time", "Time to reduce that case", reduce_time_)};
    diff_.add_options(options);
    for (Option& option : options) {
      if (option.names != "--html") record_in_command_line(option);
    }
    return {
        "Tell what a file proves, from which axioms, and where a trick is",
        "It prints each checker's verdict; each theorem with its statement and axioms, and a "
        "path to whatever keeps it from being proved; any trusted name with an unusual "
        "definition; and for a rejection, the rule and premise that fail, where, and the two "
        "terms that differ. What a theorem rests on is checked down to the toolchain's own "
        "modules.",
        "by the spec's verdict, 0 accepted; 1 rejected or malformed; 2 declined. Under --strict "
        "or --challenge, 0 proved; 1 not proved; 2 undecided",
        {{"Find the trick in a reported proof of False", "leantwin audit report.ndjson"},
         {"Gate a Lake project in CI", "leantwin audit --strict"},
         {"Judge a solution", "leantwin audit Solution --challenge Challenge"},
         {"See why a theorem holds", "leantwin audit proof.twin --derivation main --depth 2"}},
        std::move(options)};
  }

  Exit run(Format format) override {
    prepare(format);
    const std::string input = fuzz::name_of_inputs(operands_);
    const fuzz::Audit audit = make_audit();
    if (format == Format::text && !is_standard_output(html_)) {
      print_audit(audit, input, verbose_ ? Detail::all : Detail::one_screen);
    }
    if (!html_.empty()) fuzz::write_file(html_, to_html(audit_page(audit, input, command_line_)));
    if (format == Format::json) print_json(audit_json(audit, input));
    return exit_for(strict_ || inquiry_.challenge ? conclusion_of(audit).gate
                                                  : audit.spec.answer.verdict.outcome());
  }

 private:
  void prepare(Format format) {
    constexpr std::uint32_t kDeepestDerivation = 200;
    if (options_.derivation_depth > kDeepestDerivation) {
      throw WrongCall(fmt::format("--depth can be at most {}", kDeepestDerivation));
    }
    if (!html_.empty()) require_writable("--html", html_, format);
    if (!reduced_stem_.empty()) require_writable("--reduced", reduced_stem_ + ".lean", format);
    diff_.prepare();
    if (reduced_stem_.empty() && !diff_.read.lean_prefix.empty()) {
      const std::filesystem::path first = operands_.empty() ? "project" : operands_.front();
      reduced_stem_ = fuzz::file_name_from(first.stem().native()) + ".reduced";
    }
    refuse_to_overwrite_input();
    if (!allowed_.empty()) inquiry_.allowed_axioms.clear();
    for (const std::string& list : allowed_) {
      for (const std::string_view name : fuzz::split(list, ',')) {
        inquiry_.allowed_axioms.emplace_back(name);
      }
    }
    inquiry_.only = diff_.only;
    // Only what is needed is read, even if it is then all checked.
    inquiry_.fresh = std::exchange(diff_.read.fresh, false);
    // It is read before any code of the solution runs.
    if (challenge_) read_challenge();
    diff_.read.also_wanted = wanted_by(terms_, inquiry_);
  }

  void read_challenge() {
    std::vector<std::string> names = inquiry_.only;
    names.insert(names.end(), inquiry_.allowed_axioms.begin(), inquiry_.allowed_axioms.end());
    diff_.read.also_wanted = fuzz::spelled_by(names);
    try {
      inquiry_.challenge = fuzz::Inputs({*challenge_}, diff_.read).read(terms_);
    } catch (const InputError& error) {
      // Any other status would be a verdict on the solution.
      throw InputError(InputError::Kind::unreadable,
                       fmt::format("the challenge cannot be read: {}", error.what()));
    }
  }

  // The user's own file may be the only copy of a report.
  void refuse_to_overwrite_input() const {
    for (const std::string& operand : operands_) {
      for (const std::string& output : {reduced_stem_ + ".lean", reduced_stem_ + ".twin", html_}) {
        std::error_code missing;
        if (std::filesystem::equivalent(operand, output, missing)) {
          throw WrongCall(fmt::format("{} is an input, and would be overwritten", output));
        }
      }
    }
  }

  fuzz::Audit make_audit() {
    fuzz::SourceGaps gaps;
    bool is_precompiled = false;
    try {
      const fuzz::Inputs inputs(operands_, diff_.read);
      subject_ = subject_of(terms_, inputs.read(terms_), inquiry_, inputs.toolchain());
      gaps = inputs.gaps();
      is_precompiled = inputs.is_precompiled();
    } catch (const InputError& error) {
      if (error.kind() == InputError::Kind::unreadable) throw;
      print_error(error.what());
      return fuzz::audit_of_unread(error, fuzz::name_of_inputs(operands_), diff_.targets);
    }
    StatusLine status;
    LoadedInput input;
    if (!inquiry_.is_by_name() && operands_.size() == 1 && fuzz::is_plain_export(operands_[0])) {
      input.original = operands_[0];
    }
    options_.diff = diff_.for_input(input, status);
    fuzz::Audit audit = fuzz::audit(terms_, subject_, inquiry_, options_);
    audit.gaps = std::move(gaps);
    audit.is_precompiled = is_precompiled;
    if (!html_.empty() || !reduced_stem_.empty()) add_reduced_case(audit);
    return audit;
  }

  void add_reduced_case(fuzz::Audit& audit) {
    const std::optional<fuzz::ReducedCase> reduced =
        reduced_case(terms_, subject_.document, audit, options_.diff, reduce_time_);
    if (!reduced) return;
    io::TwinOptions twin = reduced->twin;
    twin.prelude = io::PreludeUse::detect;
    audit.reduced =
        io::write_twin(terms_, fuzz::without_derived(terms_, reduced->content.own), twin);
    if (reduced_stem_.empty()) return;
    const fuzz::ReducedFiles files{reduced_stem_ + ".lean", reduced_stem_ + ".twin"};
    OutputSettings{files.lean, "lean", twin}.write(terms_, reduced->content);
    fuzz::write_file(files.twin, audit.reduced);
    audit.reduced_files = files;
  }

  // Has `option` also add itself to the command that the page offers for repeating the audit.
  void record_in_command_line(Option& option) {
    option.set = [this, plain = option](const std::string& value) {
      plain.set(value);
      if (!plain.names.empty())
        command_line_ += fmt::format(" {}", fuzz::split(plain.names, ',').back());
      if (plain.arity != Arity::flag) command_line_ += " " + fuzz::shell_quoted(value);
    };
  }

  std::string command_line_ = "leantwin audit";
  std::vector<std::string> operands_;
  bool strict_ = false;
  bool verbose_ = false;
  std::optional<std::string> challenge_;
  std::vector<std::string> allowed_;
  std::string html_;
  std::string reduced_stem_;
  std::chrono::milliseconds reduce_time_ = std::chrono::seconds(20);
  DiffSettings diff_;
  fuzz::AuditOptions options_;

  TermStore terms_;
  fuzz::Inquiry inquiry_;
  fuzz::Subject subject_;
};

}  // namespace

std::unique_ptr<Command> audit_command() {
  return std::make_unique<AuditCommand>();
}

}  // namespace leantwin::cli
