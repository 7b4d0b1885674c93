#include "kernel/io/olean/module_graph.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "kernel/io/paths.h"
#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/print.h"
#include "kernel/term/stack.h"

namespace leantwin::io::olean {

void ModuleSet::insert(ModuleId module) {
  const auto place = static_cast<std::size_t>(module);
  words_.resize(std::max(words_.size(), place / kBits + 1));
  words_[place / kBits] |= std::uint64_t{1} << place % kBits;
}

void ModuleSet::merge(const ModuleSet& other) {
  words_.resize(std::max(words_.size(), other.words_.size()));
  for (std::size_t at = 0; at < other.words_.size(); ++at) words_[at] |= other.words_[at];
}

bool ModuleSet::contains(ModuleId module) const {
  const auto place = static_cast<std::size_t>(module);
  return place / kBits < words_.size() && (words_[place / kBits] >> place % kBits & 1U) != 0;
}

void ModuleGraph::request(const std::string& path, std::optional<PartFile> file) {
  const ModuleId module = add({path, std::move(file)});
  modules_[static_cast<std::size_t>(module)].is_requested = true;
}

std::vector<ModuleId> ModuleGraph::all() const {
  std::vector<ModuleId> result;
  for (std::uint32_t at = 0; at < modules_.size(); ++at) result.push_back(ModuleId{at});
  return result;
}

Name ModuleGraph::name(ModuleId module) const {
  const Name known = at(module).imported_as;
  return known.is_anonymous() ? search_.name_of(terms_, path(module)) : known;
}

// Outside the module system, the modifiers of all imports, however indirect, are ignored.
std::optional<Part> ModuleGraph::part_seen(ModuleId user, ModuleId used) const {
  const Module& root = at(user);
  if ((root.is_in_module_system ? root.opened : root.reached).contains(used)) return Part::whole;
  return root.seen.contains(used) ? std::optional(Part::exported) : std::nullopt;
}

std::unique_ptr<ModuleData> ModuleGraph::open(ModuleId module) const {
  Image image = public_part(at(module));
  if (ModuleData::is_in_module_system(image)) {
    const std::string server = path(module) + ".server";
    const std::string whole = path(module) + ".private";
    if (kind_of_path(whole) != PathKind::regular) {
      fail_at(
          path(module), InputError::Kind::unsupported,
          fmt::format("this module keeps its proofs in {}, which is missing", printable(whole)));
    }
    if (kind_of_path(server) == PathKind::regular) {
      image.add_part(read_part(server, options_.limits));
    } else {
      image.note_missing_part(server);
    }
    image.add_part(read_part(whole, options_.limits));
  }
  auto data = std::make_unique<ModuleData>(std::move(image), terms_, options_.limits);
  if (data->imports(Part::exported) != data->imports(Part::whole)) {
    fail_at(path(module), InputError::Kind::malformed,
            "its public and private parts have different imports");
  }
  return data;
}

void ModuleGraph::refuse_constants_in_code(ModuleId module) const {
  Image image;
  std::string last;
  for (const char* extension : {".ir.sig", ".ir"}) {
    const std::string file = std::filesystem::path(path(module)).replace_extension(extension);
    if (kind_of_path(file) != PathKind::regular) continue;
    image.add_part(read_part(file, options_.limits));
    last = file;
  }
  if (last.empty()) return;
  ModuleData code(std::move(image), terms_, options_.limits);
  for (const Constant& constant : code.constants(Part::whole)) {
    fail_at(last, InputError::Kind::malformed,
            fmt::format("it declares {}, but should hold only code", to_string(constant.name)));
  }
}

Image ModuleGraph::public_part(const Module& module) const {
  Image image;
  image.add_part(module.file ? *module.file : read_part(module.path, options_.limits));
  return image;
}

ModuleId ModuleGraph::add(Module module) {
  const auto [entry, is_new] = by_file_.try_emplace(file_identity(module.path));
  std::optional<ModuleId>& id = entry->second;
  if (id) return *id;
  if (!is_new) fail_at(module.path, InputError::Kind::malformed, "its imports form a cycle");

  const std::vector<Import> imports = [&] {
    ModuleData data(public_part(module), terms_, options_.limits);
    module.is_in_module_system = data.has_two_parts();
    return data.imports(Part::exported);
  }();
  for (const Import& import : imports) {
    const Module& used = at(deep([&] { return imported(module, import.module); }));
    module.reached.merge(used.reached);
    if (import.is_public) module.passed_on.merge(used.passed_on);
    if (import.is_all) module.opened.merge(used.opened);
    module.seen.merge(import.is_all ? used.seen : used.passed_on);
  }
  id = static_cast<ModuleId>(modules_.size());
  for (ModuleSet* set : {&module.reached, &module.passed_on, &module.opened, &module.seen}) {
    set->insert(*id);
  }
  modules_.push_back(std::move(module));
  return *id;
}

ModuleId ModuleGraph::imported(const Module& user, Name name) {
  if (const auto found = by_name_.find(name); found != by_name_.end()) return found->second;
  const std::optional<std::string> file = search_.find(name);
  if (!file) {
    fail_at(user.path, InputError::Kind::unreadable,
            fmt::format("its import {} is missing ({})", to_string(name), search_.describe()));
  }
  const ModuleId module = add({*file});
  modules_[static_cast<std::size_t>(module)].imported_as = name;
  return by_name_[name] = module;
}

}  // namespace leantwin::io::olean
