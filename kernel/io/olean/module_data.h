// The files of one module, opened. Everything here throws InputError.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/io/olean/constant_reader.h"

namespace leantwin::io::olean {

struct Import {
  Name module;
  bool is_all = false;    // `import all`: its private part too
  bool is_public = true;  // whoever imports the importer gets it too
  bool operator==(const Import&) const = default;
};

// Only a file that begins with `module` has two parts that differ.
enum class Part : std::uint8_t { exported, whole };

class ModuleData {
 public:
  // The image's first part is the exported one, and its last is the whole.
  ModuleData(Image image, TermStore& terms, const InputLimits& limits);
  ModuleData(const ModuleData&) = delete;
  ModuleData& operator=(const ModuleData&) = delete;

  static bool is_in_module_system(const Image& image, Part part = Part::exported);

  std::vector<Import> imports(Part part);
  std::vector<Name> names(Part part);

  // All of them, once it is clear that Lean would find just these.
  std::vector<Constant> constants(Part part);
  // Those of the `wanted` names, with no look at the others.
  std::vector<Constant> constants(Part part, const std::function<bool(Name)>& wanted);

  [[nodiscard]] bool has_two_parts() const { return is_in_module_system(image_); }
  [[nodiscard]] const Image& image() const { return image_; }
  ConstantReader& reader() { return constants_; }

 private:
  Image image_;
  TermReader terms_;
  ConstantReader constants_;
};

}  // namespace leantwin::io::olean
