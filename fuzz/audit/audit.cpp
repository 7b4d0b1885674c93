#include "fuzz/audit/audit.h"

#include <algorithm>
#include <array>

#include "fuzz/audit/absurdity.h"
#include "fuzz/audit/trusted_names.h"
#include "fuzz/support/records.h"
#include "fuzz/support/selection.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/writer.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kShortStatement = 120;
constexpr std::size_t kLongestText = 20'000;

enum class Gravity : std::uint8_t { none, decline, rejection, crash };

Gravity gravity_of(const Answer& answer) {
  if (answer.crashed) return Gravity::crash;
  if (answer.verdict.outcome() == Outcome::reject) return Gravity::rejection;
  return answer.verdict.outcome() == Outcome::decline ? Gravity::decline : Gravity::none;
}

void take_answer(FileAnswer& file, const Answer& answer, Name declaration) {
  if (answer.verdict.outcome() == Outcome::reject) ++file.rejected;
  if (answer.verdict.outcome() == Outcome::decline) ++file.declined;
  if (gravity_of(answer) <= gravity_of(file.answer)) return;
  file.answer = answer;
  file.declaration = to_string(declaration);
}

const Definition* as_axiom(const Declaration& declaration) {
  const auto* definition = std::get_if<Definition>(&declaration);
  return definition != nullptr && definition->kind == DefinitionKind::axiom ? definition : nullptr;
}

class Auditor {
 public:
  Auditor(TermStore& terms, const Document& document, const AuditOptions& options)
      : terms_(terms),
        document_(document),
        declarations_(document.declarations),
        options_(options),
        index_(terms, declarations_) {}

  Audit run() && {
    std::vector<std::size_t> to_derive;
    for (const std::string& name : options_.derivations) {
      to_derive.push_back(document_.position_of(terms_, name));
    }
    audit_.others.resize(std::max<std::size_t>(options_.diff.targets.size(), 1));
    run_diff(terms_, document_, options_.diff, std::bind_front(&Auditor::record, this));
    read_statements();
    const auto rejected = std::find(outcomes_.begin(), outcomes_.end(), Outcome::reject);
    if (rejected != outcomes_.end())
      explain(static_cast<std::size_t>(rejected - outcomes_.begin()));
    for (const std::size_t position : to_derive) derive(position);
    return std::move(audit_);
  }

 private:
  kernel::Next record(std::size_t position, std::span<const Comparison> row) {
    const Name name = name_of(declarations_[position]);
    const Comparison& first = row.front();
    ++(document_.trusted[position] ? audit_.trusted : audit_.declarations);
    outcomes_.push_back(first.spec.verdict.outcome());
    // What kills one of our checkers must not be given to it again in this process.
    deadly_.push_back(first.spec.crashed ||
                      (options_.diff.targets.empty() && first.kernel.crashed));
    if (outcomes_.back() == Outcome::skip && !document_.trusted[position]) ++audit_.skipped;
    take_answer(audit_.spec, first.spec, name);
    for (std::size_t i = 0; i < row.size(); ++i) take_answer(audit_.others[i], row[i].kernel, name);
    if (first.claims.refutation && !audit_.claims.refutation) audit_.refuted_in = to_string(name);
    audit_.claims += first.claims;
    const Class kind = gravest_class(row);
    const bool is_open = !audit_.divergence || !is_divergence(*audit_.divergence);
    if ((is_divergence(kind) && is_open) || (kind == Class::known && !audit_.divergence)) {
      audit_.divergence = kind;
      audit_.divergent = to_string(name);
    }
    return kernel::Next::proceed;
  }

  void read_statements() {
    constexpr std::uint64_t kStepsForStatement = 1'000'000;
    kernel::Kernel kernel(terms_);
    for (std::size_t position = 0; position < declarations_.size(); ++position) {
      if (!deadly_[position]) kernel.assume(declarations_[position]);
    }
    kernel.set_options({.max_steps = kStepsForStatement});
    audit_.unusual = unusual_definitions(terms_, kernel, declarations_, io::prelude(terms_));

    Absurdity absurdity(terms_, kernel, declarations_);
    for (std::size_t position = 0; position < declarations_.size(); ++position) {
      if (document_.trusted[position]) continue;
      Declaration declaration = declarations_[position];
      for (const Signature* signature : signatures_of(declaration)) {
        if (!absurdity.is_absurd(signature->type)) continue;
        audit_.false_claims.push_back(claim_at(position, *signature));
      }
    }
    // The last is as a rule the point of the file, and what is derived is the graver news.
    std::reverse(audit_.false_claims.begin(), audit_.false_claims.end());
    std::stable_partition(
        audit_.false_claims.begin(), audit_.false_claims.end(),
        [](const FalseClaim& claim) { return claim.standing == Standing::derived; });
    audit_.axioms = axioms_among(used_positions());
  }

