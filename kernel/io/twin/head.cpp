#include "kernel/io/twin/head.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "kernel/io/twin/spelling.h"

namespace leantwin::io::twin {
namespace {

// In the order of Expectation::Kind.
constexpr std::array<std::string_view, 5> kExpectationWords = {"accept", "reject", "decline",
                                                               "skip", "either"};

Token word_on_line(Lexer& lexer, std::string_view wanted) {
  if (!lexer.continues_line()) lexer.fail_expected(fmt::format("{} on the same line", wanted));
  return lexer.at(TokenKind::string) ? lexer.take() : lexer.take_raw();
}

Reason reason_code(Lexer& lexer, Outcome outcome) {
  const Token code = word_on_line(lexer, "a reason code");
  const std::optional<Reason> reason = parse_reason(code.text);
  if (reason && outcome_of(*reason) == outcome && reason != Reason::malformed) return *reason;
  std::vector<std::string_view> codes;
  for (const Reason known : all_reasons()) {
    if (outcome_of(known) == outcome && known != Reason::malformed) {
      codes.push_back(leantwin::to_string(known));
    }
  }
  lexer.fail(code.offset, fmt::format("expected one of the codes {}", fmt::join(codes, ", ")));
}

void read_culprit(Lexer& lexer, Expectation& expectation) {
  const Token name = word_on_line(lexer, "a declaration's name");
  if (expectation.kind == Expectation::Kind::reject && name.text == "malformed") {
    expectation.reason = Reason::malformed;
    return;
  }
  expectation.declaration =
      name.kind == TokenKind::string ? lexer.string_value(name) : std::string(name.text);
  if (expectation.kind == Expectation::Kind::reject) {
    expectation.reason = reason_code(lexer, Outcome::reject);
  } else if (expectation.kind == Expectation::Kind::skip) {
    expectation.reason = reason_code(lexer, Outcome::skip);
  } else if (lexer.continues_line()) {
    expectation.reason = reason_code(lexer, Outcome::decline);
  }
}

Expectation read_expected_verdict(Lexer& lexer) {
  using Kind = Expectation::Kind;
  const Token word = word_on_line(lexer, "a verdict");
  const auto* found = std::find(kExpectationWords.begin(), kExpectationWords.end(), word.text);
  if (found == kExpectationWords.end()) {
    lexer.fail(word.offset, fmt::format("expected one of {}", fmt::join(kExpectationWords, ", ")));
  }
  Expectation result{static_cast<Kind>(found - kExpectationWords.begin())};
  if (result.kind == Kind::either) {
    result.why = lexer.string_value(lexer.take(TokenKind::string, "a string that says why"));
  } else if (result.kind != Kind::accept) {
    read_culprit(lexer, result);
  }
  if ((result.kind == Kind::accept || result.kind == Kind::reject) && lexer.peek().text == "or") {
    lexer.take();
    if (lexer.peek().text != "decline") lexer.fail_expected("`decline`");
    lexer.take();
    result.may_decline = true;
  }
  return result;
}

void read_own_verdict(Lexer& lexer, std::optional<Expectation>& general) {
  const std::size_t offset = lexer.take().offset;
  if (!general || general->kind != Expectation::Kind::either || general->own) {
    lexer.fail(offset, "`#leantwin` stands once, after `#expect either`");
  }
  Expectation both = read_expected_verdict(lexer);
  both.own = std::exchange(both.kind, Expectation::Kind::either);
  both.why = std::move(general->why);
  general = std::move(both);
}

Import read_import(Lexer& lexer) {
  Import result{lexer.at(TokenKind::string)
                    ? lexer.take()
                    : lexer.take(TokenKind::name, "a module name or a quoted path")};
  if (result.is_prelude() && lexer.accept("(")) {
    do {
      result.only.push_back(lexer.take(TokenKind::name, "a name of the prelude"));
    } while (!lexer.accept(")"));
  }
  return result;
}

void read_version(Lexer& lexer) {
  const Token version = lexer.take(TokenKind::number, "the format's version");
  if (version.text == kFormatVersion) return;
  lexer.fail(version.offset,
             fmt::format("this leantwin reads only version {} of the .twin format", kFormatVersion),
             InputError::Kind::unsupported);
}

// A name stands bare only where it is sure to be read back as it is.
std::string spell_culprit(const std::string& name) {
  const bool bare =
      !name.empty() && name != "malformed" && std::all_of(name.begin(), name.end(), [](char c) {
        const auto byte = static_cast<unsigned char>(c);
        return byte == '.' || (byte < 0x80 && continues_word(byte));
      });
  return bare && starts_word(static_cast<unsigned char>(name.front()))
             ? name
             : spell_string(name, Notation::ascii);
}

}  // namespace

Head read_head(Lexer& lexer) {
  Head head;
  for (;;) {
    if (lexer.at("#expect") && head.expectation) {
      lexer.fail(lexer.peek().offset, "a case has only one `#expect`");
    }
    if (lexer.accept("#expect")) {
      head.expectation = read_expected_verdict(lexer);
    } else if (lexer.at("#leantwin")) {
      read_own_verdict(lexer, head.expectation);
    } else if (lexer.accept("import")) {
      head.imports.push_back(read_import(lexer));
    } else if (lexer.accept("#twin")) {
      read_version(lexer);
    } else {
      return head;
    }
  }
}

}  // namespace leantwin::io::twin

namespace leantwin::io {

Expectation own_expectation(Expectation expectation) {
  if (expectation.own) expectation.kind = *std::exchange(expectation.own, std::nullopt);
  return expectation;
}

std::optional<Expectation> read_expectation(std::string_view text, const std::string& file_name) {
  twin::Lexer lexer(text, file_name);
  return twin::read_head(lexer).expectation;
}

std::string to_string(const Expectation& expectation) {
  std::string text(twin::kExpectationWords[static_cast<std::size_t>(expectation.kind)]);
  if (expectation.kind == Expectation::Kind::either) {
    return text + " " + twin::spell_string(expectation.why, Notation::ascii);
  }
  if (expectation.kind != Expectation::Kind::accept) {
    if (expectation.reason != Reason::malformed) {
      text += " " + twin::spell_culprit(expectation.declaration);
    }
    if (expectation.reason != Reason::none) {
      text += fmt::format(" {}", leantwin::to_string(expectation.reason));
    }
  }
  return expectation.may_decline ? text + " or decline" : text;
}

}  // namespace leantwin::io
