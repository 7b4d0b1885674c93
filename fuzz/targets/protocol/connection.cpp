#include "fuzz/targets/protocol/connection.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "fuzz/support/text.h"
#include "kernel/io/stream/text.h"
#include "kernel/term/print.h"

namespace leantwin::fuzz {
namespace {

constexpr std::uint64_t kProtocolVersion = 1;
constexpr std::size_t kMostAhead = 64;  // declarations that are sent before an answer is read

using Answered = io::ndjson::Json;

std::string text_or_empty(const Answered& answer, std::string_view key) {
  const std::optional<Answered> value = answer.find(key);
  return value ? std::string(value->string()) : std::string();
}

void read_verdict(const Answered& answer, Response& response) {
  if (const auto work = answer.find("work")) {
    response.work = response.work.value_or(0) + work->number();
  }
  const std::string_view verdict = answer["verdict"].string();
  if (verdict == "accept") return;
  if (verdict != "reject" && verdict != "decline") {
    answer["verdict"].fail("must be accept, reject or decline");
  }
  response.reply = verdict == "reject" ? Reply::reject : Reply::decline;
  response.ending = printable(text_or_empty(answer, "reason"));
  if (response.ending.empty()) response.ending = verdict == "reject" ? "rejected" : "declined";
  response.output = text_or_empty(answer, "message");
}

}  // namespace

template <class Read>
std::optional<Response> Connection::ask(const TargetLimits& limits, Read read) {
  const std::variant<std::string, ShellResult> reply = process_.ask(pending_, limits);
  pending_.clear();
  if (const auto* ending = std::get_if<ShellResult>(&reply)) {
    is_open_ = false;
    return failure_of(*ending, limits);
  }
  const auto& line = std::get<std::string>(reply);
  try {
    read(parser_.parse(line));
  } catch (const io::ndjson::RecordError& error) {
    is_open_ = false;
    throw CannotRun(fmt::format("`{}` does not keep to the server protocol: it wrote {}: {}", name_,
                                io::excerpt(line), error.what()));
  }
  return std::nullopt;
}

Connection::Connection(const ServerCommand& server, const TargetLimits& limits)
    : name_(server.name), process_(server.command) {
  const std::optional<Response> failure = ask(limits, [&](const Answered& greeting) {
    if (greeting["protocol"].number() != kProtocolVersion) {
      greeting["protocol"].fail(fmt::format("must be {}", kProtocolVersion));
    }
    if (const auto offers = greeting.find("offers")) {
      for (const Answered& offer : offers->items()) offers_.emplace(offer.string());
    }
    if (const auto variables = greeting.find("variables")) {
      for (const Answered& name : variables->items()) variables_.emplace_back(name.string());
    }
  });
  if (!failure) return;
  std::vector<std::string> words = telling_lines(failure->output);
  words.insert(words.begin(), failure->ending);
  throw CannotRun(fmt::format("`{}` did not greet as a server: {}", name_, joined(words, "; ")));
}

io::NdjsonWriter Connection::new_export() {
  return io::NdjsonWriter([this](std::string_view text) { pending_ += text; },
                          {.metadata = offers("metadata"), .bare_blocks = offers("bare-blocks")});
}

Response Connection::check(std::span<const Declaration> declarations, const TargetLimits& limits) {
  if (offers("work") && limits.work.value_or(0) != work_limit_) {
    work_limit_ = limits.work.value_or(0);
    pending_ += fmt::format("{{\"limit\":{}}}\n", work_limit_);
  }
  io::NdjsonWriter writer = new_export();
  Response response;
  const std::size_t ahead = offers("pipelining") ? kMostAhead : 1;
  for (std::size_t position = 0; position < declarations.size(); ++position) {
    if (position % ahead == 0) {
      const std::size_t count = std::min(ahead, declarations.size() - position);
      for (const Declaration& each : declarations.subspan(position, count)) writer.write(each);
      writer.flush();
    }
    const auto read = [&](const Answered& answer) { read_verdict(answer, response); };
    if (std::optional<Response> failure = ask(limits, read)) response = *std::move(failure);
    if (response.reply == Reply::accept) continue;
    response.position = position;
    break;
  }
  return response;
}

void Connection::keep() {
  pending_ += "{\"keep\":true}\n";
}

std::optional<std::string> Connection::records(const TargetLimits& limits) {
  std::optional<std::string> text;
  if (!offers("records")) return text;
  pending_ += "{\"records\":true}\n";
  ask(limits, [&](const Answered& answer) { text = answer["export"].string(); });
  return text;
}

std::optional<std::string> Connection::reduct(const TargetLimits& limits) {
  std::optional<std::string> text;
  if (!offers("reducts")) return text;
  pending_ += "{\"reduct\":true}\n";
  ask(limits, [&](const Answered& answer) {
    if (const auto given = answer.find("export")) text = given->string();
  });
  return text;
}

std::optional<std::vector<std::uint64_t>> Connection::hashes(std::span<const Expr> terms,
                                                             const TargetLimits& limits) {
  if (!offers("hashes")) return std::nullopt;
  io::NdjsonWriter writer = new_export();
  std::vector<std::string> indices;
  for (const Expr term : terms) indices.push_back(std::to_string(writer.write(term)));
  writer.flush();
  pending_ += "{\"hashes\":[" + joined(indices, ",") + "]}\n";
  std::vector<std::uint64_t> hashes;
  const std::optional<Response> failure = ask(limits, [&](const Answered& answer) {
    for (const Answered& hash : answer["hashes"].items()) hashes.push_back(hash.number());
    if (hashes.size() != terms.size()) answer["hashes"].fail("must have one number for each term");
  });
  return failure ? std::nullopt : std::optional(std::move(hashes));
}

}  // namespace leantwin::fuzz
