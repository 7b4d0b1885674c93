// A stand-in for your kernel, with a deliberate bug: it takes a theorem for a definition, and so
// never asks whether the statement is a proposition.
#include "my_kernel.h"

#include <leantwin/checker.h>
#include <leantwin/leantwin.h>

using namespace leantwin;

int my_check(const char* ndjson, size_t size, const char** message, void* options) {
  static Verdict verdict;
  TermStore terms;
  kernel::Kernel kernel(terms, {.max_steps = 10'000'000});
  const auto input = io::open_bytes(terms, std::string(ndjson, size), "export");
  while (std::optional<Declaration> declaration = input->next()) {
    auto* definition = std::get_if<Definition>(&*declaration);
    if (definition != nullptr && definition->kind == DefinitionKind::theorem &&
        !static_cast<const my_options*>(options)->repaired) {
      definition->kind = DefinitionKind::definition;
    }
    verdict = kernel.add_decl(*declaration);
    *message = verdict.message.c_str();
    if (verdict.outcome() == Outcome::reject) return LEANTWIN_REJECT;
    if (verdict.outcome() == Outcome::decline) return LEANTWIN_DECLINE;
  }
  return LEANTWIN_ACCEPT;
}
