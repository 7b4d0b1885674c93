#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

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
};

}  // namespace leantwin
