#include "kernel/io/olean/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <unordered_set>

#include "kernel/io/input.h"
#include "kernel/io/olean/last_proofs.h"
#include "kernel/io/olean/linker.h"
#include "kernel/io/paths.h"

namespace leantwin::io::olean {
namespace {

class ModuleSource final : public DeclarationSource {
 public:
  ModuleSource(TermStore& terms, ModuleGraph graph, const ReadOptions& options)
      : terms_(terms),
        graph_(std::move(graph)),
        modules_(graph_.all()),
        index_(graph_),
        clashes_(find_clashes(graph_, index_)),
        linker_(terms, graph_, index_, clashes_, options.last_proof_only),
        loaded_(modules_.size()) {
    for (const Clash& clash : clashes_) {
      if (!graph_.is_checked(clash.later)) refuse(graph_, clash);
    }
    if (std::ranges::any_of(modules_, [&](ModuleId it) { return !graph_.is_checked(it); })) {
      load_backwards(options.also_wanted);
    }
    if (!options.last_proof_only) return;
    while (advance()) {
    }
    linked_ = with_last_proofs(terms, linked_);
  }

  std::optional<Declaration> next() override {
    while (linked_.empty()) {
      if (!advance()) return std::nullopt;
    }
    last_ = std::move(linked_.front());
    linked_.pop_front();
    return std::move(last_.declaration);
  }

  [[nodiscard]] std::optional<double> progress() const override {
    const double left = static_cast<double>(groups_.size() - position_) /
                        static_cast<double>(std::max<std::size_t>(1, groups_.size()));
    return (static_cast<double>(begun_) - left) / static_cast<double>(modules_.size());
  }

  [[nodiscard]] bool last_is_trusted() const override { return last_.is_trusted; }
  [[nodiscard]] Origin last_origin() const override { return last_.origin; }

 private:
  // False at the end.
  bool advance() {
    if (position_ < groups_.size()) {
      link(modules_[begun_ - 1], std::move(groups_[position_++]));
      return true;
    }
    if (begun_ == modules_.size()) return false;
    const ModuleId module = modules_[begun_];
    std::optional<std::vector<Group>>& loaded = loaded_[begun_++];
    groups_ = loaded ? *std::move(loaded) : load_whole(module);
    position_ = 0;
    if (!groups_.empty()) {
      origin_ = {graph_.name(module), terms_.name(Name(), graph_.path(module)).text()};
    }
    return true;
  }

  void link(ModuleId module, Group group) {
    std::vector<Name> names;
    std::ranges::transform(group.declarations, std::back_inserter(names), name_of);
    auto [declarations, is_another_proof] = linker_.link(module, std::move(group));
    for (std::size_t at = 0; at < declarations.size(); ++at) {
      linked_.push_back({std::move(declarations[at]),
                         {origin_.module, origin_.path, names[at]},
                         !graph_.is_checked(module),
                         is_another_proof});
    }
  }

  std::vector<Group> load_whole(ModuleId module) {
    graph_.refuse_constants_in_code(module);
    return sorted_groups(*graph_.open(module), terms_, [](Name) { return true; });
  }

  // Users come first, so that it is known what each import must supply. A name that clashes counts
  // too, so that a checker meets it twice.
  void load_backwards(const std::function<bool(Name)>& also_wanted) {
    std::unordered_set<Name> needed;
    for (const Clash& clash : clashes_) needed.insert(clash.name);
    const auto is_needed = [&](Name name) {
      return needed.contains(name) || (also_wanted && also_wanted(name));
    };
    for (std::size_t at = modules_.size(); at-- > 0;) {
      const ModuleId module = modules_[at];
      std::vector<Group>& groups = loaded_[at].emplace();
      if (graph_.is_checked(module)) {
        groups = load_whole(module);
      } else if (std::ranges::any_of(index_.names_in(module), is_needed)) {
        groups = sorted_groups(*graph_.open(module), terms_, is_needed);
      }
      for (const Group& group : groups) {
        needed.insert(group.dependencies.begin(), group.dependencies.end());
      }
    }
  }

  TermStore& terms_;
  ModuleGraph graph_;
  std::vector<ModuleId> modules_;
  NameIndex index_;
  std::vector<Clash> clashes_;
  Linker linker_;
  std::vector<std::optional<std::vector<Group>>> loaded_;  // by module, ahead of its turn

  std::size_t begun_ = 0;  // modules
  Origin origin_;          // of the latest module
  std::vector<Group> groups_;
  std::size_t position_ = 0;
  std::deque<LinkedDeclaration> linked_;
  LinkedDeclaration last_{};
};

// The public part stands for the whole module.
std::string public_path(const std::string& path) {
  const bool is_later_part = path.ends_with(".olean.private") || path.ends_with(".olean.server");
  return is_later_part ? path.substr(0, path.rfind('.')) : path;
}

// In a project, `Foo` is both a module and the folder of its sources, so the module comes first.
std::vector<std::string> files_of(const std::string& input, SearchPath& search) {
  if (!names_modules(input)) {
    search.add_beside(input);
    return {public_path(input)};
  }
  std::vector<std::string> files = search.find_covered(input);
  if (!files.empty()) return files;
  files = modules_in(input);
  if (files.empty()) {
    fail_at(
        input, InputError::Kind::unreadable,
        fmt::format("{}, and no module has that name ({})",
                    kind_of_path(input) == PathKind::folder ? "this directory has no .olean files"
                                                            : "no such file",
                    search.describe()));
  }
  search.add_beside(input + "/.");
  return files;
}

}  // namespace

std::unique_ptr<DeclarationSource> open_file(TermStore& terms, ByteStream& file,
                                             const ReadOptions& options) {
  SearchPath search(options);
  search.add_beside(file.path());
  ModuleGraph graph(terms, std::move(search), options);
  if (const std::string path = public_path(file.path()); path != file.path()) {
    graph.request(path);
  } else {
    graph.request(path, part_of_bytes(path, file.read_rest(options.limits.text_bytes)));
  }
  return std::make_unique<ModuleSource>(terms, std::move(graph), options);
}

bool names_modules(const std::string& input) {
  if (input == "-") return false;
  const PathKind kind = kind_of_path(input);
  return kind == PathKind::folder || (kind == PathKind::missing && input.find('/') == input.npos);
}

}  // namespace leantwin::io::olean

namespace leantwin::io {

std::unique_ptr<DeclarationSource> open_modules(TermStore& terms,
                                                std::span<const std::string> inputs,
                                                const ReadOptions& options) {
  olean::SearchPath search(options);
  std::vector<std::string> files;
  for (const std::string& input : inputs) {
    std::ranges::move(olean::files_of(input, search), std::back_inserter(files));
  }
  olean::ModuleGraph graph(terms, std::move(search), options);
  for (const std::string& file : files) graph.request(file);
  return std::make_unique<olean::ModuleSource>(terms, std::move(graph), options);
}

}  // namespace leantwin::io
