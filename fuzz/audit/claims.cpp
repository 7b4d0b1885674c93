#include "fuzz/audit/claims.h"

#include <algorithm>
#include <array>
#include <functional>
#include <set>

#include "fuzz/audit/declarations.h"
#include "kernel/term/dependencies.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kShortStatement = 120;
constexpr std::size_t kLongestStatement = 4000;

// As Compiler names one.
bool is_kept_example(Name name) {
  return name.is_string() && name.text().starts_with("example@");
}

}  // namespace

std::string_view to_string(Result result) {
  constexpr std::array<std::string_view, 9> kNames{"proved",  "undecided",     "unsafe",
                                                   "assumed", "unusual-names", "other-axioms",
                                                   "differs", "missing",       "failed"};
  return kNames.at(static_cast<std::size_t>(result));
}

const Obstacle* AuditedClaim::obstacle(Result cause) const {
  const auto found = std::ranges::find(obstacles, cause, &Obstacle::result);
  return found == obstacles.end() ? nullptr : &*found;
}

std::vector<std::string> AuditedClaim::axiom_names(bool allowed) const {
  std::vector<std::string> names;
  for (const AxiomUse& axiom : axioms) {
    if (axiom.allowed == allowed) names.push_back(axiom.name);
  }
  return names;
}

bool AuditedClaim::is_derived() const {
  return result != Result::unsafe && result != Result::assumed && result != Result::missing &&
         obstacle(Result::failed) == nullptr && obstacle(Result::undecided) == nullptr;
}

bool AuditedClaim::derives_false() const {
  return !absurdity.empty() && is_derived() && axiom_names(false).empty();
}

ClaimMaker::ClaimMaker(TermStore& terms, const Subject& subject, const Inquiry& inquiry)
    : terms_(terms),
      subject_(subject),
      inquiry_(inquiry),
      document_(subject.document),
      declarations_(document_.declarations),
      index_(terms, declarations_) {}

void ClaimMaker::add(const Answer& answer, SpecRecord record) {
  const std::size_t position = records_.size();
  hindrances_.push_back(hindrance_in(answer, record));
  grounds_.add(record.uses, hindrances_.back() || is_axiom(position) || !record.unusual.empty(),
               document_.trusted[position]);
  records_.push_back(std::move(record));
}

// What is wrong with the declaration itself. Only an acceptance that assumes nothing has none, and
// a skip that an earlier declaration accounts for.
std::optional<ClaimMaker::Hindrance> ClaimMaker::hindrance_in(const Answer& answer,
                                                              const SpecRecord& record) const {
  using Kind = translate::Assumption::Kind;
  const Verdict& verdict = answer.verdict;
  const auto is_hindered = [&](std::size_t used) {
    return std::ranges::any_of(grounds_.notable_for(used),
                               [&](std::size_t ground) { return hindrances_[ground].has_value(); });
  };
  if (verdict.reason == Reason::not_safe ||
      (verdict.outcome() == Outcome::skip && std::ranges::any_of(record.uses, is_hindered))) {
    return std::nullopt;
  }
  if (!verdict.accepted()) {
    return Hindrance{verdict.outcome() == Outcome::reject ? Result::failed : Result::undecided,
                     std::string(answer.crashed ? "crash" : to_string(verdict.reason))};
  }
  const auto is_told_apart = [](Kind kind) { return kind == Kind::axiom || kind == Kind::trusted; };
  if (record.has_entered && std::ranges::all_of(record.assumptions, is_told_apart)) {
    return std::nullopt;
  }
  return Hindrance{Result::undecided, "it is only assumed"};
}

std::optional<AuditedClaim> ClaimMaker::answer_to(const Question& question) const {
  if (!question.constant) {
    return AuditedClaim{
        .name = question.name, .result = Result::missing, .difference = question.difference};
  }
  const std::size_t position = question.constant->position;
  AuditedClaim claim = claim_on(*question.constant);
  if (!inquiry_.is_by_name() && claim.result == Result::assumed && axiom_at(position).allowed) {
    return std::nullopt;
  }
  claim.is_auxiliary = question.is_auxiliary;
  claim.difference = question.difference;
  if (!claim.difference.empty()) claim.result = std::max(claim.result, Result::differs);
  if (question.fills_hole && has_kind(declarations_[position], DefinitionKind::definition)) {
    claim.value = readable(std::get<Definition>(declarations_[position]).value);
  }
  return claim;
}

// The last is as a rule the point of the file, and what is derived is the graver news.
std::vector<AuditedClaim> ClaimMaker::false_claims() const {
  std::vector<AuditedClaim> claims;
  for (std::size_t position = records_.size(); position-- > 0;) {
    const SpecRecord& record = records_[position];
    // The toolchain's `sorryAx` is no claim of the input's.
    if (!record.absurdity || (subject_.is_leans[position] && is_axiom(position))) continue;
    claims.push_back(claim_on(constants_at(terms_, document_, position)[record.absurd_constant]));
  }
  std::ranges::stable_partition(claims, &AuditedClaim::is_derived);
  return claims;
}

