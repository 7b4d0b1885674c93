#include "fuzz/campaign/lab.h"

namespace leantwin::fuzz {
namespace {

// A library is too large for the spec to derive first, and its proofs are not what is tested.
void load_library(Comparer& comparer, std::span<const Declaration> library) {
  comparer.kernel().set_options({});
  comparer.spec().set_options({});
  for (const Declaration& declaration : library) {
    if (comparer.kernel().add_decl(declaration).accepted()) {
      comparer.spec().assume(declaration);
    } else {
      comparer.spec().add_decl(declaration);
    }
  }
}

void count_increase(Tally& tally, std::string_view table, std::vector<Counter>& before,
                    std::vector<Counter> now) {
  for (std::size_t index = 0; index < now.size(); ++index) {
    tally.count(table, now[index].name, now[index].count - before.at(index).count);
  }
  before = std::move(now);
}

}  // namespace

Lab::Bench::Bench(TermStore& terms, const Settings& settings, std::span<const Declaration> base)
    : comparer(terms, {settings.checkers.kernel, settings.checkers.spec}) {
  if (settings.files.empty()) {
    for (const Declaration& declaration : base) comparer.add(declaration);
  } else {
    load_library(comparer, base);
    comparer.kernel().set_options(settings.checkers.kernel);
    comparer.spec().set_options(settings.checkers.spec);
  }
  if (settings.against) exporter.emplace(terms, base);
  // Drops the caches, so that the first case meets what every later one does.
  comparer.push();
  comparer.pop();
  spec_counts = comparer.spec().counters();
  kernel_counts = comparer.kernel().counters();
}

Lab::Lab(Settings settings) : settings_(std::move(settings)), trials_(terms_, settings_) {
  for (auto* kernel : {&settings_.against, &settings_.baseline}) {
    if (!*kernel) continue;
    (*kernel)->run = [this, run = (*kernel)->run](std::span<const Declaration> exported) {
      pulse();
      return run(exported);
    };
  }
  benches_.emplace_back(terms_, settings_, trials_.declarations(BaseId::empty));
}

void Lab::load_bases() {
  while (benches_.size() < trials_.base_count()) {
    benches_.emplace_back(terms_, settings_, trials_.declarations(BaseId{benches_.size()}));
  }
}

Ruling Lab::examine(const Trial& trial, Packing packing) {
  pulse();
  const Scratch scratch(terms_);
  Bench& own = bench(trial.base);
  if (!own.exporter) return judge_own_kernel(terms_, own.comparer, trial);
  return judge_other_kernel(settings_, own.comparer.spec(), *own.exporter, trial, packing);
}

std::vector<Declaration> Lab::export_of(const Trial& trial) {
  std::optional<Exporter>& exporter = bench(trial.base).exporter;
  if (exporter) return exporter->standalone(trial.content.declarations);
  return Exporter(terms_, trials_.declarations(trial.base)).standalone(trial.content.declarations);
}

void Lab::count_rules(Tally& tally) {
  for (Bench& own : benches_) {
    count_increase(tally, kRuleTable, own.spec_counts, own.comparer.spec().counters());
    if (settings_.against) continue;
    count_increase(tally, kReductionTable, own.kernel_counts, own.comparer.kernel().counters());
  }
}

void Lab::forget_rule_counts() {
  Tally forgotten;
  count_rules(forgotten);
}

}  // namespace leantwin::fuzz
