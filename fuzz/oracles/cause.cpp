#include "fuzz/oracles/cause.h"

#include <algorithm>
#include <array>
#include <vector>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

// Which of these a term meets depends on where it stands, not on what is wrong with it.
bool is_type_mismatch(Reason reason) {
  return reason == Reason::argument_mismatch || reason == Reason::let_mismatch ||
         reason == Reason::value_mismatch;
}

bool covers_many_conditions(Reason reason) {
  return reason == Reason::bad_block || reason == Reason::bad_projection ||
         reason == Reason::record_mismatch || reason == Reason::recursor_mismatch ||
         reason == Reason::bad_quotient;
}

// Kernels check the terms of an inductive block on a path of its own.
bool applies_to_any_declaration(Reason reason) {
  return reason < Reason::bad_block && reason != Reason::reserved_name;
}

bool is_ascii_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

std::vector<std::string_view> words_of(std::string_view text) {
  constexpr std::string_view kSeparators = " \t\r\n,;()";
  std::vector<std::string_view> words;
  for (std::size_t end = 0; end < text.size();) {
    const std::size_t begin = text.find_first_not_of(kSeparators, end);
    if (begin == std::string_view::npos) break;
    end = text.find_first_of(kSeparators, begin);
    words.push_back(text.substr(begin, end - begin));
  }
  return words;
}

// "tc.rs:12" for "src/tc.rs:12:5:", and nothing for a word that is no place in source code.
std::string_view source_place(std::string_view word) {
  word.remove_prefix(word.rfind('/') + 1);
  const std::size_t colon = word.find(':');
  if (colon == std::string_view::npos) return {};
  const std::string_view file = word.substr(0, colon);
  const std::size_t end = std::min(word.find_first_not_of("0123456789", colon + 1), word.size());
  const bool is_source = file.find('.') != std::string_view::npos && !file.ends_with(".ndjson") &&
                         is_ascii_letter(file.back());
  return is_source && end > colon + 1 ? word.substr(0, end) : std::string_view();
}

// The first long words of a message. Its names and terms would make each case a cause of its own.
std::string key_words(std::string_view message) {
  constexpr std::size_t kMostWords = 5;
  constexpr std::array<std::string_view, 4> kEmptyWords{"must", "hold", "that", "derived"};
  std::vector<std::string> keys;
  for (std::string_view word : words_of(message)) {
    if (word.ends_with(':')) word.remove_suffix(1);
    if (word.size() > 3 && word.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == word.npos &&
        std::find(kEmptyWords.begin(), kEmptyWords.end(), word) == kEmptyWords.end()) {
      keys.emplace_back(word);
    }
    if (keys.size() == kMostWords) break;
  }
  return joined(keys, " ");
}

// What stays the same from case to case in a checker's complaint.
std::string fingerprint(std::string_view output) {
  for (const std::string_view word : words_of(output)) {
    if (const std::string_view place = source_place(word); !place.empty()) {
      return file_name_from(place.substr(0, place.find(':'))) +
             std::string(place.substr(place.find(':')));
    }
  }
  return key_words(output);
}

// Lower-case words with hyphens between them.
std::string slug(std::string_view text) {
  constexpr std::size_t kLongestSlug = 120;
  std::string result;
  for (const char letter : text.substr(0, kLongestSlug)) {
    if (is_ascii_letter(letter) || (letter >= '0' && letter <= '9')) {
      result += static_cast<char>(letter | ('a' ^ 'A'));
    } else if (!result.ends_with('-')) {
      result += '-';
    }
  }
  if (result.ends_with('-')) result.pop_back();
  return result;
}

}  // namespace

std::string_view to_string(FindingClass kind) {
  constexpr std::array<std::string_view, 9> kNames{
      "unsound",          "incomplete",        "crash",      "refuted", "unstable",
      "shared-rejection", "shared-acceptance", "unexpected", "costly"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::string id_of(const Cause& cause) {
  return slug(std::string(to_string(cause.kind)) + " " + cause.reason + " " + cause.topic);
}

Cause trusted_name_cause(FindingClass kind, std::string_view topic) {
  return {kind, std::string(kTrustedName), std::string(topic)};
}

Cause ignored_field_cause(std::string_view topic) {
  return {FindingClass::unsound, std::string(kIgnoredField), std::string(topic)};
}

bool is_lenient(const Cause& cause) {
  return cause.reason == kTrustedName || cause.reason == kIgnoredField;
}

Cause cause_of_verdict(FindingClass kind, const Verdict& rejection, const Declaration& culprit,
                       std::optional<Fault> fault) {
  const Reason reason = rejection.reason;
  Cause cause{kind, std::string(is_type_mismatch(reason) ? "type-mismatch" : to_string(reason))};
  if (std::holds_alternative<InductiveBlock>(culprit) && applies_to_any_declaration(reason)) {
    cause.reason += " in a block";
  }
  std::vector<std::string> topics;
  if (kind == FindingClass::unsound && fault &&
      (is_type_mismatch(reason) || reason == Reason::recursor_mismatch)) {
    topics.emplace_back(to_string(*fault));
  }
  if (covers_many_conditions(reason)) topics.push_back(key_words(rejection.message));
  cause.topic = joined(topics, ": ");
  return cause;
}

Cause cause_of_run(const Response& run) {
  if (run.reply == Reply::reject) {
    // A server may name the kind of its complaint.
    const bool is_named = run.position && run.ending != kRefused;
    return {FindingClass::incomplete, std::string(kRefused),
            is_named ? run.ending : fingerprint(run.output)};
  }
  Cause cause = cause_of_death(run.ending);
  if (run.reply == Reply::crash) cause.topic = fingerprint(run.output);
  return cause;
}

Cause cause_of_death(std::string_view ending) {
  return {FindingClass::crash, std::string(ending.starts_with("timed out") ? kTimeOut : ending)};
}

}  // namespace leantwin::fuzz
