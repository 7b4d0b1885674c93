#pragma once

#include <memory>

#include "fuzz/support/files.h"

namespace leantwin::fuzz {

// The corpus that the static binary carries, as files. Null in any other build.
std::unique_ptr<TemporaryFolder> unpack_built_in_corpus();

}  // namespace leantwin::fuzz
