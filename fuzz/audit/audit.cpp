#include "fuzz/audit/audit.h"

#include <algorithm>
#include <functional>

namespace leantwin::fuzz {
namespace {

enum class Gravity : std::uint8_t { none, decline, rejection, crash };

Gravity gravity_of(const Answer& answer) {
  if (answer.crashed) return Gravity::crash;
  if (answer.verdict.outcome() == Outcome::reject) return Gravity::rejection;
  return answer.verdict.outcome() == Outcome::decline ? Gravity::decline : Gravity::none;
}

void take_answer(FileAnswer& file, const Answer& answer, const std::string& declaration) {
  if (answer.verdict.outcome() == Outcome::reject) ++file.rejected;
  if (answer.verdict.outcome() == Outcome::decline) ++file.declined;
  if (gravity_of(answer) <= gravity_of(file.answer)) return;
  file.answer = answer;
  file.declaration = declaration;
}

void take_class(std::optional<Divergence>& first, const Divergence& next) {
  const bool is_open = !first || !is_divergence(first->kind);
  if ((is_divergence(next.kind) && is_open) || (next.kind == Class::known && !first)) first = next;
}

std::vector<FileAnswer> blank_answers(const Targets& targets) {
  std::vector<FileAnswer> answers;
  for (const std::shared_ptr<Target>& target : targets) answers.push_back({target->name()});
  if (answers.empty()) answers.push_back({"kernel"});
  return answers;
}

class Auditor {
 public:
  Auditor(TermStore& terms, const Subject& subject, const Inquiry& inquiry,
          const AuditOptions& options)
      : terms_(terms),
        subject_(subject),
        document_(subject.document),
        options_(options),
        claims_(terms, subject, inquiry),
        audit_{.is_by_name = inquiry.is_by_name(),
               .has_challenge = inquiry.challenge.has_value(),
               .has_targets = !options.diff.targets.empty(),
               .verifies_claims = options.diff.own.checkers.claims == Claims::verify,
               .trusted = subject.dropped_imports,
               .others = blank_answers(options.diff.targets),
               .spec = {"spec"}} {}

  Audit run() && {
    std::vector<std::size_t> to_derive;
    for (const std::string& name : options_.derivations) {
      to_derive.push_back(the_constant_named(terms_, document_, name).position);
    }
    check();
    for (const Question& question : subject_.questions) {
      if (auto claim = claims_.answer_to(question)) audit_.asked.push_back(*std::move(claim));
    }
    audit_.false_claims = claims_.false_claims();
    audit_.axioms = claims_.axioms_used();
    audit_.unusual = claims_.unusual_names();
    const auto rejected = std::ranges::find(outcomes_, Outcome::reject);
    if (rejected != outcomes_.end())
      explain(static_cast<std::size_t>(rejected - outcomes_.begin()));
    for (const std::size_t position : to_derive) derive(position);
    return std::move(audit_);
  }

 private:
  void check() {
    const RecordTaker taker(terms_, document_);
    DiffOptions diff = options_.diff;
    diff.own.observer = {std::bind_front(&RecordTaker::take, &taker),
                         [&](std::size_t position, const Answer& answer, const std::string& text) {
                           claims_.add(answer, taker.read(text, position));
                         }};
    run_diff(terms_, document_, diff, std::bind_front(&Auditor::record, this));
  }

  kernel::Next record(std::size_t position, std::span<const Comparison> row) {
    const std::string name = subject_.name_at(position);
    const Comparison& first = row.front();
    ++(document_.trusted[position] ? audit_.trusted : audit_.declarations);
    outcomes_.push_back(first.spec.verdict.outcome());
    // What kills one of our checkers must not be given to it again in this process.
    deadly_.push_back(first.spec.crashed || (!audit_.has_targets && first.kernel.crashed));
    if (outcomes_.back() == Outcome::skip && !document_.trusted[position]) ++audit_.skipped;
    take_answer(audit_.spec, first.spec, name);
    for (std::size_t i = 0; i < row.size(); ++i) {
      take_answer(audit_.others[i], row[i].kernel, name);
      take_class(audit_.others[i].divergence, {classify(row[i]), name, position});
    }
    take_class(audit_.divergence, {gravest_class(row), name, position});
    if (first.claims.refutation && !audit_.claims.refutation) audit_.refuted_in = name;
    audit_.claims += first.claims;
    return kernel::Next::proceed;
  }

  // What the declaration at `position` needs, and then itself.
  [[nodiscard]] std::vector<Declaration> support_of(std::size_t position) const {
    std::vector<std::size_t> support =
        DependencyIndex(terms_, document_.declarations).closure(std::vector{position});
    std::erase_if(support, [&](std::size_t at) { return at != position && deadly_[at]; });
    return pick(document_.declarations, support);
  }

  void explain(std::size_t position) {
    Rejection& rejection = audit_.rejection.emplace(
        explain_rejection(terms_, support_of(position), options_.diff.own.checkers.spec,
                          deadly_[position] ? KernelUse::avoided : KernelUse::allowed));
    rejection.declaration = subject_.name_at(position);
    rejection.module = subject_.module_at(position);
    rejection.position = position;
    if (!rejection.gain.empty() && !audit_.spec.answer.crashed) {
      audit_.spec.answer.verdict.message = rejection.gain;
    }
  }

  void derive(std::size_t position) {
    audit_.derivations.push_back({subject_.name_at(position), {}});
    if (outcomes_[position] != Outcome::accept) return;
    audit_.derivations.back().trees = derivation_of(
        terms_, support_of(position), options_.diff.own.checkers.spec, options_.derivation_depth);
  }

  TermStore& terms_;
  const Subject& subject_;
  const Document& document_;
  const AuditOptions& options_;
  ClaimMaker claims_;
  std::vector<Outcome> outcomes_;  // the spec's
  std::vector<bool> deadly_;
  Audit audit_;
};

}  // namespace

Audit audit(TermStore& terms, Subject& subject, const Inquiry& inquiry,
            const AuditOptions& options) {
  Audit first = Auditor(terms, subject, inquiry, options).run();
  if (std::ranges::none_of(first.false_claims, [](const AuditedClaim& claim) {
        return claim.derives_false() && claim.rests_on_trust;
      })) {
    return first;
  }
  subject.document.trusted.assign(subject.document.trusted.size(), false);
  return Auditor(terms, subject, inquiry, options).run();
}

Audit audit_of_unread(const InputError& error, const std::string& path, const Targets& targets) {
  const Answer unread{{verdict_on(error).reason, "it cannot be read"}};
  Audit audit{.is_read = false,
              .error = error.what(),
              .others = blank_answers(targets),
              .spec = {"spec", unread}};
  if (targets.empty()) audit.others.front().answer = unread;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    audit.others[i].answer = is_plain_export(path)
                                 ? to_answer(targets[i]->check_file(path))
                                 : Answer{{Reason::unsupported, "not run: there is no export"}};
  }
  return audit;
}

}  // namespace leantwin::fuzz
