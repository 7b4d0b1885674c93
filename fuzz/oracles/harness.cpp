#include "fuzz/oracles/harness.h"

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

void add_increase(std::vector<Counter>& sum, std::vector<Counter>& before,
                  std::vector<Counter> now) {
  sum.resize(now.size());
  for (std::size_t index = 0; index < now.size(); ++index) {
    sum[index] = {now[index].name, sum[index].count + now[index].count - before.at(index).count};
  }
  before = std::move(now);
}

}  // namespace

Harness::Checkers::Checkers(TermStore& terms, const Settings& settings,
                            std::span<const Declaration> base)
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
  counted = {comparer.spec().counters(), comparer.kernel().counters()};
}

Harness::Harness(Settings settings) : settings_(std::move(settings)), cases_(terms_, settings_) {
  checkers_.emplace_back(terms_, settings_, cases_.declarations(BaseId::empty));
}

void Harness::load_bases() {
  while (checkers_.size() < cases_.base_count()) {
    checkers_.emplace_back(terms_, settings_, cases_.declarations(BaseId{checkers_.size()}));
  }
}

TestResult Harness::examine(const TestCase& test, Packing packing) {
  pulse();
  const Scratch scratch(terms_);
  Checkers& own = checkers(test.base);
  if (!own.exporter) return judge_own_kernel(terms_, own.comparer, test);
  return judge_other_kernel(settings_, own.comparer.spec(), *own.exporter, test, packing);
}

std::vector<Declaration> Harness::export_of(const TestCase& test) {
  std::optional<Exporter>& exporter = checkers(test.base).exporter;
  if (exporter) return exporter->standalone(test.content.declarations);
  return Exporter(terms_, cases_.declarations(test.base)).standalone(test.content.declarations);
}

Response Harness::send(const TestCase& test) {
  pulse();
  Exporter& exporter = checkers(test.base).exporter.value();
  return settings_.against->check({exporter.completed(test.content.declarations), &exporter});
}

RuleCounts Harness::take_rule_counts() {
  RuleCounts sum;
  for (Checkers& own : checkers_) {
    add_increase(sum.spec, own.counted.spec, own.comparer.spec().counters());
    if (settings_.against) continue;
    add_increase(sum.kernel, own.counted.kernel, own.comparer.kernel().counters());
  }
  return sum;
}

}  // namespace leantwin::fuzz
