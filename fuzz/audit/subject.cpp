#include "fuzz/audit/subject.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <unordered_map>
#include <unordered_set>

#include "fuzz/audit/challenge.h"
#include "fuzz/audit/declarations.h"
#include "fuzz/support/records.h"
#include "fuzz/support/text.h"
#include "kernel/io/paths.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

class BuiltInPrelude {
 public:
  explicit BuiltInPrelude(TermStore& terms) {
    for (const Declaration& declaration : io::prelude(terms)) {
      prelude_.emplace(name_of(declaration), declaration);
    }
  }

  [[nodiscard]] bool has(const Declaration& declaration) const {
    const auto usual = prelude_.find(name_of(declaration));
    return usual != prelude_.end() && alike(usual->second, declaration);
  }

 private:
  std::unordered_map<Name, Declaration> prelude_;
};

std::vector<FoundConstant> own_constants(TermStore& terms, const Document& document) {
  std::vector<FoundConstant> constants;
  for (std::size_t position = 0; position < document.declarations.size(); ++position) {
    if (document.trusted[position]) continue;
    constants.push_back(constants_at(terms, document, position).front());
  }
  return constants;
}

// Several declarations of a name in one module are no ambiguity: the later ones are rejected.
void refuse_ambiguity(const Document& document, const std::vector<FoundConstant>& found,
                      const std::string& text) {
  std::map<std::pair<std::string_view, std::string>, Name> candidates;
  for (const FoundConstant& constant : found) {
    const Origin origin = document.origin(constant.position);
    candidates.emplace(std::pair(origin.path, to_string(constant.spelled)), origin.module);
  }
  if (candidates.size() <= 1) return;
  std::string message = printable(text) + " is ambiguous; it may be:";
  for (const auto& [place, module] : candidates) {
    message += place.first.empty() ? "\n  " + place.second
                                   : fmt::format("\n  {}:{}  ({})", to_string(module), place.second,
                                                 printable(place.first));
  }
  throw std::invalid_argument(message);
}

std::vector<Question> questions_on_all(TermStore& terms, const Document& document) {
  const BuiltInPrelude prelude(terms);
  const DependencyIndex index(terms, document.declarations);
  std::vector<Question> questions;
  for (const FoundConstant& constant : own_constants(terms, document)) {
    const Declaration& declaration = document.declarations[constant.position];
    const bool is_of_prelude = prelude.has(declaration);
    const bool is_generated =
        looks_generated(terms, constant.spelled, document.declarations, index);
    // The compiler's copy of a recursive definition claims nothing, nor does an idle `propext`.
    if (is_safe(declaration) ? is_of_prelude && has_kind(declaration, DefinitionKind::axiom)
                             : is_generated) {
      continue;
    }
    questions.push_back({to_string(constant.spelled), constant, is_of_prelude || is_generated});
  }
  return questions;
}

std::vector<Question> questions_by_name(TermStore& terms, const Document& document,
                                        const std::vector<std::string>& names) {
  std::vector<Question> questions;
  const NameSearch search(terms, document);
  for (const std::string& name : names) {
    const std::vector<FoundConstant> found = search.all_named(name);
    refuse_ambiguity(document, found, name);
    for (const FoundConstant& constant : found) {
      questions.push_back({to_string(constant.spelled), constant});
    }
  }
  return questions;
}

// Its holes and its theorems. What Lean has proved on the way is left out: a solution has that
// only if it happens to need it.
std::vector<FoundConstant> demands_of(TermStore& terms, const Inquiry& inquiry) {
  const Document& challenge = inquiry.challenge.value();
  const BuiltInPrelude prelude(terms);
  const DependencyIndex index(terms, challenge.declarations);
  std::vector<FoundConstant> demands;
  for (const FoundConstant& constant : own_constants(terms, challenge)) {
    const Declaration& declaration = challenge.declarations[constant.position];
    const bool is_theorem = inquiry.only.empty() &&
                            has_kind(declaration, DefinitionKind::theorem) &&
                            !prelude.has(declaration);
    const auto is_written = [&] {
      return !looks_generated(terms, constant.spelled, challenge.declarations, index) ||
             std::ranges::count(dependencies(terms, declaration), terms.name("sorryAx")) > 0;
    };
    if (is_hole(declaration) || (is_theorem && is_written())) {
      demands.push_back(constant);
    }
  }
  for (const std::string& name : inquiry.only) {
    demands.push_back(the_constant_named(terms, challenge, name));
  }
  if (demands.empty()) throw std::invalid_argument("the challenge has no theorem");
  return demands;
}

