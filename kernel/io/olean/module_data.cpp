#include "kernel/io/olean/module_data.h"

#include "kernel/io/olean/prefix_tree.h"

namespace leantwin::io::olean {
namespace {

// The fields of Lean's `ModuleData`. Only the elaborator and the compiler read the others.
constexpr std::size_t kImportsField = 0;
constexpr std::size_t kNamesField = 1;
constexpr std::size_t kConstantsField = 2;
constexpr std::size_t kTreeField = 5;
constexpr std::size_t kFieldsWithoutTrees = 5;
constexpr std::size_t kFieldsWithTrees = 7;

Object root_of(const Image& image, Part part) {
  const Object root =
      image.object(part == Part::exported ? image.first_root() : image.last_root(), "a module");
  const bool has_trees = image.format() >= 4 || root.size() == kFieldsWithTrees;
  return root.expect(has_trees ? kFieldsWithTrees : kFieldsWithoutTrees);
}

}  // namespace

ModuleData::ModuleData(Image image, TermStore& terms, const InputLimits& limits)
    : image_(std::move(image)), terms_(image_, terms, limits), constants_(image_, terms_) {}

bool ModuleData::is_in_module_system(const Image& image, Part part) {
  const Object root = root_of(image, part);
  return !root.unboxed().empty() && root.flag(0);
}

std::vector<Import> ModuleData::imports(Part part) {
  const bool has_flags = is_in_module_system(image_, part);
  std::vector<Import> result;
  for (const Ref ref : image_.array(root_of(image_, part)[kImportsField])) {
    const Object import = image_.object(ref, "an import");
    result.push_back(
        {terms_.name(import[0]), has_flags && import.flag(0), !has_flags || import.flag(1)});
  }
  return result;
}

std::vector<Name> ModuleData::names(Part part) {
  std::vector<Name> result;
  for (const Ref ref : image_.array(root_of(image_, part)[kNamesField])) {
    result.push_back(terms_.name(ref));
  }
  return result;
}

std::vector<Constant> ModuleData::constants(Part part) {
  std::vector<Constant> result = constants(part, [](Name) { return true; });
  if (const Object root = root_of(image_, part); root.size() == kFieldsWithTrees) {
    check_prefix_tree(image_, terms_, root[kTreeField], names(part),
                      image_.array(root[kConstantsField]));
  }
  return result;
}

std::vector<Constant> ModuleData::constants(Part part, const std::function<bool(Name)>& wanted) {
  const Object root = root_of(image_, part);
  const std::vector<Name> listed = names(part);
  const std::vector<Ref> infos = image_.array(root[kConstantsField]);
  if (listed.size() != infos.size()) root.fail("has constants and names that differ in number");
  std::vector<Constant> result;
  for (std::size_t at = 0; at < infos.size(); ++at) {
    if (wanted(listed[at])) result.push_back(constants_.constant(listed[at], infos[at]));
  }
  return result;
}

}  // namespace leantwin::io::olean
