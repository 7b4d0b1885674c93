// Verdicts and comparisons, for the terminal and for JSON.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "fuzz/compare/comparison.h"
#include "fuzz/support/json.h"
#include "kernel/term/source.h"
#include "tools/cli/command.h"
#include "tools/cli/terminal.h"

namespace leantwin::cli {

// By the protocol of the Lean Kernel Arena.
Exit exit_for(Outcome outcome);

Style style_of(Outcome outcome);
Style style_of(fuzz::Class kind);

// "accepted", "rejected", "declined" or "skipped".
std::string_view past_tense(Outcome outcome);

// How a report names an input.
std::string input_label(const std::string& input);

// A declaration's name, and its module if it has one: "f in Foo.Bar".
std::string declaration_label(const Declaration& declaration, const Origin& origin);

// "name", and "module" if it has one.
fuzz::JsonObject& add_declaration(fuzz::JsonObject& object, const Declaration& declaration,
                                  const Origin& origin);

// One line for each, with the labels aligned.
void print_exhibits(std::span<const Exhibit> exhibits, std::size_t indent);

// A column that fits "spec", "claims" and these, unless they are very long.
std::size_t label_width(std::span<const std::string> labels);

// "label  reject (code): message", and the terms at fault below it.
void print_answer(std::string_view label, std::size_t width, const fuzz::Answer& answer);

// "verdict", and for any but an acceptance "reason", "message" and "terms".
fuzz::JsonObject& add_answer(fuzz::JsonObject& object, const fuzz::Answer& answer);
fuzz::JsonObject answer_json(const fuzz::Answer& answer);

// What a result rests on besides the checking itself.
struct Assumptions {
  std::size_t trusted_imports = 0;
  std::size_t declined = 0;
  std::vector<std::string> primitives{};
  bool primitives_allowed = false;
  bool conjectures = false;

  void print() const;
  void add_to(fuzz::JsonObject& object) const;
};

std::string claims_summary(const fuzz::ClaimReport& claims);
fuzz::JsonObject claims_json(const fuzz::ClaimReport& claims);

}  // namespace leantwin::cli