class ChallengeAnswers {
 public:
  ChallengeAnswers(TermStore& terms, const Document& solution, const Inquiry& inquiry)
      : terms_(terms),
        solution_(solution),
        inquiry_(inquiry),
        challenge_(inquiry.challenge.value()),
        meanings_(terms, challenge_, solution) {
    for (std::size_t position = 0; position < solution.declarations.size(); ++position) {
      for (const FoundConstant& constant : constants_at(terms, solution, position)) {
        by_plain_name_[without_private_prefix(terms, constant.spelled)].push_back(constant);
      }
    }
  }

  std::vector<Question> questions() {
    const std::vector<FoundConstant> demands = demands_of(terms_, inquiry_);
    std::vector<Question> questions;
    for (const FoundConstant& demand : demands) {
      const Question& question = questions.emplace_back(
          Question{.name = to_string(without_private_prefix(terms_, demand.spelled)),
                   .constant = answer_to(demand),
                   .fills_hole = is_hole(challenge_.declarations[demand.position])});
      if (question.fills_hole && question.constant) meanings_.fill_hole(demand, *question.constant);
    }
    for (std::size_t i = 0; i < demands.size(); ++i) {
      Question& question = questions[i];
      question.difference = question.constant ? meanings_.difference(demands[i], *question.constant)
                                              : suggestions_for(terms_, solution_, question.name);
    }
    return questions;
  }

  std::vector<Name> axioms_of_challenge() {
    std::vector<Name> same;
    for (std::size_t position = 0; position < challenge_.declarations.size(); ++position) {
      if (!has_kind(challenge_.declarations[position], DefinitionKind::axiom)) continue;
      const FoundConstant axiom = constants_at(terms_, challenge_, position).front();
      if (!inquiry_.allows(axiom.spelled)) continue;
      for (const FoundConstant& own : candidates_for(axiom)) {
        if (meanings_.difference(axiom, own).empty()) same.push_back(own.name);
      }
    }
    return same;
  }

 private:
  // A name is answered by itself, and a private one also by any of the solution's own with that
  // spelling.
  std::vector<FoundConstant> candidates_for(const FoundConstant& demand) {
    const Name plain = without_private_prefix(terms_, demand.spelled);
    std::vector<FoundConstant> found = by_plain_name_[plain];
    std::erase_if(found, [&](const FoundConstant& constant) {
      return constant.spelled != demand.spelled &&
             (plain == demand.spelled || solution_.trusted[constant.position]);
    });
    return found;
  }

  std::optional<FoundConstant> answer_to(const FoundConstant& demand) {
    std::vector<FoundConstant> found = candidates_for(demand);
    // A project may hold the challenge beside the solution.
    const Origin origin = challenge_.origin(demand.position);
    const auto is_the_demand = [&](const FoundConstant& constant) {
      const Origin other = solution_.origin(constant.position);
      return other.module == origin.module || io::file_identity(std::string(other.path)) ==
                                                  io::file_identity(std::string(origin.path));
    };
    if (!std::ranges::all_of(found, is_the_demand)) std::erase_if(found, is_the_demand);
    const auto is_other_name = [&](const FoundConstant& it) {
      return it.spelled != demand.spelled;
    };
    if (!std::ranges::all_of(found, is_other_name)) std::erase_if(found, is_other_name);
    refuse_ambiguity(solution_, found, to_string(demand.spelled));
    return found.empty() ? std::nullopt : std::optional(found.back());
  }

