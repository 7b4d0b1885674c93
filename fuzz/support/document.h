// A whole input in memory, for the commands that look at it more than once.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "kernel/term/source.h"
#include "kernel/term/store.h"
#include "kernel/term/verdict.h"

namespace leantwin::fuzz {

// A malformed file is rejected, and any other that cannot be read is declined.
Verdict verdict_on(const InputError& error);

struct Document {
  std::vector<Declaration> declarations{};
  std::vector<bool> trusted{};    // for each: whether it is an import, to be assumed
  std::vector<Origin> origins{};  // for each, or empty if no source gave them

  // Appends what is left of `source`. After an InputError it holds what came before.
  void read(DeclarationSource& source);

  void keep(std::span<const std::size_t> positions);
  void keep_needed(TermStore& terms, std::vector<std::size_t> roots);

  // Keeps all that `names` spell, and what they need. Throws as NameSearch does.
  void keep_only(TermStore& terms, std::span<const std::string> names);

  // Keeps what lean4export would write: nothing unsafe or partial. Of modules, it also leaves out
  // the internal names that nothing else needs, unless they were asked for.
  enum class Internal : bool { asked_for, if_needed };
  void keep_exported(TermStore& terms, Internal internal);

  [[nodiscard]] Origin origin(std::size_t position) const {
    return origins.empty() ? Origin{} : origins[position];
  }

  // Drops the imports that nothing else needs, and returns how many they were.
  std::size_t drop_unused_imports(TermStore& terms);

  [[nodiscard]] double share_before(std::size_t position) const {
    return static_cast<double>(position) / static_cast<double>(declarations.size() + 1);
  }
};

class DocumentSource final : public DeclarationSource {
 public:
  explicit DocumentSource(const Document& document) : document_(document) {}

  std::optional<Declaration> next() override;
  [[nodiscard]] std::optional<double> progress() const override {
    return document_.share_before(next_);
  }
  [[nodiscard]] bool last_is_trusted() const override { return document_.trusted[next_ - 1]; }
  [[nodiscard]] Origin last_origin() const override { return document_.origin(next_ - 1); }

 private:
  const Document& document_;
  std::size_t next_ = 0;
};

}  // namespace leantwin::fuzz
