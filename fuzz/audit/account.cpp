#include "fuzz/audit/account.h"

#include <algorithm>

#include "fuzz/audit/declarations.h"
#include "fuzz/support/encoding.h"
#include "kernel/term/dependencies.h"

namespace leantwin::fuzz {

void fields(SpecRecord& item, auto& field) {
  field("entered", item.has_entered), field("uses", item.uses);
  field("assumptions", item.assumptions), field("standard", item.is_standard_axiom);
  field("absurdity", item.absurdity), field("absurd", item.absurd_constant);
  field("unusual", item.unusual);
}

RecordTaker::RecordTaker(TermStore& terms, const Document& document)
    : terms_(terms),
      document_(document),
      index_(terms, document.declarations),
      trusted_names_(terms, document) {}

std::string RecordTaker::take(translate::SpecChecker& spec, std::size_t position) const {
  const Declaration& declaration = document_.declarations[position];
  SpecRecord record;
  if (const std::optional<translate::Entry> entry = spec.entry(declaration)) {
    record.has_entered = true;
    record.uses = declaring(entry->uses, position);
    for (const translate::Assumption& own : entry->own) record.assumptions.push_back(own.kind);
  }
  record.is_standard_axiom =
      has_kind(declaration, DefinitionKind::axiom) && spec.is_standard_axiom(name_of(declaration));
  if (document_.trusted[position]) return encode(record);

  record.unusual = trusted_names_.unusual_at(spec, position);
  const std::vector<FoundConstant> constants = constants_at(terms_, document_, position);
  for (std::size_t i = 0; i < constants.size() && !record.absurdity; ++i) {
    const Signature signature = signature_of(declaration, constants[i].name);
    if (signature.type) record.absurdity = spec.absurdity(signature);
    record.absurd_constant = i;
  }
  return encode(record);
}

SpecRecord RecordTaker::read(const std::string& text, std::size_t position) const {
  SpecRecord record = text.empty() ? SpecRecord{} : decode<SpecRecord>(text);
  if (!record.has_entered) {
    record.uses = declaring(dependencies(terms_, document_.declarations[position]), position);
  }
  return record;
}

std::vector<std::size_t> RecordTaker::declaring(std::span<const Name> names,
                                                std::size_t before) const {
  std::vector<std::size_t> positions;
  for (const Name name : names) {
    const std::span<const std::size_t> places = index_.declaring(name);
    if (!places.empty() && places.front() < before) positions.push_back(places.front());
  }
  return positions;
}

void Grounds::add(std::span<const std::size_t> uses, bool is_notable, bool is_trusted) {
  const std::size_t position = ways_.size();
  std::vector<Way> ways;
  for (const std::size_t used : uses) {
    for (const Way& way : ways_[used]) ways.push_back({way.notable, way.length + 1, used});
    is_trusted = is_trusted || on_trust_[used];
  }
  if (is_notable) ways.push_back({position, 0, position});
  std::ranges::sort(ways);
  ways_.emplace_back(ways.begin(), std::ranges::unique(ways, {}, &Way::notable).begin());
  on_trust_.push_back(is_trusted);
}

std::vector<std::size_t> Grounds::notable_for(std::size_t position) const {
  std::vector<std::size_t> notable;
  for (const Way& way : ways_[position]) notable.push_back(way.notable);
  return notable;
}

std::vector<std::size_t> Grounds::path(std::size_t position, std::size_t notable) const {
  std::vector<std::size_t> path{position};
  while (path.back() != notable) {
    path.push_back(std::ranges::lower_bound(ways_[path.back()], notable, {}, &Way::notable)->next);
  }
  return path;
}

}  // namespace leantwin::fuzz
