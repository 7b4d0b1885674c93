// The oracles for a target, which gives one response to a whole case.
#include <algorithm>

#include "fuzz/oracles/leniency.h"
#include "fuzz/oracles/oracles.h"
#include "fuzz/oracles/reducts.h"
#include "fuzz/support/descriptor.h"
#include "kernel/io/olean/renaming.h"

namespace leantwin::fuzz {
namespace {

Reply right_reply(const SpecPass& pass) {
  return pass.verdict.accepted() ? Reply::accept : Reply::reject;
}

class TargetJudge {
 public:
  TargetJudge(const TargetContext& context, const TestCase& test, const Examination& how)
      : context_(context),
        settings_(context.settings),
        test_(test),
        content_(test.content),
        how_(how),
        pass_(run_spec(context.spec, content_.declarations)),
        // What follows a rejection could be refused in its stead, and so hide a wrongful
        // acceptance.
        sent_(std::span(content_.declarations).first(pass_.position + 1)) {}

  TestResult run() {
    TestResult result{.spec = pass_.verdict,
                      .undecided = pass_.verdict.outcome() == Outcome::decline};
    if (result.undecided || !may_have_wanted_cause()) return result;
    if (how_.hangs != Hangs::learn)
      return judged(how_.hangs == Hangs::confirm ? settings_.hang_time : settings_.suspect_time);

    const std::vector<std::string> kinds = kinds_of(context_.terms, content_);
    result.withheld = context_.hangs.withholds(kinds);
    result.undecided = result.withheld.has_value();
    if (result.withheld) return result;
    context_.hangs.note_sent(kinds);
    result.packed = how_.packing == Packing::allowed && content_.packable &&
                    pass_.verdict.accepted() && test_.base != BaseId::empty &&
                    content_.validity != Validity::invalid && !may_be_refused();
    if (result.packed) return result;
    result = judged(settings_.suspect_time);
    if (result.reply == Reply::time_out && result.violation) result = confirmed(*result.violation);
    if (result.reply == Reply::time_out) context_.hangs.note_hang(kinds);
    return result;
  }

 private:
  // Whether the case has a derivation that this target need not find. A baseline that finds it
  // takes that excuse away.
  [[nodiscard]] bool may_be_refused() const {
    // A change that turns out to be harmless has often met a rule that only some kernels have.
    const bool is_valid_by_chance =
        settings_.files.empty() && content_.validity == Validity::unknown && content_.fault;
    return pass_.met_gap || pass_.skipped_any || is_valid_by_chance ||
           !settings_.required.includes(content_.features);
  }

  // Kernels read a block partly by its syntax, so one in disguise may be refused for its spelling.
  [[nodiscard]] bool is_refused_for_spelling() const {
    if (content_.validity != Validity::unknown || !settings_.files.empty()) return false;
    const std::span suspects = response_.position && *response_.position < sent_.size()
                                   ? sent_.subspan(*response_.position, 1)
                                   : sent_;
    return std::ranges::any_of(suspects, [](const Declaration& each) {
      return std::holds_alternative<InductiveBlock>(each);
    });
  }

  // Our kernel derives them for the export, and may have run out of memory or steps.
  [[nodiscard]] bool lacks_recursors() const {
    return std::ranges::any_of(context_.exporter.completed(sent_), [](const Declaration& each) {
      const auto* block = std::get_if<InductiveBlock>(&each);
      return block != nullptr && block->recursors && block->recursors->empty();
    });
  }

  // Most candidates of a reduction fail here, and cost no request.
  [[nodiscard]] bool may_have_wanted_cause() const {
    const Cause* wanted = how_.wanted;
    if (wanted == nullptr) return true;
    if (wanted->kind == FindingClass::incomplete) return pass_.verdict.accepted();
    if (wanted->kind == FindingClass::refuted) return asks_for_reduct();
    if (wanted->kind != FindingClass::unsound) return true;
    if (pass_.verdict.accepted()) return false;
    return wanted->topic == kCollidingHashes
               ? cause_of_acceptance().reason == wanted->reason
               : is_lenient(*wanted) || cause_of_acceptance() == *wanted;
  }

  // With a trusted name of the case's own, a reduct would show only that the name is trusted.
  [[nodiscard]] bool asks_for_reduct() const {
    return pass_.verdict.accepted() && !pass_.skipped_any && settings_.files.empty() &&
           test_.base != BaseId::empty && !content_.may_decline &&
           has_reducible_value(sent_.back());
  }

  // Both have accepted the case.
  std::optional<Violation> violation_of_reduct() {
    Target& target = *settings_.against;
    const std::optional<Verdict> refutation = refuted_reduct(context_, target, sent_);
    if (!refutation) return std::nullopt;
    const auto is_refuted = [&](Target& asked, std::span<const Declaration> declarations) {
      return ask_again(asked, declarations).reply == Reply::accept &&
             refuted_reduct(context_, asked, declarations);
    };
    if (settings_.baseline && is_refuted(*settings_.baseline, sent_)) return std::nullopt;
    Cause cause = cause_of_verdict(FindingClass::refuted, *refutation, sent_.back(), {});
    if (const auto plain = without_collisions(); plain && !is_refuted(target, *plain)) {
      cause.topic = kCollidingHashes;
    }
    return Violation{cause,
                     pass_.position,
                     {{target.name(), to_answer(response_)},
                      {"spec", {pass_.verdict}},
                      {"spec, on an answer of the kernel", {*refutation}}}};
  }

