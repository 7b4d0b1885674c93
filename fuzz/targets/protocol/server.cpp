#include "fuzz/targets/protocol/server.h"

#include <unistd.h>

#include <algorithm>
#include <list>
#include <set>
#include <utility>

#include "fuzz/targets/protocol/connection.h"
#include "kernel/io/input.h"

namespace leantwin::fuzz {
namespace {

// An example adds nothing to a base, and its made-up name could meet that of a case.
std::vector<Declaration> without_examples(std::span<const Declaration> declarations) {
  std::vector<Declaration> kept(declarations.begin(), declarations.end());
  std::erase_if(kept, [](const Declaration& declaration) {
    const auto* definition = std::get_if<Definition>(&declaration);
    return definition != nullptr && definition->kind == DefinitionKind::example;
  });
  return kept;
}

class ServerTarget final : public Target {
 public:
  ServerTarget(ServerCommand server, TargetLimits limits)
      : Target(server.name, Link::server, limits), server_(std::move(server)) {
    server_.patience = std::max(server_.patience, limits.time);
  }

  Response check(const Request& request) override {
    Connection* holder = request.base == nullptr ? nullptr : holding(*request.base);
    Connection& connection = holder != nullptr ? *holder : connection_for(kNoBase).first;
    const bool as_stated = connection.offers("bare-blocks") && !request.stated.empty();
    const std::span<const Declaration> own = as_stated ? request.stated : request.declarations;
    if (holder != nullptr || request.base == nullptr) return connection.check(own, limits());

    // It refuses some of the base, so it gets just the part that is needed.
    const std::vector<Declaration> whole = request.base->after_prelude(own);
    Response response = connection.check(whole, limits());
    const std::size_t needed = whole.size() - own.size();
    if (response.position) response.position = std::max(*response.position, needed) - needed;
    return response;
  }

  Response check_text(std::string_view ndjson) override {
    return check_read(
        [&](TermStore& terms) { return io::open_bytes(terms, std::string(ndjson), "the export"); });
  }

  Response check_file(const std::string& path) override {
    return check_read([&](TermStore& terms) { return io::open_input(terms, path); });
  }

  std::optional<InductiveBlock> derived_records(TermStore& terms, const Request& request) override {
    if (check(request).reply != Reply::accept) return std::nullopt;
    const std::optional<std::string> text = lines_.front().connection.records(limits());
    if (!text) return std::nullopt;
    return only_record<InductiveBlock>(terms, *text, "its records");
  }

  Expr last_reduct(TermStore& terms) override {
    if (lines_.empty() || !lines_.front().connection.is_open()) return {};
    const std::optional<std::string> text = lines_.front().connection.reduct(limits());
    return text ? only_record<Definition>(terms, *text, "its reduct").value : Expr();
  }

  [[nodiscard]] bool derives_records() const override {
    return !lines_.empty() && lines_.front().connection.offers("bare-blocks");
  }

  std::vector<std::string> variables() override {
    return connection_for(kNoBase).first.variables();
  }

  std::optional<std::vector<std::uint64_t>> hashes(std::span<const Expr> terms) override {
    return connection_for(kNoBase).first.hashes(terms, patient_limits());
  }

 private:
  using HeldBase = std::optional<std::uint64_t>;
  static constexpr HeldBase kNoBase{};
  static constexpr std::size_t kMostProcesses = 4;

  struct Line {
    Line(HeldBase id, const ServerCommand& server, const TargetLimits& limits)
        : base(id), connection(server, limits) {}

    pid_t owner = ::getpid();
    HeldBase base;
    Connection connection;
  };

  template <class Record>
  Record only_record(TermStore& terms, const std::string& text, const std::string& what) const {
    const std::string complaint = "`" + name() + "` does not keep to the server protocol: ";
    try {
      std::vector<Declaration> read = io::read_all(*io::open_bytes(terms, text, what));
      if (read.size() == 1 && std::holds_alternative<Record>(read[0])) {
        return std::get<Record>(std::move(read[0]));
      }
    } catch (const InputError& error) {
      throw CannotRun(complaint + error.what());
    }
    throw CannotRun(complaint + what + " must be one declaration of the kind that was asked about");
  }

  TargetLimits patient_limits() {
    return {std::max(limits().time, server_.patience), limits().memory_bytes};
  }

  // It becomes the first of `lines_`. The flag tells whether it has only just been started.
  std::pair<Connection&, bool> connection_for(HeldBase base) {
    std::erase_if(lines_, [process = ::getpid()](const Line& line) {
      return line.owner != process || !line.connection.is_open();
    });
    const auto found = std::ranges::find(lines_, base, &Line::base);
    const bool is_new = found == lines_.end();
    if (is_new) {
      if (lines_.size() == kMostProcesses) lines_.pop_back();
      pulse();
      lines_.emplace_front(base, server_, patient_limits());
      pulse();
    } else {
      lines_.splice(lines_.begin(), lines_, found);
    }
    return {lines_.front().connection, is_new};
  }

  // Null if the base is empty, or the server does not accept all of it.
  Connection* holding(const Exporter& base) {
    if (base.prelude().empty() || refused_.contains(base.id())) return nullptr;
    const auto [connection, is_new] = connection_for(base.id());
    if (!is_new) return &connection;
    if (connection.check(without_examples(base.prelude()), patient_limits()).reply ==
        Reply::accept) {
      connection.keep();
      pulse();
      return &connection;
    }
    refused_.insert(base.id());
    lines_.pop_front();
    return nullptr;
  }

  // The protocol carries declarations, so how a file is written is not the server's to judge.
  template <class Open>
  Response check_read(Open open) {
    TermStore terms;
    std::vector<Declaration> declarations;
    try {
      declarations = io::read_all(*open(terms));
    } catch (const InputError& error) {
      if (error.kind() == InputError::Kind::unreadable) throw CannotRun(error.what());
      return {Reply::decline, "not sent, since a server gets only what can be read", error.what()};
    }
    return check({declarations});
  }

  ServerCommand server_;
  std::list<Line> lines_;  // the one that was used last comes first
  std::set<std::uint64_t> refused_;
};

}  // namespace

std::shared_ptr<Target> server_target(ServerCommand server, TargetLimits limits) {
  return std::make_shared<ServerTarget>(std::move(server), limits);
}

std::shared_ptr<Target> server_target(const std::string& command, TargetLimits limits) {
  return server_target(ServerCommand{command, command}, limits);
}

}  // namespace leantwin::fuzz
