// The client's side of docs/protocol.md, with one process of a server.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/targets/protocol/server.h"
#include "fuzz/targets/shell.h"
#include "kernel/io/ndjson/json.h"
#include "kernel/io/ndjson/writer.h"

namespace leantwin::fuzz {

// Everything here throws CannotRun if the server breaks the protocol.
class Connection {
 public:
  // Starts the server, and waits for its greeting.
  Connection(const ServerCommand& server, const TargetLimits& limits);

  [[nodiscard]] bool offers(const std::string& extension) const {
    return offers_.contains(extension);
  }
  [[nodiscard]] const std::vector<std::string>& variables() const { return variables_; }
  // After a crash or a time-out it is not, and nothing more may be asked.
  [[nodiscard]] bool is_open() const { return is_open_; }

  // Sends them as a new export, up to the first that is not accepted.
  Response check(std::span<const Declaration> declarations, const TargetLimits& limits);
  // Makes what it has accepted the base.
  void keep();

  // An export of the block that it accepted last.
  std::optional<std::string> records(const TargetLimits& limits);
  // An export of the definition that it accepted last, with its value reduced.
  std::optional<std::string> reduct(const TargetLimits& limits);
  std::optional<std::vector<std::uint64_t>> hashes(std::span<const Expr> terms,
                                                   const TargetLimits& limits);

 private:
  io::NdjsonWriter new_export();
  // Sends what is pending, and has `read` take the answer. If none comes, returns why.
  template <class Read>
  std::optional<Response> ask(const TargetLimits& limits, Read read);

  std::string name_;
  Coprocess process_;
  io::ndjson::JsonParser parser_;
  std::set<std::string> offers_;
  std::vector<std::string> variables_;
  std::string pending_;
  std::uint64_t work_limit_ = 0;
  bool is_open_ = true;
};

}  // namespace leantwin::fuzz
