#include "fuzz/findings/wording.h"

#include <fmt/core.h>

#include <map>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

// For the code of a reason, as a cause holds it.
std::string phrase_for(std::string_view code) {
  static const std::map<std::string_view, std::string_view> phrases{
      {"type-mismatch", "a term of the wrong type"},
      {"duplicate-name", "a name that is taken"},
      {"reserved-name", "a reserved name"},
      {"duplicate-level-param", "a level parameter that is listed twice"},
      {"undeclared-level", "a level parameter that is not declared"},
      {"loose-variable", "a variable that has no binder"},
      {"free-variable", "a free variable or a metavariable"},
      {"unknown-constant", "a constant that is not declared"},
      {"level-count", "a constant with the wrong number of levels"},
      {"unsafe-use", "a safe use of an unsafe constant"},
      {"not-a-type", "a term that is no type where a type must be"},
      {"not-a-function", "an application of what is no function"},
      {"theorem-not-prop", "a theorem that states no proposition"},
      {"bad-literal", "a literal without its true type"},
      {"bad-projection", "an invalid projection"},
      {"projection-from-prop", "data that is projected out of a proof"},
      {"bad-block", "a malformed inductive block"},
      {"bad-inductive-type", "an inductive type that does not end in a sort"},
      {"constructor-params", "a constructor with the wrong parameters"},
      {"constructor-result", "a constructor with the wrong result"},
      {"field-universe", "a field in too large a universe"},
      {"non-positive", "a non-positive occurrence"},
      {"invalid-occurrence", "an invalid occurrence of an inductive type"},
      {"bad-feature-flag", "a feature flag that the type does not allow"},
      {"record-mismatch", "a wrong redundant field"},
      {"recursor-mismatch", "a wrong recursor"},
      {"bad-quotient", "a wrong quotient record"}};
  const std::size_t space = code.find(' ');
  const auto found = phrases.find(code.substr(0, space));
  if (found == phrases.end()) return std::string(code);
  return fmt::format("{}{}", found->second, space == code.npos ? "" : " in an inductive block");
}

// A number in brackets, as in "thread 'main' (21214) panicked", is another in each run.
std::string without_process_ids(std::string line) {
  for (std::size_t at = line.find(" ("); at != line.npos; at = line.find(" (", at)) {
    const std::size_t end = line.find_first_not_of("0123456789", at + 2);
    if (end != line.npos && end > at + 2 && line[end] == ')') {
      line.erase(at, end + 1 - at);
    } else {
      ++at;
    }
  }
  return line;
}

std::string first_line_of(std::span<const NamedAnswer> answers) {
  if (answers.empty()) return {};
  const Verdict& verdict = answers.front().answer.verdict;
  return verdict.exhibits.empty()
             ? std::string()
             : ": " + without_process_ids(verdict.exhibits.front().text).substr(0, 100);
}

// A topic is a planted fault, the key words of a message, or both. The message itself reads better.
std::string rejection_in_words(const Cause& cause, std::span<const NamedAnswer> answers) {
  std::string text = phrase_for(cause.reason);
  const std::string_view first = split(cause.topic, ':').front();
  const bool has_fault = parse_fault(first).has_value();
  if (!cause.topic.empty() && (!has_fault || first != cause.topic)) {
    for (const NamedAnswer& named : answers) {
      if (named.answer.verdict.outcome() != Outcome::reject) continue;
      text += ": " + named.answer.verdict.message;
      break;
    }
  }
  return has_fault ? fmt::format("{} (planted fault: {})", text, first) : text;
}

}  // namespace

std::string title_of(const Cause& cause, std::span<const NamedAnswer> answers) {
  const auto& [kind, reason, topic] = cause;
  if (topic == kCollidingHashes) {
    return title_of({kind, reason}, answers) + ", because two hashes collide";
  }
  if (reason == kIgnoredField) return "ignores a wrong redundant field of " + topic;
  if (reason == kTrustedName) {
    const char* verb = kind == FindingClass::unsound      ? "accepts an invalid case"
                       : kind == FindingClass::incomplete ? "refuses a valid case"
                                                          : "crashes or hangs on a case";
    return fmt::format("{} that redefines a name which it trusts for {}", verb, topic);
  }
  switch (kind) {
    case FindingClass::unsound:
      return "accepts " + rejection_in_words(cause, answers);
    case FindingClass::incomplete:
      return reason == kRefused ? "refuses a valid case" + first_line_of(answers)
                                : "wrongly reports " + rejection_in_words(cause, answers);
    case FindingClass::crash:
      if (reason == kTimeOut)
        return topic == kOurOwn ? "leantwin itself does not end" : "does not end";
      return topic == kOurOwn ? "leantwin itself ends with " + reason
                              : "ends with " + reason + first_line_of(answers);
    case FindingClass::refuted:
      return "computes an answer in which the spec finds " + phrase_for(reason);
    case FindingClass::unstable:
      return fmt::format("answers otherwise in the second run `{}`{}", reason,
                         topic.empty() ? "" : " (" + topic + ")");
    case FindingClass::shared_rejection:
      return "both checkers find " + phrase_for(reason) + " in a case that was built to be valid";
    case FindingClass::shared_acceptance:
      return "both checkers miss the planted fault " + reason;
    case FindingClass::costly:
      return fmt::format("{} on a valid case{}",
                         reason == kOurOwn ? "leantwin's own kernel works a hundred times more"
                                           : "works a hundred times " + reason,
                         topic.empty() ? "" : " (mostly " + topic + ")");
    case FindingClass::unexpected:
      break;
  }
  return "gives an unexpected answer: " + reason;
}

std::string_view meaning_of(const Finding& finding) {
  if (finding.proves_false) return "the kernel accepted a proof of False that uses no axiom";
  if (is_lenient(finding.failing.cause)) {
    return "it needs a redefined trusted name or an ignored field, and proves nothing false by "
           "itself";
  }
  switch (finding.failing.cause.kind) {
    case FindingClass::unsound:
      return "the kernel accepted what the spec cannot derive";
    case FindingClass::incomplete:
      return "the kernel refused something that has a derivation";
    case FindingClass::crash:
      return "a checker crashed or did not end";
    case FindingClass::refuted:
      return "the spec refuted an answer that the kernel computed on its way";
    case FindingClass::unstable:
      return "the verdict changed under something that must not change it";
    case FindingClass::shared_rejection:
      return "both checkers rejected a case that was built to be valid";
    case FindingClass::shared_acceptance:
      return "both checkers accepted a case that was built to be invalid";
    case FindingClass::costly:
      return "one kernel needed a hundred times the work of another";
    case FindingClass::unexpected:
      break;
  }
  return "the built-in kernel declined without need, or went against how the case was built";
}

}  // namespace leantwin::fuzz
