#include "kernel/io/olean/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "kernel/io/olean/linker.h"
#include "kernel/io/olean/module_data.h"
#include "kernel/io/olean/module_graph.h"
#include "kernel/io/paths.h"

namespace leantwin::io::olean {
namespace {

class ModuleSource final : public DeclarationSource {
 public:
  ModuleSource(TermStore& terms, ModuleGraph graph, ReadOptions options)
      : terms_(terms),
        graph_(std::move(graph)),
        options_(std::move(options)),
        linker_(terms, graph_),
        loaded_(graph_.size()) {
    for (std::size_t at = 0; at < graph_.size(); ++at) {
      has_trusted_ = has_trusted_ || standing(at) == Standing::trusted;
    }
    if (has_trusted_) load_backwards();
  }

  std::optional<Declaration> next() override {
    for (; module_ < graph_.size(); ++module_, position_ = 0) {
      std::vector<SortedDeclaration>& pending = loaded_[module_];
      if (!has_trusted_ && position_ == 0) pending = load(module_, [](Name) { return true; });
      while (position_ < pending.size()) {
        auto linked =
            linker_.link(ModuleId{module_}, standing(module_), std::move(pending[position_++]));
        if (linked) return linked;
      }
      std::vector<SortedDeclaration>().swap(pending);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<double> progress() const override {
    if (module_ == graph_.size()) return 1;
    const double within = static_cast<double>(position_) /
                          static_cast<double>(std::max<std::size_t>(1, loaded_[module_].size()));
    return (static_cast<double>(module_) + within) / static_cast<double>(graph_.size());
  }

  [[nodiscard]] bool last_is_trusted() const override {
    return module_ < graph_.size() && standing(module_) == Standing::trusted;
  }

 private:
  [[nodiscard]] Standing standing(std::size_t module) const {
    return options_.fresh || graph_.is_requested(ModuleId{module}) ? Standing::checked
                                                                   : Standing::trusted;
  }

  std::vector<SortedDeclaration> load(std::size_t module, const std::function<bool(Name)>& wanted) {
    Image image = graph_.load(ModuleId{module});
    return declarations_of(image, terms_, options_.limits, wanted);
  }

  // Users come first, so that it is known what each import must supply. A name that a user
  // declares counts too: if an import has it, that is a fault.
  void load_backwards() {
    std::unordered_set<Name> needed;
    for (std::size_t module = graph_.size(); module-- > 0;) {
      const bool is_checked = standing(module) == Standing::checked;
      loaded_[module] =
          load(module, [&](Name name) { return is_checked || needed.contains(name); });
      for (const auto& [declaration, used] : loaded_[module]) {
        needed.insert(used.begin(), used.end());
        for (const Name name : declared_names(terms_, declaration)) needed.insert(name);
      }
    }
  }

  TermStore& terms_;
  ModuleGraph graph_;
  ReadOptions options_;
  Linker linker_;
  std::vector<std::vector<SortedDeclaration>> loaded_;
  bool has_trusted_ = false;
  std::size_t module_ = 0;
  std::size_t position_ = 0;
};

// The public part stands for the whole module.
std::string public_path(const std::string& path) {
  const bool is_later_part = path.ends_with(".olean.private") || path.ends_with(".olean.server");
  return is_later_part ? path.substr(0, path.rfind('.')) : path;
}

}  // namespace

std::unique_ptr<DeclarationSource> open_file(TermStore& terms, ByteStream& file,
                                             const ReadOptions& options) {
  SearchPath search(options.search_path);
  search.add_beside(file.path());
  ModuleGraph graph(terms, std::move(search), options.limits);
  if (const std::string path = public_path(file.path()); path != file.path()) {
    graph.request(path);
  } else {
    graph.request(path, file.read_rest(options.limits.text_bytes));
  }
  return std::make_unique<ModuleSource>(terms, std::move(graph), options);
}

bool names_modules(const std::string& input) {
  if (input == "-") return false;
  const PathKind kind = kind_of_path(input);
  return kind == PathKind::folder || (kind == PathKind::missing && input.find('/') == input.npos);
}

std::unique_ptr<DeclarationSource> open_modules(TermStore& terms, const std::string& input,
                                                const ReadOptions& options) {
  // In a project, `Foo` is both a module and the folder of its sources, so the module comes first.
  SearchPath search(options.search_path);
  std::vector<std::string> files = search.find_covered(input);
  const bool is_folder = kind_of_path(input) == PathKind::folder;
  if (files.empty() && is_folder) {
    files = modules_in(input);
    search.add_beside(input + "/.");
  }
  if (files.empty()) {
    fail_at(input, InputError::Kind::unreadable,
            fmt::format("{}, and no module has that name ({})",
                        is_folder ? "this directory has no .olean files" : "no such file",
                        SearchPath(options.search_path).describe()));
  }
  ModuleGraph graph(terms, std::move(search), options.limits);
  for (const std::string& file : files) graph.request(file);
  return std::make_unique<ModuleSource>(terms, std::move(graph), options);
}

}  // namespace leantwin::io::olean
