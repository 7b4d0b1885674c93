#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "kernel/term/declaration.h"

namespace leantwin {

// Input that cannot be read as declarations. `what()` names the file, the place and the cause.
class InputError : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t {
    malformed,    // `check` rejects it
    unsupported,  // `check` declines it: a format that we do not read, or a stated limit
    unreadable,   // a wrong call: the file is missing, or reading it failed
  };
  InputError(Kind kind, const std::string& message) : runtime_error(message), kind_(kind) {}
  [[nodiscard]] Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

// Where a declaration of a compiled module comes from. For other input, `path` is empty.
struct Origin {
  Name module{};
  std::string_view path{};  // of the module's file; it lives in the store, as names do
  Name name{};              // as the module spells it, which two modules may do alike
};

// Declarations in order, read on demand into a TermStore.
class DeclarationSource {
 public:
  virtual ~DeclarationSource() = default;

  // Nothing at the end. Throws InputError.
  virtual std::optional<Declaration> next() = 0;

  // The share of the input that has been read, where its size is known.
  [[nodiscard]] virtual std::optional<double> progress() const { return std::nullopt; }

  // Whether the declaration that `next` returned last is to be assumed and not checked, as the
  // imports of a compiled module are.
  [[nodiscard]] virtual bool last_is_trusted() const { return false; }

  [[nodiscard]] virtual Origin last_origin() const { return {}; }
};

}  // namespace leantwin
