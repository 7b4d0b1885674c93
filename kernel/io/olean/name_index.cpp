#include "kernel/io/olean/name_index.h"

namespace leantwin::io::olean {

NameIndex::NameIndex(const ModuleGraph& graph) {
  for (const ModuleId module : graph.all()) {
    names_.push_back(graph.open(module)->names(Part::whole));
    for (const Name name : names_.back()) add(module, name);
  }
}

void NameIndex::add(ModuleId module, Name name) {
  const auto place = static_cast<std::size_t>(name.id());
  if (place >= only_.size()) only_.resize(2 * place + 1, kNone);
  ModuleId& only = only_[place];
  if (only == kNone || only == module) {
    only = module;
    return;
  }
  std::vector<ModuleId>& modules = several_[name];
  if (only != kSeveral) modules.push_back(only);
  if (modules.back() != module) modules.push_back(module);
  only = kSeveral;
}

std::span<const ModuleId> NameIndex::modules_listing(Name name) const {
  const auto place = static_cast<std::size_t>(name.id());
  if (place >= only_.size() || only_[place] == kNone) return {};
  if (only_[place] == kSeveral) return several_.at(name);
  return {&only_[place], 1};
}

}  // namespace leantwin::io::olean
