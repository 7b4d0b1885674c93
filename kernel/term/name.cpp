#include "kernel/term/name.h"

#include <algorithm>
#include <vector>

#include "kernel/term/print.h"

namespace leantwin {
namespace {

bool is_plain_component(std::string_view text) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const auto continues = [&](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) ||
           std::string_view("_'!?@").find(c) != std::string_view::npos ||
           static_cast<unsigned char>(c) >= 0x80;
  };
  return !text.empty() && !is_digit(text.front()) &&
         std::all_of(text.begin(), text.end(), continues);
}

}  // namespace

bool Name::is(std::string_view dotted) const {
  for (Name rest = *this; rest.is_string(); rest = rest.prefix()) {
    const std::size_t dot = dotted.rfind('.');
    if (dot == std::string_view::npos) return rest.text() == dotted && rest.prefix().is_anonymous();
    if (rest.text() != dotted.substr(dot + 1)) return false;
    dotted = dotted.substr(0, dot);
  }
  return false;
}

std::string to_string(Name name) {
  if (name.is_anonymous()) return "[anonymous]";
  std::vector<Name> components;
  for (; !name.is_anonymous(); name = name.prefix()) components.push_back(name);
  std::string result;
  for (auto at = components.rbegin(); at != components.rend(); ++at) {
    if (!result.empty()) result += '.';
    if (at->is_number()) {
      result += std::to_string(at->number());
    } else if (is_plain_component(at->text())) {
      result += printable(at->text());
    } else {
      result += "«" + printable(at->text()) + "»";
    }
  }
  return result;
}

}  // namespace leantwin
