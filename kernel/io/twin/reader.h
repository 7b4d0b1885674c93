// Reads the `.twin` text format, which docs/twin-format.md defines.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "kernel/io/options.h"
#include "kernel/term/source.h"
#include "kernel/term/store.h"

namespace leantwin::io {

// Opens a file that is imported: `.twin` as UTF-8 text, any other format as its declarations.
// Throws InputError.
using Imported = std::variant<std::string, std::unique_ptr<DeclarationSource>>;
using ImportOpener = std::function<Imported(const std::string& path)>;

// The declarations of the imports, then those of `text`, which is UTF-8 and is validated here.
// Imports are looked for beside `file_name`. Without `open`, only `Prelude` can be imported.
std::unique_ptr<DeclarationSource> read_twin(TermStore& terms, std::string text,
                                             std::string file_name, ImportOpener open = {},
                                             const InputLimits& limits = {});

// All that `read_twin` gives, at once. Throws InputError.
std::vector<Declaration> parse_twin(TermStore& terms, std::string_view text);

// One term, such as "fun (n : Nat) => Nat.succ n". Throws InputError.
Expr parse_twin_term(TermStore& terms, std::string_view text);

}  // namespace leantwin::io
