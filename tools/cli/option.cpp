#include "tools/cli/option.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <span>

namespace leantwin::cli {
namespace {

struct Unit {
  std::string_view suffix;
  std::uint64_t scale;
};

constexpr std::array<Unit, 1> kNoUnits{{{"", 1}}};
constexpr std::array<Unit, 5> kSizeUnits{
    {{"T", 1ULL << 40U}, {"G", 1U << 30U}, {"M", 1U << 20U}, {"K", 1U << 10U}, {"", 1}}};
constexpr std::array<Unit, 6> kTimeUnits{
    {{"d", 86'400'000}, {"h", 3'600'000}, {"m", 60'000}, {"s", 1000}, {"ms", 1}, {"", 1000}}};

enum class Fractions : bool { refused, rounded };

std::optional<std::uint64_t> parse_scaled(std::string text, std::span<const Unit> units,
                                          Fractions fractions) {
  std::erase(text, '_');
  const char* end = text.data() + text.size();
  // A seed needs all 64 bits, which a double does not hold.
  std::uint64_t whole = 0;
  const std::from_chars_result exact = std::from_chars(text.data(), end, whole);
  if (exact.ec == std::errc() && exact.ptr == end && units.back().scale == 1) return whole;

  double value = 0;
  const std::from_chars_result parsed = std::from_chars(text.data(), end, value);
  const auto unit = std::find_if(units.begin(), units.end(), [&](const Unit& candidate) {
    return candidate.suffix == std::string_view(parsed.ptr, end);
  });
  if (parsed.ec != std::errc() || unit == units.end()) return std::nullopt;
  value *= static_cast<double>(unit->scale);
  const bool is_usable = fractions == Fractions::rounded || value == std::floor(value);
  if (!is_usable || !(value >= 0 && value < 0x1p63)) return std::nullopt;
  return static_cast<std::uint64_t>(std::ceil(value));
}

std::string in_largest_unit(std::uint64_t value, std::span<const Unit> units) {
  const auto unit = std::find_if(units.begin(), units.end(), [&](const Unit& candidate) {
    return value % candidate.scale == 0;
  });
  return value == 0 ? "0" : fmt::format("{}{}", value / unit->scale, unit->suffix);
}

std::string with_default(std::string_view help, std::string_view value) {
  return fmt::format("{} (default {})", help, value);
}

template <class Target, class Value>
Option parsed_option(std::string_view names, std::string_view placeholder, std::string help,
                     Target& target, Value (*parse)(std::string_view)) {
  return {names, placeholder, std::move(help), Arity::one,
          [&target, parse](const std::string& value) { target = parse(value); }};
}

std::uint32_t parse_small_number(std::string_view text) {
  const std::uint64_t value = parse_number(text);
  if (value > std::numeric_limits<std::uint32_t>::max()) {
    throw WrongCall(fmt::format("{} is too large", text));
  }
  return static_cast<std::uint32_t>(value);
}

}  // namespace

std::uint64_t parse_number(std::string_view text) {
  if (const auto value = parse_scaled(std::string(text), kNoUnits, Fractions::refused)) {
    return *value;
  }
  throw WrongCall(fmt::format("`{}` is not a whole number, such as 1000 or 4e9", text));
}

std::size_t parse_size(std::string_view text) {
  std::string spelled(text);
  for (char& c : spelled) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  if (spelled.ends_with('B')) spelled.resize(spelled.size() - (spelled.ends_with("IB") ? 2 : 1));
  if (const auto value = parse_scaled(spelled, kSizeUnits, Fractions::rounded)) return *value;
  throw WrongCall(fmt::format("`{}` is not a size, such as 512M or 2G", text));
}

std::chrono::milliseconds parse_duration(std::string_view text) {
  // Clocks count nanoseconds in 64 bits.
  constexpr std::uint64_t kCentury = 36'500 * kTimeUnits.front().scale;
  const auto value = parse_scaled(std::string(text), kTimeUnits, Fractions::rounded);
  if (!value) throw WrongCall(fmt::format("`{}` is not a time, such as 30s or 10m", text));
  return std::chrono::milliseconds(std::min(*value, kCentury));
}

Option flag(std::string_view names, std::string help, bool& target) {
  return {names, {}, std::move(help), Arity::flag, [&](const std::string&) { target = true; }};
}

Option text(std::string_view names, std::string_view placeholder, std::string help,
            std::string& target) {
  return {names, placeholder, std::move(help), Arity::one, [&](const std::string& value) {
            if (value.empty()) throw WrongCall("the value is empty");
            target = value;
          }};
}

Option texts(std::string_view names, std::string_view placeholder, std::string help, Arity arity,
             std::vector<std::string>& target) {
  return {names, placeholder, std::move(help), arity,
          [is_operand = names.empty(), &target](const std::string& value) {
            if (is_operand && value.empty()) throw WrongCall("the value is empty");
            target.push_back(value);
          }};
}

Option choice(std::string_view names, std::string_view words, std::string help,
              std::string& target) {
  return text(names, words, std::move(help), target);
}

Option number(std::string_view names, std::string help, std::uint64_t& target) {
  return parsed_option(names, "N", with_default(help, std::to_string(target)), target,
                       parse_number);
}

Option number(std::string_view names, std::string help, std::uint32_t& target) {
  return parsed_option(names, "N", with_default(help, std::to_string(target)), target,
                       parse_small_number);
}

Option number(std::string_view names, std::string help, std::optional<std::uint64_t>& target) {
  return parsed_option(names, "N", std::move(help), target, parse_number);
}

Option size(std::string_view names, std::string help, std::size_t& target) {
  return parsed_option(names, "SIZE", with_default(help, in_largest_unit(target, kSizeUnits)),
                       target, parse_size);
}

Option size(std::string_view names, std::string help, std::optional<std::size_t>& target) {
  return parsed_option(names, "SIZE", std::move(help), target, parse_size);
}

Option duration(std::string_view names, std::string help, std::chrono::milliseconds& target) {
  const std::string value = in_largest_unit(static_cast<std::uint64_t>(target.count()), kTimeUnits);
  return parsed_option(names, "TIME", with_default(help, value), target, parse_duration);
}

Option duration(std::string_view names, std::string help,
                std::optional<std::chrono::milliseconds>& target) {
  return parsed_option(names, "TIME", std::move(help), target, parse_duration);
}

Option required(Option option) {
  option.required = true;
  return option;
}

Option excluding(std::vector<std::string_view> others, Option option) {
  option.excludes = std::move(others);
  return option;
}

}  // namespace leantwin::cli