  // The case under other names, if it has any whose hashes collide.
  [[nodiscard]] std::optional<std::vector<Declaration>> without_collisions() const {
    TermStore& terms = context_.terms;
    io::olean::Renaming renaming;
    for (const Name name : settings_.generator.collisions.names(terms)) {
      if (std::ranges::any_of(sent_, [&](const auto& each) { return name_of(each) == name; })) {
        renaming.emplace(name, terms.name(name, "apart"));
      }
    }
    if (renaming.empty()) return std::nullopt;
    std::vector<Declaration> plain;
    for (const Declaration& each : sent_)
      plain.push_back(io::olean::renamed(terms, each, renaming));
    return plain;
  }

  [[nodiscard]] Cause cause_of_acceptance() const {
    return cause_of_verdict(FindingClass::unsound, pass_.verdict, sent_.back(), content_.fault);
  }

  // Only the first hang of each cause is sat out. The others are left undecided.
  TestResult confirmed(const Violation& suspected) {
    const std::string id = id_of(suspected.cause);
    if (context_.hangs.is_confirmed(id))
      return {.spec = pass_.verdict, .undecided = true, .reply = Reply::time_out};
    TestResult result = judged(settings_.hang_time);
    if (result.reply == Reply::time_out) context_.hangs.confirm(id);
    return result;
  }

  TestResult judged(std::chrono::milliseconds time) {
    response_ = ask(*settings_.against, context_.exporter, sent_, time);
    const Reply reply = response_.reply;
    if (reply == Reply::time_out) response_.ending = describe_time_out(settings_.hang_time);
    TestResult result{.spec = pass_.verdict,
                      .undecided = reply == Reply::decline || reply == Reply::out_of_memory,
                      .known = reply == Reply::reject && pass_.verdict.accepted() &&
                               (may_be_refused() || is_refused_for_spelling()),
                      .reply = reply,
                      .work = response_.work.value_or(0)};
    if (reply != Reply::accept && pass_.verdict.accepted() && lacks_recursors()) {
      result.undecided = true;
    }
    if (result.undecided || (result.known && !settings_.baseline)) return result;

    const bool is_right = reply == right_reply(pass_);
    result.violation =
        is_right ? violation_of_construction(content_, pass_) : Violation{{}, pass_.position};
    if (!result.violation) {
      if (asks_for_reduct()) result.violation = violation_of_reduct();
      return result;
    }
    result.violation->answers = {{settings_.against->name(), to_answer(response_)},
                                 {"spec", {pass_.verdict}}};
    if (settings_.baseline) {
      const Response before = ask_again(*settings_.baseline, sent_);
      result.violation->answers.push_back({settings_.baseline->name(), to_answer(before)});
      if (before.reply != right_reply(pass_) || is_right) result.violation.reset();
    }
    if (result.violation && !is_right) result.violation->cause = cause_of_wrong_reply();
    return result;
  }

  // Where the case hangs, so may each further question about it.
  Response ask_again(Target& target, std::span<const Declaration> declarations) {
    const bool hangs = response_.reply == Reply::time_out;
    return ask(target, context_.exporter, declarations,
               hangs ? settings_.suspect_time : settings_.hang_time);
  }

  Cause cause_of_wrong_reply() {
    const Reply reply = response_.reply;
    Cause cause = reply == Reply::accept ? cause_of_acceptance() : cause_of_run(response_);
    const Reason reason = reply == Reply::accept ? pass_.verdict.reason : Reason::none;
    if (reason == Reason::record_mismatch && settings_.profile.ignores_records()) {
      return ignored_field_cause("types and constructors");
    }
    if (reason == Reason::recursor_mismatch && settings_.profile.ignores_recursors()) {
      return ignored_field_cause("recursors");
    }
    if (reason == Reason::bad_literal) return trusted_name_cause(cause.kind, "literals");
    if (reason == Reason::duplicate_name && std::holds_alternative<QuotRecord>(sent_.back()))
      return trusted_name_cause(cause.kind, "quotients");

    const auto is_still_wrong = [&](std::span<const Declaration> renamed) {
      const bool has_same_verdict =
          run_spec(context_.spec, renamed).verdict.outcome() == pass_.verdict.outcome();
      return (has_same_verdict || cause.kind == FindingClass::crash) &&
             ask_again(*settings_.against, renamed).reply == reply;
    };
    const auto is_usual = [&](const Declaration& declaration) {
      return context_.cases.has_in_a_base(declaration);
    };
    const auto needed = trusted_names_needed(context_.terms, sent_, {is_usual, is_still_wrong});
    if (needed) return trusted_name_cause(cause.kind, *needed);
    if (const auto plain = without_collisions(); plain && !is_still_wrong(*plain)) {
      cause.topic = kCollidingHashes;
    }
    return cause;
  }

  const TargetContext& context_;
  const Settings& settings_;
  const TestCase& test_;
  const Case& content_;
  const Examination& how_;
  SpecPass pass_;
  std::span<const Declaration> sent_;
  Response response_;
};

}  // namespace

Response ask(Target& target, Exporter& base, std::span<const Declaration> declarations,
             std::chrono::milliseconds time) {
  pulse();
  target.limits().time = time;
  if (target.derives_records()) return target.check({declarations, &base, declarations});
  return target.check({base.completed(declarations), &base, declarations});
}

TestResult judge_other_kernel(const TargetContext& context, const TestCase& test,
                              const Examination& how) {
  return test.content.declarations.empty() ? TestResult{} : TargetJudge(context, test, how).run();
}

}  // namespace leantwin::fuzz
