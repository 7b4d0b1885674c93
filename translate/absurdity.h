// Tells the statements that plainly have no proof. It goes by no name, only by the constructors
// that the spec has checked.
#pragma once

#include <optional>
#include <string>

#include "translate/workspace.h"

namespace leantwin::translate {

// Why, for a type that is one of these, behind any definitions:
//  - an inductive type at which no constructor can end, because a field is absurd or because an
//    index is a different value;
//  - a function type that is absurd at some argument that is plain to write, as `∀ p, p` is.
// The reason holds at every value of the level parameters. Throws as the search does.
std::optional<std::string> find_absurdity(const Workspace& workspace, const Signature& statement);

}  // namespace leantwin::translate
