#include "kernel/io/olean/prefix_tree.h"

#include <fmt/core.h>

#include <cstring>
#include <unordered_map>
#include <unordered_set>

#include "kernel/io/olean/lean_hash.h"
#include "kernel/term/stack.h"

namespace leantwin::io::olean {
namespace {

// A node holds its key, then a constant unless it is inner, then children unless it is a leaf.
enum class NodeTag : std::uint8_t { leaf, inner, both };

std::uint64_t name_hash(std::uint64_t of_prefix, Name name) {
  return mixed_hash(of_prefix, name.is_string() ? string_hash(name.text()) : name.number());
}

class TreeWalk {
 public:
  TreeWalk(Image& image, TermReader& reader) : image_(image), reader_(reader) {}

  void run(Ref tree, std::span<const Name> names, std::span<const Ref> constants) {
    for (std::size_t at = 0; at < names.size(); ++at) unfound_[names[at]] = constants[at];
    // The field is an option in some builds of Lean, and `some` is a node of no other form.
    if (!is_scalar(tree) && node_at(tree).size() == 1) tree = node_at(tree)[0];
    if (!is_scalar(tree)) {
      const Object root = node_at(tree);
      if (!reader_.name(root[0]).is_anonymous()) root.fail("is the root, but has a name");
      visit(root, Name(), kAnonymousHash);
    }
    for (const Name name : names) {
      if (!unfound_.contains(name)) continue;
      image_.fail(tree, fmt::format("the prefix tree lacks {}, which is listed", to_string(name)));
    }
  }

 private:
  [[nodiscard]] Object node_at(Ref ref) const {
    return image_.object(ref, "a node of the prefix tree");
  }

  void visit(const Object& node, Name key, std::uint64_t hash) {
    const auto tag = static_cast<NodeTag>(node.tag());
    if (tag > NodeTag::both) node.fail("has an unknown tag");
    node.expect(tag == NodeTag::both ? 3 : 2);
    if (tag != NodeTag::inner) match(node, key);
    if (tag == NodeTag::leaf) return;

    // Lean searches the children by the hashes that their names carry.
    std::uint64_t previous = 0;
    for (const Ref ref : image_.array(node[node.size() - 1])) {
      const Object child = node_at(ref);
      const Name name = reader_.name(child[0]);
      if (name.is_anonymous() || name.prefix() != key || !keys_.insert(name).second) {
        child.fail(fmt::format("for {} is repeated, or out of place", to_string(name)));
      }
      const std::uint64_t wanted = name_hash(hash, name);
      const std::string_view stated = image_.object(child[0], "a name").unboxed();
      if (stated.size() < sizeof wanted ||
          std::memcmp(stated.data(), &wanted, sizeof wanted) != 0 || wanted < previous) {
        child.fail(fmt::format("for {} has a wrong hash, or is out of order", to_string(name)));
      }
      previous = wanted;
      deep([&] { visit(child, name, wanted); });
    }
  }

  // Lean writes equal objects once, so the tree and the list hold the very same one.
  void match(const Object& node, Name key) {
    const auto listed = unfound_.find(key);
    if (listed == unfound_.end())
      node.fail(fmt::format("holds {}, which is not listed", to_string(key)));
    if (listed->second != node[1]) {
      node.fail(fmt::format("holds another {} than the one that is listed", to_string(key)));
    }
    unfound_.erase(listed);
  }

  Image& image_;
  TermReader& reader_;
  std::unordered_map<Name, Ref> unfound_;
  std::unordered_set<Name> keys_;
};

}  // namespace

void check_prefix_tree(Image& image, TermReader& reader, Ref tree, std::span<const Name> names,
                       std::span<const Ref> constants) {
  TreeWalk(image, reader).run(tree, names, constants);
}

}  // namespace leantwin::io::olean
