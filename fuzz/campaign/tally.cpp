#include "fuzz/campaign/tally.h"

#include <algorithm>

namespace leantwin::fuzz {
namespace {

template <class Item>
Item& item_named(std::vector<Item>& items, std::string_view name) {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const Item& item) { return item.name == name; });
  return found != items.end() ? *found : items.emplace_back(Item{std::string(name)});
}

}  // namespace

void Tally::count(std::string_view table, std::string_view row, std::uint64_t times) {
  item_named(item_named(tables, table).rows, row).count += times;
}

std::uint64_t Tally::count_of(std::string_view table, std::string_view row) const {
  std::vector<CountTable> copy = tables;
  return item_named(item_named(copy, table).rows, row).count;
}

Tally& Tally::operator+=(const Tally& other) {
  cases += other.cases;
  valid += other.valid;
  undecided += other.undecided;
  known += other.known;
  nodes += other.nodes;
  for (const CountTable& table : other.tables) {
    for (const Count& row : table.rows) count(table.name, row.name, row.count);
  }
  return *this;
}

}  // namespace leantwin::fuzz