std::vector<AxiomUse> ClaimMaker::axioms_used() const {
  std::set<std::size_t> used;
  for (std::size_t position = 0; position < records_.size(); ++position) {
    if (document_.trusted[position] || !is_safe(declarations_[position]) || is_axiom(position)) {
      continue;
    }
    for (const std::size_t ground : grounds_.notable_for(position)) used.insert(ground);
  }
  std::vector<AxiomUse> axioms;
  for (const std::size_t position : used) {
    if (is_axiom(position)) axioms.push_back(axiom_at(position));
  }
  return axioms;
}

std::vector<Exhibit> ClaimMaker::unusual_names() const {
  std::vector<Exhibit> names;
  for (const SpecRecord& record : records_) {
    names.insert(names.end(), record.unusual.begin(), record.unusual.end());
  }
  return names;
}

AuditedClaim ClaimMaker::claim_on(const FoundConstant& constant) const {
  const std::size_t position = constant.position;
  const Declaration& declaration = declarations_[position];
  const bool is_first = constant.name == name_of(declaration);
  AuditedClaim claim{.name = to_string(constant.spelled),
                     .module = subject_.module_at(position),
                     .kind = std::string(is_kept_example(constant.spelled) ? "example"
                                         : is_first                        ? kind_of(declaration)
                                                                           : "constant"),
                     .position = position,
                     .rests_on_trust = grounds_.rests_on_trust(position)};
  if (const Signature signature = signature_of(declaration, constant.name); signature.type) {
    describe(claim, signature);
  }
  const SpecRecord& record = records_[position];
  if (record.absurdity &&
      constants_at(terms_, document_, position)[record.absurd_constant].name == constant.name) {
    claim.absurdity = *record.absurdity;
  }
  for (const std::size_t ground : grounds_.notable_for(position)) {
    add_ground(claim, position, ground);
  }
  if (is_axiom(position) && claim.result != Result::failed) claim.result = Result::assumed;
  if (!is_safe(declaration)) claim.result = Result::unsafe;
  return claim;
}

void ClaimMaker::describe(AuditedClaim& claim, const Signature& signature) const {
  claim.statement_in_full = to_string(signature.type, {}, kLongestStatement);
  claim.statement = readable(signature.type);
  if (!subject_.is_of_modules) return;
  for (const Name name : dependencies(terms_, Definition{DefinitionKind::axiom, signature})) {
    const std::span<const std::size_t> places = index_.declaring(name);
    if (places.empty() || subject_.is_leans[places.front()]) continue;
    claim.mentions.push_back(to_string(name) + " (" + subject_.module_at(places.front()) + ")");
  }
  if (claim.mentions.empty()) return;
  const auto is_leans = [&](Name name) { return facts_on(name).is_leans; };
  for (const Name name :
       foreign_instances(signature.type, std::bind_front(&ClaimMaker::facts_on, this))) {
    const Definition statement{DefinitionKind::axiom, {name, {}, facts_on(name).type}};
    if (std::ranges::all_of(dependencies(terms_, statement), is_leans)) {
      claim.overriding_instances.push_back(to_string(name));
    }
  }
}

void ClaimMaker::add_ground(AuditedClaim& claim, std::size_t position, std::size_t ground) const {
  const auto add = [&](Result result, const std::string& name, const std::string& cause) {
    claim.obstacles.push_back({result, name, cause, path_between(position, ground)});
    claim.result = std::max(claim.result, result);
  };
  if (const auto& own = hindrances_[ground]) add(own->result, subject_.name_at(ground), own->cause);
  for (const Exhibit& unusual : records_[ground].unusual) {
    add(Result::unusual_names, unusual.label, unusual.text);
  }
  if (!is_axiom(ground)) return;
  AxiomUse& axiom = claim.axioms.emplace_back(axiom_at(ground));
  if (axiom.allowed) return;
  axiom.path = path_between(position, ground);
  claim.result = std::max(claim.result, Result::other_axioms);
}

AxiomUse ClaimMaker::axiom_at(std::size_t position) const {
  const Signature& axiom = std::get<Definition>(declarations_[position]).signature;
  const bool is_standard = records_[position].is_standard_axiom;
  // A solution must not choose what an allowed name states.
  const bool is_given = !inquiry_.challenge || subject_.is_leans[position] ||
                        std::ranges::count(subject_.axioms_of_challenge, axiom.name) > 0;
  const bool is_honest = Inquiry().allows(axiom.name) ? is_standard : is_given;
  return {subject_.name_at(position), to_string(axiom.type, {}, kShortStatement),
          is_honest && inquiry_.allows(axiom.name), is_standard};
}

std::string ClaimMaker::readable(Expr term) const {
  if (!subject_.is_of_modules) return to_string(term, {}, kLongestStatement);
  return readable_statement(term, std::bind_front(&ClaimMaker::facts_on, this));
}

ConstantFacts ClaimMaker::facts_on(Name name) const {
  const std::span<const std::size_t> places = index_.declaring(name);
  if (places.empty()) return {};
  return {signature_of(declarations_[places.front()], name).type,
          subject_.is_leans[places.front()]};
}

UsePath ClaimMaker::path_between(std::size_t position, std::size_t ground) const {
  UsePath names;
  for (const std::size_t step : grounds_.path(position, ground))
    names.push_back(subject_.name_at(step));
  return names;
}

bool ClaimMaker::is_axiom(std::size_t position) const {
  return has_kind(declarations_[position], DefinitionKind::axiom);
}

}  // namespace leantwin::fuzz
