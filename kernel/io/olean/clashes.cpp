#include "kernel/io/olean/clashes.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "kernel/io/stream/byte_stream.h"
#include "kernel/term/print.h"
#include "kernel/term/traverse.h"

namespace leantwin::io::olean {
namespace {

// All that Lean's rule reads of a constant, as one part of its module shows it.
struct Face {
  ModuleId module;
  ConstantKind kind;
  bool is_safe;
  Signature signature;
  std::vector<Name> all;  // of a theorem
};

// By Part. The exported part may lack the constant.
using Faces = std::array<std::optional<Face>, 2>;

class ClashSearch {
 public:
  ClashSearch(const ModuleGraph& graph, const NameIndex& index) : graph_(graph), index_(index) {}

  std::vector<Clash> run() && {
    const std::vector<ModuleId> modules = graph_.all();
    std::vector<Name> repeated;
    for (const ModuleId module : modules) {
      const auto is_repeated = [&](Name name) { return index_.is_repeated(name); };
      if (std::ranges::any_of(index_.names_in(module), is_repeated)) read(module, is_repeated);
      std::ranges::copy_if(index_.names_in(module), std::back_inserter(repeated), [&](Name name) {
        return is_repeated(name) && index_.modules_listing(name).front() == module;
      });
    }
    for (const Name name : repeated) search(name, modules);
    return std::move(clashes_);
  }

 private:
  void read(ModuleId module, const std::function<bool(Name)>& wanted) {
    const std::unique_ptr<ModuleData> data = graph_.open(module);
    ConstantReader& reader = data->reader();
    for (const Part part : {Part::exported, Part::whole}) {
      for (const Constant& constant : data->constants(part, wanted)) {
        faces_[{constant.name.id(), module}][static_cast<std::size_t>(part)] =
            Face{module, constant.kind, is_safe(constant), reader.exact_signature(constant),
                 reader.theorems_with(constant)};
      }
    }
  }

  // Null if `user` does not load it.
  const Face* face_for(ModuleId user, ModuleId module, Name name) {
    const std::optional<Part> part = graph_.part_seen(user, module);
    if (!part) return nullptr;
    if (!faces_.contains({name.id(), module})) read(module, [&](Name it) { return it == name; });
    const std::optional<Face>& face = faces_[{name.id(), module}][static_cast<std::size_t>(*part)];
    return face ? &*face : nullptr;
  }

  void search(Name name, std::span<const ModuleId> users) {
    const std::span<const ModuleId> modules = index_.modules_listing(name);
    std::set<std::vector<const Face*>> tried;
    std::vector<const Face*> loaded;
    for (const ModuleId user : users.subspan(static_cast<std::size_t>(modules[1]))) {
      loaded.clear();
      for (const ModuleId module : modules) {
        if (const Face* face = face_for(user, module, name)) loaded.push_back(face);
      }
      if (loaded.size() > 1 && tried.insert(loaded).second) merge(user, name, loaded);
    }
  }

  void merge(ModuleId user, Name name, const std::vector<const Face*>& loaded) {
    const auto theorem = std::ranges::find(loaded, ConstantKind::theorem, &Face::kind);
    const Face& kept = **(theorem == loaded.end() ? loaded.begin() : theorem);
    for (const Face* other : loaded) {
      if (other == &kept || (subsumes(user, kept, *other) && !hides_axiom(kept, *other))) continue;
      const auto [earlier, later] = std::minmax(kept.module, other->module);
      clashes_.push_back({name, earlier, later});
    }
  }

  bool subsumes(ModuleId user, const Face& kept, const Face& other) {
    if (kept.signature.level_params != other.signature.level_params ||
        !syntactically_equal(kept.signature.type, other.signature.type)) {
      return false;
    }
    if (kept.kind == ConstantKind::theorem) {
      if (other.kind == ConstantKind::theorem) return kept.all == other.all;
      return other.kind == ConstantKind::axiom && other.is_safe &&
             kept.all == std::vector{kept.signature.name};
    }
    return kept.kind == ConstantKind::axiom && other.kind == ConstantKind::axiom &&
           kept.is_safe == other.is_safe && is_plainly_proposition(user, kept.signature.type);
  }

  // A theorem that could use the axiom that it replaces would be its own proof once imported. No
  // run of Lean writes such a module, and its replay refuses one.
  bool hides_axiom(const Face& kept, const Face& other) {
    const Name name = kept.signature.name;
    const Face* whole = face_for(other.module, other.module, name);
    return kept.kind == ConstantKind::theorem && whole != nullptr &&
           whole->kind == ConstantKind::axiom &&
           face_for(kept.module, other.module, name) != nullptr;
  }

  // It ends in a constant whose own type, with as many binders as it has arguments, ends in Prop.
  bool is_plainly_proposition(ModuleId user, Expr type) {
    while (type.is(ExprKind::pi)) type = type.body();
    const auto [head, arguments] = spine_of(type);
    if (!head.is(ExprKind::constant)) return false;
    for (const ModuleId module : index_.modules_listing(head.name())) {
      const Face* predicate = face_for(user, module, head.name());
      if (predicate == nullptr) continue;
      Expr sort = predicate->signature.type;
      std::size_t binders = 0;
      for (; sort.is(ExprKind::pi); sort = sort.body()) ++binders;
      return binders == arguments.size() && sort.is(ExprKind::sort) && sort.level() == Level();
    }
    return false;
  }

  const ModuleGraph& graph_;
  const NameIndex& index_;
  std::map<std::pair<NameId, ModuleId>, Faces> faces_;
  std::vector<Clash> clashes_;
};

}  // namespace

std::vector<Clash> find_clashes(const ModuleGraph& graph, const NameIndex& index) {
  return ClashSearch(graph, index).run();
}

void refuse(const ModuleGraph& graph, const Clash& clash) {
  fail_at(graph.path(clash.later), InputError::Kind::malformed,
          fmt::format("it declares {}, and so does {}; Lean cannot import both",
                      to_string(clash.name), printable(graph.path(clash.earlier))));
}

}  // namespace leantwin::io::olean
