#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "kernel/term/node.h"

namespace leantwin {

// Names of one store are numbered densely, the anonymous name first.
enum class NameId : std::uint32_t {};

namespace detail {
struct NameNode {
  Offset prefix;
  NameId id;
  std::uint64_t number;  // of a numeric component; for a string, its length
  bool is_number;
};
}  // namespace detail

// A hierarchical name. Names are interned, so equal names are identical. The default is anonymous.
class Name : public detail::Handle<detail::NameNode> {
 public:
  using Handle::Handle;

  [[nodiscard]] bool is_anonymous() const { return node_ == nullptr; }
  [[nodiscard]] bool is_number() const { return node_ != nullptr && node_->is_number; }
  [[nodiscard]] bool is_string() const { return node_ != nullptr && !node_->is_number; }
  [[nodiscard]] NameId id() const { return node_ == nullptr ? NameId{} : node_->id; }

  [[nodiscard]] Name prefix() const {
    return Name(detail::follow_optional<detail::NameNode>(node_, node_->prefix));
  }
  [[nodiscard]] std::uint64_t number() const { return node_->number; }
  [[nodiscard]] std::string_view text() const {
    return {detail::trailing<char>(node_), node_->number};
  }

  // Whether this is the name of string components spelled `dotted`, such as "Nat.add".
  [[nodiscard]] bool is(std::string_view dotted) const;
};

// As Lean prints it, with «» around odd components. Control characters are escaped, so the result
// is safe on a terminal.
std::string to_string(Name name);

}  // namespace leantwin

template <>
struct std::hash<leantwin::Name> : leantwin::detail::HandleHash {};
