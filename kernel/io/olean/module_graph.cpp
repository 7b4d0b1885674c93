#include "kernel/io/olean/module_graph.h"

#include <fmt/core.h>

#include "kernel/io/olean/module_data.h"
#include "kernel/io/paths.h"
#include "kernel/io/stream/byte_file.h"
#include "kernel/io/stream/unpack.h"
#include "kernel/term/print.h"
#include "kernel/term/stack.h"

namespace leantwin::io::olean {

void ModuleGraph::request(const std::string& path, std::optional<std::string> bytes) {
  const ModuleId module = add({path, std::move(bytes)});
  modules_[static_cast<std::size_t>(module)].is_requested = true;
}

bool ModuleGraph::sees(ModuleId user, ModuleId used) const {
  return user == used || (used < user && at(user).seen[static_cast<std::size_t>(used)]);
}

bool ModuleGraph::meet(ModuleId left, ModuleId right) const {
  for (std::size_t user = 0; user < size(); ++user) {
    if (sees(ModuleId{user}, left) && sees(ModuleId{user}, right)) return true;
  }
  return false;
}

Image ModuleGraph::load(ModuleId module) const {
  Image image = public_part(at(module));
  if (!has_private_part(image)) return image;
  const std::string server = path(module) + ".server";
  const std::string whole = path(module) + ".private";
  if (kind_of_path(whole) != PathKind::regular) {
    fail_at(path(module), InputError::Kind::unsupported,
            fmt::format("this module keeps its proofs in {}, which is missing", printable(whole)));
  }
  if (kind_of_path(server) == PathKind::regular) {
    image.add_part(server, read_file(server));
  } else {
    image.note_missing_part(server);
  }
  image.add_part(whole, read_file(whole));
  return image;
}

std::string ModuleGraph::read_file(const std::string& path) const {
  return unpacked(stream_of(ByteFile::open(path)))->read_rest(limits_.text_bytes);
}

Image ModuleGraph::public_part(const Module& module) const {
  Image image;
  image.add_part(module.path, module.bytes ? *module.bytes : read_file(module.path));
  return image;
}

ModuleId ModuleGraph::add(Module module) {
  const auto [entry, is_new] = by_file_.try_emplace(file_identity(module.path));
  std::optional<ModuleId>& id = entry->second;
  if (id) return *id;
  if (!is_new) fail_at(module.path, InputError::Kind::malformed, "its imports form a cycle");

  const std::vector<ModuleId> imports = deep([&] { return add_imports(module); });
  module.seen.resize(size());
  for (const ModuleId import : imports) {
    if (module.seen[static_cast<std::size_t>(import)]) continue;
    for (std::size_t used = 0; used <= static_cast<std::size_t>(import); ++used) {
      if (sees(import, ModuleId{used})) module.seen[used] = true;
    }
  }
  id = ModuleId{size()};
  modules_.push_back(std::move(module));
  return *id;
}

std::vector<ModuleId> ModuleGraph::add_imports(const Module& module) {
  const std::vector<Name> names = [&] {
    Image image = public_part(module);
    return imports_of(image, terms_);
  }();
  std::vector<ModuleId> imports;
  for (const Name name : names) {
    if (!by_name_.contains(name)) {
      const std::optional<std::string> file = search_.find(name);
      if (!file) {
        fail_at(module.path, InputError::Kind::unreadable,
                fmt::format("its import {} is missing ({})", to_string(name), search_.describe()));
      }
      by_name_.emplace(name, add({*file, std::nullopt}));
    }
    imports.push_back(by_name_.at(name));
  }
  return imports;
}

}  // namespace leantwin::io::olean
