#pragma once

#include <functional>
#include <vector>

#include "kernel/io/olean/image.h"
#include "kernel/io/options.h"
#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::io::olean {

// Whether the constants are whole only in the module's private part. This and `imports_of` read
// the image's last part.
bool has_private_part(const Image& image);

std::vector<Name> imports_of(Image& image, TermStore& terms);

struct SortedDeclaration {
  Declaration declaration;
  std::vector<Name> dependencies;
};

// The declarations with a constant that is `wanted`, and all that they need from this module, each
// after what it needs. A cycle is cut somewhere, and a checker then finds an unknown constant.
std::vector<SortedDeclaration> declarations_of(Image& image, TermStore& terms,
                                               const InputLimits& limits,
                                               const std::function<bool(Name)>& wanted);

}  // namespace leantwin::io::olean
