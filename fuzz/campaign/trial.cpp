#include "fuzz/campaign/trial.h"

#include <algorithm>
#include <array>

#include "kernel/io/input.h"
#include "kernel/io/twin/prelude.h"

namespace leantwin::fuzz {
namespace {

constexpr std::size_t kClaimsOneIn = 8;

// Half the cases run once. Scheduling checks the base again, so it is rare, and not for libraries.
Rerun choose_rerun(Entropy& entropy, bool base_is_small) {
  if (entropy.one_in(2)) return Rerun::none;
  if (base_is_small && entropy.one_in(64)) return Rerun::scheduled;
  if (entropy.one_in(3)) {
    return entropy.pick({Rerun::completed, Rerun::queried, Rerun::explained, Rerun::unsafe_checked,
                         Rerun::starved, Rerun::spec_starved});
  }
  return entropy.pick(
      {Rerun::caches_off, Rerun::colliding_hashes, Rerun::eager_collection, Rerun::rewritten});
}

}  // namespace

std::string_view to_string(Rerun rerun) {
  constexpr std::array<std::string_view, 12> kNames{
      "none",    "caches-off", "colliding-hashes", "eager-collection", "rewritten",    "completed",
      "queried", "explained",  "unsafe-checked",   "starved",          "spec-starved", "scheduled"};
  return kNames.at(static_cast<std::size_t>(rerun));
}

std::vector<Declaration> rewritten(TermStore& terms, const Trial& trial) {
  Entropy entropy(trial.rerun_seed);
  return rewritten(terms, trial.content.declarations, trial.rewrite, entropy);
}

TrialMaker::TrialMaker(TermStore& terms, const Settings& settings)
    : settings_(settings), bases_(1) {
  for (const std::string& file : settings.files) {
    bases_.push_back(io::read_all(*io::open_input(terms, file, settings.read)));
    if (bases_.back().empty()) {
      throw InputError(InputError::Kind::malformed, file + ": it has no declaration to mutate");
    }
    mutators_.emplace_back(terms, bases_.back());
  }
  if (settings.files.empty()) {
    generator_.emplace(terms, bases_.emplace_back(io::prelude(terms)), settings.generator);
  }
}

Trial TrialMaker::make(const Seeds& seeds) {
  if (seeds.empty()) return {.content = {.base = Base::empty, .declarations = bases_.back()}};
  Trial trial = make_one(seeds.front());
  for (const std::uint64_t seed : std::span(seeds).subspan(1)) {
    std::vector<Declaration> more = make_one(seed).content.declarations;
    trial.content.declarations.insert(trial.content.declarations.end(),
                                      std::move_iterator(more.begin()),
                                      std::move_iterator(more.end()));
    trial.content.validity = Validity::unknown;
  }
  return trial;
}

Trial TrialMaker::make(std::span<const std::uint8_t> bytes) {
  const std::uint64_t seed = Entropy(bytes).word();
  bytes = bytes.subspan(std::min(bytes.size(), sizeof seed));
  return trial_of(generator_.value().generate(bytes), BaseId{1}, seed);
}

Trial TrialMaker::make_one(std::uint64_t seed) {
  if (generator_) return trial_of(generator_->generate(seed), BaseId{1}, seed);
  const std::size_t file = Entropy(seed).word() % mutators_.size();
  return trial_of(mutators_[file].mutate(seed), BaseId{file + 1}, seed);
}

Trial TrialMaker::trial_of(Case content, BaseId base, std::uint64_t seed) const {
  if (content.base == Base::empty) base = BaseId::empty;
  Trial trial{std::move(content), base};
  if (settings_.against) return trial;
  Entropy entropy(~seed);
  trial.claims = entropy.one_in(kClaimsOneIn) ? Claims::verify : settings_.checkers.claims;
  trial.rerun = choose_rerun(entropy, generator_ || base == BaseId::empty);
  if (trial.rerun == Rerun::scheduled) trial.prelude = declarations(base);
  trial.rewrite = static_cast<Rewrite>(entropy.between(0, static_cast<std::size_t>(Rewrite::last)));
  trial.rerun_seed = entropy.word();
  return trial;
}

}  // namespace leantwin::fuzz
