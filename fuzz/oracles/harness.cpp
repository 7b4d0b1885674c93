#include "fuzz/oracles/harness.h"

#include "fuzz/oracles/cost.h"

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
  if (settings.against) exporter.emplace(terms, base, settings.checkers.kernel);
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

TestResult Harness::examine(const TestCase& test, const Examination& how) {
  pulse();
  const Scratch scratch(terms_);
  Checkers& own = checkers(test.base);
  const auto context = [&] {
    return TargetContext{terms_, settings_, cases_, hangs_, own.comparer.spec(), *own.exporter};
  };
  const auto judge_cost = [&] {
    return own.exporter ? judge_other_cost(context(), own.comparer.kernel(), test)
                        : judge_own_cost(own.comparer, test);
  };
  if (test.is_grown && !test.content.declarations.empty()) {
    if (std::optional<TestResult> result = judge_cost()) return *std::move(result);
  }
  TestResult result = own.exporter ? judge_other_kernel(context(), test, how)
                                   : judge_own_kernel(terms_, own.comparer, test);
  if (settings_.cost == Cost::compare && !result.violation && result.work >= kLeastCostlyWork) {
    result.violation = judge_cost().value_or(TestResult{}).violation;
  }
  return result;
}

std::vector<Declaration> Harness::export_of(const TestCase& test) {
  std::optional<Exporter>& exporter = checkers(test.base).exporter;
  if (exporter) return exporter->standalone(test.content.declarations);
  return Exporter(terms_, cases_.declarations(test.base)).standalone(test.content.declarations);
}

Response Harness::send(const TestCase& test, std::size_t cases) {
  constexpr std::size_t kCasesOfOneRequest = 64;  // most of a small request's time is its start
  const auto requests = static_cast<int>(1 + cases / kCasesOfOneRequest);
  return ask(*settings_.against, checkers(test.base).exporter.value(), test.content.declarations,
             std::min(requests * settings_.suspect_time, settings_.timeout));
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