  [[nodiscard]] std::vector<std::size_t> used_positions() const {
    std::vector<std::size_t> roots;
    for (std::size_t position = 0; position < declarations_.size(); ++position) {
      const Declaration& declaration = declarations_[position];
      if (!document_.trusted[position] && is_safe(declaration) && !as_axiom(declaration)) {
        roots.push_back(position);
      }
    }
    return index_.closure(std::move(roots));
  }

  [[nodiscard]] FalseClaim claim_at(std::size_t position, const Signature& signature) const {
    const std::vector<std::size_t> support = index_.closure(std::vector{position});
    FalseClaim claim{to_string(signature.name), to_string(signature.type, {}, kShortStatement),
                     as_axiom(declarations_[position]) ? Standing::assumed : Standing::derived};
    for (const Outcome bad : {Outcome::decline, Outcome::reject}) {
      const auto obstacle = std::find_if(support.begin(), support.end(),
                                         [&](std::size_t at) { return outcomes_[at] == bad; });
      if (obstacle == support.end()) continue;
      claim.standing = bad == Outcome::reject ? Standing::failed : Standing::undecided;
      claim.obstacle = to_string(name_of(declarations_[*obstacle]));
    }
    if (!is_safe(declarations_[position])) claim.standing = Standing::unsafe;
    claim.axioms = axioms_among(support);
    return claim;
  }

  [[nodiscard]] std::vector<AxiomUse> axioms_among(std::span<const std::size_t> positions) const {
    std::vector<AxiomUse> axioms;
    for (const std::size_t position : positions) {
      const Definition* axiom = as_axiom(declarations_[position]);
      if (axiom == nullptr) continue;
      const std::string name = to_string(axiom->signature.name);
      const std::vector<std::string>& allowed = options_.allowed_axioms;
      const bool is_forged = std::any_of(audit_.unusual.begin(), audit_.unusual.end(),
                                         [&](const Exhibit& odd) { return odd.label == name; });
      axioms.push_back({name, to_string(axiom->signature.type, {}, kShortStatement),
                        !is_forged && std::count(allowed.begin(), allowed.end(), name) > 0});
    }
    return axioms;
  }

  // What the declaration at `position` needs, and then itself.
  [[nodiscard]] std::vector<Declaration> support_of(std::size_t position) const {
    std::vector<std::size_t> support = index_.closure(std::vector{position});
    std::erase_if(support, [&](std::size_t at) { return at != position && deadly_[at]; });
    return pick(declarations_, support);
  }

  // Recording costs time, so it is on only for the last.
  Verdict replay(translate::SpecChecker& spec, std::span<const Declaration> support) const {
    for (const Declaration& needed : support.first(support.size() - 1)) spec.assume(needed);
    translate::SpecOptions options = spec.options();
    options.explain = true;
    spec.set_options(options);
    return spec.add_decl(support.back());
  }

  void explain(std::size_t position) {
    const std::vector<Declaration> support = support_of(position);
    translate::SpecChecker spec(terms_, options_.diff.own.checkers.spec);
    const Verdict verdict = replay(spec, support);
    std::string text;
    if (!deadly_[position]) {
      const std::span all(support);
      text =
          io::write_twin(terms_, without_derived(terms_, all.last(1), all.first(all.size() - 1)));
    }
    audit_.rejection = {to_string(name_of(support.back())), verdict, spec.explanation(),
                        text.size() <= kLongestText ? text : std::string()};
  }

  void derive(std::size_t position) {
    NamedDerivation& derivation = audit_.derivations.emplace_back();
    derivation.declaration = to_string(name_of(declarations_[position]));
    translate::SpecChecker spec(terms_, options_.diff.own.checkers.spec);
    if (outcomes_[position] == Outcome::accept && replay(spec, support_of(position)).accepted()) {
      derivation.trees = spec.derivation(options_.derivation_depth);
    }
  }

  TermStore& terms_;
  const Document& document_;
  const std::vector<Declaration>& declarations_;
  const AuditOptions& options_;
  DependencyIndex index_;
  std::vector<Outcome> outcomes_;  // the spec's
  std::vector<bool> deadly_;
  Audit audit_;
};

}  // namespace

std::string_view to_string(Standing standing) {
  constexpr std::array<std::string_view, 5> kNames{"derived", "assumed", "undecided", "failed",
                                                   "unsafe"};
  return kNames.at(static_cast<std::size_t>(standing));
}

Audit audit(TermStore& terms, const Document& document, const AuditOptions& options) {
  return Auditor(terms, document, options).run();
}

Audit audit_of_unread(const InputError& error, const std::string& path, const Targets& targets) {
  Audit audit{.is_read = false, .spec = {{{verdict_on(error).reason, "it cannot be read"}}}};
  if (targets.empty()) audit.others.push_back(audit.spec);
  for (const std::shared_ptr<Target>& target : targets) {
    audit.others.push_back({is_plain_export(path)
                                ? to_answer(target->check_file(path))
                                : Answer{{Reason::unsupported, "not run: there is no export"}}});
  }
  return audit;
}

}  // namespace leantwin::fuzz