  TermStore& terms_;
  const Document& solution_;
  const Inquiry& inquiry_;
  const Document& challenge_;
  MeaningComparison meanings_;
  std::unordered_map<Name, std::vector<FoundConstant>> by_plain_name_;
};

// A project may put a module of its own in the place of one of the toolchain's. Then nothing above
// that module is Lean's any more.
std::vector<bool> from_toolchain(TermStore& terms, const Document& document,
                                 const std::optional<Toolchain>& toolchain) {
  std::vector<bool> is_leans(document.declarations.size());
  if (!toolchain) return is_leans;
  const DependencyIndex index(terms, document.declarations);
  std::unordered_map<std::string_view, bool> holds;
  for (std::size_t position = 0; position < is_leans.size(); ++position) {
    const std::string_view path = document.origin(position).path;
    if (!holds.contains(path)) holds.emplace(path, toolchain->holds(std::string(path)));
    const auto is_leans_too = [&](Name name) {
      const std::span<const std::size_t> places = index.declaring(name);
      return places.empty() || places.front() >= position || is_leans[places.front()];
    };
    is_leans[position] =
        holds[path] &&
        std::ranges::all_of(dependencies(terms, document.declarations[position]), is_leans_too);
  }
  return is_leans;
}

}  // namespace

bool Inquiry::allows(Name axiom) const {
  return std::ranges::count(allowed_axioms, to_string(axiom)) > 0;
}

std::string Subject::name_at(std::size_t position) const {
  const Origin origin = document.origin(position);
  return to_string(origin.path.empty() ? name_of(document.declarations[position]) : origin.name);
}

std::string Subject::module_at(std::size_t position) const {
  const Origin origin = document.origin(position);
  return origin.path.empty() ? "" : to_string(origin.module);
}

std::function<bool(Name)> wanted_by(TermStore& terms, const Inquiry& inquiry) {
  if (inquiry.challenge) {
    std::unordered_set<Name> names;
    for (const FoundConstant& demand : demands_of(terms, inquiry)) names.insert(demand.spelled);
    return [names](Name name) { return names.contains(name); };
  }
  return spelled_by(inquiry.only);
}

FoundConstant the_constant_named(TermStore& terms, const Document& document,
                                 const std::string& text) {
  return questions_by_name(terms, document, {text}).front().constant.value();
}

Subject subject_of(TermStore& terms, Document document, const Inquiry& inquiry,
                   const std::optional<Toolchain>& toolchain) {
  Subject subject;
  std::vector<std::size_t> roots;
  if (inquiry.challenge) {
    ChallengeAnswers answers(terms, document, inquiry);
    subject.questions = answers.questions();
    subject.axioms_of_challenge = answers.axioms_of_challenge();
  } else if (inquiry.is_by_name()) {
    subject.questions = questions_by_name(terms, document, inquiry.only);
  } else {
    subject.questions = questions_on_all(terms, document);
    for (const FoundConstant& own : own_constants(terms, document)) roots.push_back(own.position);
  }
  for (const Question& question : subject.questions) {
    if (question.constant) roots.push_back(question.constant->position);
  }

  const std::vector<std::size_t> kept =
      DependencyIndex(terms, document.declarations).with_whole_quotient(roots);
  if (!inquiry.is_by_name()) subject.dropped_imports = document.declarations.size() - kept.size();
  document.keep(kept);
  subject.document = std::move(document);
  subject.is_of_modules = !kept.empty() && !subject.module_at(0).empty();
  subject.is_leans = from_toolchain(terms, subject.document, toolchain);
  for (std::size_t position = 0; position < kept.size(); ++position) {
    if (inquiry.fresh || !subject.is_leans[position]) subject.document.trusted[position] = false;
  }
  for (Question& question : subject.questions) {
    if (!question.constant) continue;
    std::size_t& position = question.constant->position;
    position = static_cast<std::size_t>(std::ranges::lower_bound(kept, position) - kept.begin());
    subject.document.trusted[position] = false;
  }
  return subject;
}

}  // namespace leantwin::fuzz
