// What the parts of the translator share.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "kernel/term/store.h"
#include "kernel/term/verdict.h"
#include "spec/search/theory.h"
#include "translate/origins.h"
#include "translate/symbols.h"

namespace leantwin::translate {

// A declaration is not accepted, for a reason that the translator found or has made more precise.
struct Refusal {
  Reason reason;
  std::string message;
  spec::Failure detail{};  // its kind is not read
};

// Where the translator is. A failure leaves it as it was then.
struct Trail {
  std::vector<std::string> path{};
  std::vector<Expr> subterms{};  // at each step of the path
  std::vector<Name> binders{};   // lets included
  spec::VTypes context{};
  // What the file last called the variable of a binder, and the last variable of a context.
  std::unordered_map<spec::VExpr, Name> binder_names{};
  std::unordered_map<spec::VTypes, Name> variable_names{};
};

class Strings;

struct Workspace {
  const TermStore& store;
  Symbols& symbols;
  spec::Theory& theory;
  const Origins& origins;
  const Strings& strings;
  Trail* trail = nullptr;  // null unless failures are to be explained
};

}  // namespace leantwin::translate
