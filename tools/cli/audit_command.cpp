#include <fmt/core.h>

#include "fuzz/audit/reduced_case.h"
#include "fuzz/audit/wording.h"
#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "kernel/term/print.h"
#include "tools/cli/audit_json.h"
#include "tools/cli/command.h"
#include "tools/cli/diff_input.h"
#include "tools/cli/output.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/verdicts.h"

namespace leantwin::cli {
namespace {

void print_derivation(const translate::Derivation& tree, std::size_t indent) {
  print_line(fmt::format("{}{}  {}{}", std::string(indent, ' '), styled(Style::strong, tree.rule),
                         printable(tree.conclusion),
                         tree.truncated ? styled(Style::faint, "  …") : ""));
  for (const translate::Derivation& premise : tree.premises) print_derivation(premise, indent + 2);
}

enum class FaultTerms : bool { shown, left_for_later };

void print_file_answer(std::string_view label, std::size_t width, const fuzz::FileAnswer& file,
                       FaultTerms terms) {
  fuzz::Answer answer = placed_answer(file);
  if (file.rejected + file.declined > 1) {
    answer.verdict.message += fmt::format(" (and {} more)", file.rejected + file.declined - 1);
  }
  if (terms == FaultTerms::left_for_later) answer.verdict.exhibits.clear();
  print_answer(label, width, answer);
}

class AuditCommand final : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options{
        input_operand("FILE", input_),
        texts("--allow-axiom", "NAME",
              "The axioms to allow, in place of propext, Classical.choice and Quot.sound",
              Arity::list, allowed_),
        texts("--derivation", "NAME", "Show how the spec derives this declaration", Arity::repeated,
              options_.derivations),
        number("--depth", "Levels of premises to show in a derivation", options_.derivation_depth),
        text("--html", "OUT", "Also write the audit, with a reduced case, as one web page", html_)};
    diff_.add_options(options);
    for (Option& option : options) {
      if (option.names != "--html") record_in_command_line(option);
    }
    return {
        "Explain a suspect file",
        "It prints each checker's verdict; whether the file claims False, and on which axioms; "
        "any trusted name with an unusual definition; and for a rejection, the rule and premise "
        "that fail, where, and the two terms that differ.",
        "by the spec's verdict, 0 accepted; 1 rejected or malformed; 2 declined",
        {{"Find the trick in a reported proof of False", "leantwin audit report.ndjson"},
         {"See why a theorem holds", "leantwin audit proof.twin --derivation main --depth 2"}},
        std::move(options)};
  }

  Exit run(Format format) override {
    constexpr std::uint32_t kDeepestDerivation = 200;
    if (options_.derivation_depth > kDeepestDerivation) {
      throw WrongCall(fmt::format("--depth can be at most {}", kDeepestDerivation));
    }
    if (!html_.empty()) require_writable("--html", html_, format);
    diff_.prepare();
    if (!allowed_.empty()) options_.allowed_axioms.clear();
    for (const std::string& list : allowed_) {
      for (const std::string_view name : fuzz::split(list, ','))
        options_.allowed_axioms.emplace_back(name);
    }
    const fuzz::Audit audit = make_audit();
    if (format == Format::text && !is_standard_output(html_)) print_audit(audit);
    if (!html_.empty()) {
      fuzz::write_file(html_, to_html(audit_page(audit, input_, diff_.labels(), command_line_)));
    }
    if (format == Format::json) print_json(audit_json(audit, input_, diff_.labels()));
    return exit_for(audit.spec.answer.verdict.outcome());
  }

 private:
  fuzz::Audit make_audit() {
    try {
      loaded_ = load_input(terms_, input_, diff_.read, diff_.only);
    } catch (const InputError& error) {
      if (error.kind() == InputError::Kind::unreadable) throw;
      print_error(error.what());
      return fuzz::audit_of_unread(error, input_, diff_.targets);
    }
    StatusLine status;
    options_.diff = diff_.for_input(loaded_, status);
    fuzz::Audit audit = fuzz::audit(terms_, loaded_.document, options_);
    audit.trusted += loaded_.dropped_imports;
    if (!html_.empty())
      audit.reduced = reduced_case(terms_, loaded_.document, audit, options_.diff);
    return audit;
  }

  void print_audit(const fuzz::Audit& audit) const {
    const std::vector<std::string> labels = diff_.labels();
    const std::size_t width = label_width(labels);
    std::string heading = input_label(input_);
    if (audit.is_read) heading += ": " + fuzz::counted(audit.declarations, "declaration");
    if (audit.skipped > 0) heading += fmt::format(", {} skipped", audit.skipped);
    if (!diff_.only.empty()) heading += "; only what --only needs";
    print_line(heading);
    for (std::size_t i = 0; i < labels.size(); ++i) {
      const bool is_explained = audit.others[i].declaration == audit.spec.declaration;
      print_file_answer(printable(labels[i]), width, audit.others[i],
                        is_explained ? FaultTerms::left_for_later : FaultTerms::shown);
    }
    print_file_answer("spec", width, audit.spec,
                      audit.rejection ? FaultTerms::left_for_later : FaultTerms::shown);
    if (diff_.checkers.claims == fuzz::Claims::verify) {
      print_line(fmt::format("  {:{}}  {}", "claims", width, claims_summary(audit.claims)));
    }
    if (audit.claims.refutation) {
      print_file_answer("", width, {{*audit.claims.refutation}, audit.refuted_in},
                        FaultTerms::shown);
    }
    if (audit.is_read) print_line();
    print_exhibits(audit_facts(audit), 2);
    if (audit.rejection) {
      print_line("\nwhy the spec rejects " + abridged(audit.rejection->declaration) + ":");
      print_exhibits(rejection_facts(*audit.rejection), 2);
    }
    for (const fuzz::NamedDerivation& derivation : audit.derivations) {
      print_line(fmt::format("\nderivation of {}:", abridged(derivation.declaration)));
      if (derivation.trees.empty()) print_line("  none: the spec does not accept it");
      for (const translate::Derivation& tree : derivation.trees) print_derivation(tree, 2);
    }
    print_line();
    Assumptions{audit.trusted, audit.is_read ? audit.spec.declined : 0}.print();
    print_line(styled(Style::strong, abridged(conclusion(audit))));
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
  std::string input_;
  std::vector<std::string> allowed_;
  std::string html_;
  DiffSettings diff_;
  fuzz::AuditOptions options_;

  TermStore terms_;
  LoadedInput loaded_;
};

}  // namespace

std::unique_ptr<Command> audit_command() {
  return std::make_unique<AuditCommand>();
}

}  // namespace leantwin::cli
