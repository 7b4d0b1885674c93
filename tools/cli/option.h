// Options and operands, each bound to the variable that it sets.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace leantwin::cli {

class WrongCall : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

enum class Arity : std::uint8_t {
  flag,      // --name
  one,       // --name A
  repeated,  // --name A --name B
  list,      // --name A B, and repeated too
};

// The placeholder also tells completion what to offer: files for FILE, IN and OUT, folders for DIR
// and PREFIX, and the words of "a|b".
struct Option {
  std::string_view names;  // as "-j,--jobs" or "--seed"; empty for an operand
  std::string_view placeholder;
  std::string help;
  Arity arity = Arity::one;
  std::function<void(const std::string&)> set{};  // once for each value; throws WrongCall
  bool required = false;
  std::string_view group{};  // a heading, for options that help lists apart
  // CLI11 enforces these two. They hold long names; one that the command lacks is ignored.
  std::string_view needs{};
  std::vector<std::string_view> excludes{};
};

// An optional that is not given stays empty. The help of a plain number, size or duration shows the
// variable's present value as the default.
Option flag(std::string_view names, std::string help, bool& target);
Option text(std::string_view names, std::string_view placeholder, std::string help,
            std::string& target);
Option texts(std::string_view names, std::string_view placeholder, std::string help, Arity arity,
             std::vector<std::string>& target);
Option choice(std::string_view names, std::string_view words, std::string help,
              std::string& target);
Option number(std::string_view names, std::string help, std::uint64_t& target);
Option number(std::string_view names, std::string help, std::uint32_t& target);
Option number(std::string_view names, std::string help, std::optional<std::uint64_t>& target);
Option size(std::string_view names, std::string help, std::size_t& target);
Option size(std::string_view names, std::string help, std::optional<std::size_t>& target);
Option duration(std::string_view names, std::string help, std::chrono::milliseconds& target);
Option duration(std::string_view names, std::string help,
                std::optional<std::chrono::milliseconds>& target);

Option required(Option option);
Option excluding(std::vector<std::string_view> others, Option option);

// These throw WrongCall.
std::uint64_t parse_number(std::string_view text);                // 1000, 1_000, 4e9
std::size_t parse_size(std::string_view text);                    // 512M, 2GiB, 4096
std::chrono::milliseconds parse_duration(std::string_view text);  // 60, 1.5s, 200ms, 10m, 2h

}  // namespace leantwin::cli
