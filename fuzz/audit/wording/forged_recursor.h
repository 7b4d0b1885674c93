#pragma once

#include <string>

#include "kernel/term/declaration.h"
#include "kernel/term/store.h"

namespace leantwin::fuzz {

// What the stated recursors of a block allow that the derived ones do not, as "a proposition
// eliminates into data". It only explains a rejection, and is empty where it sees no gain.
std::string gain_of_forgery(TermStore& terms, const InductiveBlock& stated,
                            const InductiveBlock& derived);

}  // namespace leantwin::fuzz
