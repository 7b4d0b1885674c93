#include "fuzz/targets/protocol/serve.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <optional>
#include <string>

#include "fuzz/support/descriptor.h"
#include "fuzz/support/json.h"
#include "kernel/check/kernel.h"
#include "kernel/io/ndjson/line_buffer.h"
#include "kernel/io/ndjson/records.h"

namespace leantwin::fuzz {
namespace {

// Each read returns what has come so far.
class StandardInput final : public io::ByteStream {
 public:
  StandardInput() : ByteStream("standard input") {}
  [[nodiscard]] std::optional<double> progress() const override { return std::nullopt; }

 private:
  std::size_t produce(std::span<char> out) override {
    for (;;) {
      const ssize_t size = ::read(STDIN_FILENO, out.data(), out.size());
      if (size >= 0) return static_cast<std::size_t>(size);
      if (errno != EINTR) throw_errno("cannot read standard input");
    }
  }
};

void send_line(const JsonObject& answer) {
  if (!write_fully(STDOUT_FILENO, Json(answer).text() + "\n")) throw_errno("cannot answer");
}

// The protocol has no skip: what is unsafe has been added, and what rests on a failure has not.
JsonObject answer_of(const Verdict& verdict) {
  JsonObject answer;
  if (verdict.accepted() || verdict.reason == Reason::not_safe)
    return answer.add("verdict", "accept");
  std::string message = verdict.message;
  for (const Exhibit& exhibit : verdict.exhibits)
    message += "\n" + exhibit.label + ": " + exhibit.text;
  return answer.add("verdict", verdict.outcome() == Outcome::decline ? "decline" : "reject")
      .add("reason", to_string(verdict.reason))
      .add("message", message);
}

template <class Checker>
class ReferenceServer {
 public:
  template <class Options>
  ReferenceServer(const Options& options, const io::InputLimits& limits)
      : limits_(limits), checker_(terms_, options) {
    keep();
  }

  void run(std::string_view name) {
    send_line(JsonObject()
                  .add("protocol", 1)
                  .add("name", name)
                  .add("offers", JsonArray().add("metadata")));
    io::ndjson::LineBuffer input(std::make_unique<StandardInput>(), limits_.line_bytes);
    while (!input.lines().empty()) {
      const std::string_view line = input.take_line();
      try {
        if (!line.empty()) take(parser_.parse(line));
      } catch (const io::ndjson::RecordError& error) {
        input.fail(input.lines_read(), error.kind(), error.what());
      }
    }
  }

 private:
  struct Export {
    Export(TermStore& terms, const io::InputLimits& limits)
        : tables(terms), reader(tables, limits) {}

    io::ndjson::ExportTables tables;
    io::ndjson::RecordReader reader;
  };

  void take(const io::ndjson::Json& record) {
    if (record.find("keep")) return keep();
    if (record.find("meta") || !export_) roll_back();
    Export& current = export_.value();
    current.reader.read(record);
    for (auto& ready = current.tables.declarations(); !ready.empty(); ready.pop_front()) {
      send_line(answer_of(checker_.add_decl(ready.front())));
    }
  }

  void keep() {
    checker_.push();
    base_ = terms_.mark();
  }

  void roll_back() {
    checker_.pop();
    terms_.rewind(base_);
    checker_.push();
    export_.emplace(terms_, limits_);
  }

  io::InputLimits limits_;
  TermStore terms_;
  Checker checker_;
  TermStore::Mark base_{};
  io::ndjson::JsonParser parser_;
  std::optional<Export> export_;
};

}  // namespace

void serve(const kernel::Options& options, const io::InputLimits& limits) {
  ReferenceServer<kernel::Kernel>(options, limits).run("leantwin's kernel");
}

void serve(const translate::SpecOptions& options, const io::InputLimits& limits) {
  ReferenceServer<translate::SpecChecker>(options, limits).run("leantwin's spec");
}

}  // namespace leantwin::fuzz
