#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "kernel/check/kernel.h"
#include "kernel/io/twin/prelude.h"
#include "kernel/io/twin/reader.h"
#include "kernel/term/print.h"

namespace leantwin::kernel {

// Counts down from n, so that the work is in proportion to n and the result is small.
inline constexpr std::string_view kCountDown = R"(
  def down (n : Nat) : Bool := Nat.rec.{1} (fun (_ : Nat) => Bool) Bool.true
    (fun (k : Nat) (rest : Bool) => cond.{1} Bool (Nat.ble k n) rest Bool.false) n
)";

class KernelTest : public testing::Test {
 protected:
  KernelTest() {
    for (const Declaration& declaration : io::prelude(terms)) {
      EXPECT_TRUE(kernel.add_decl(declaration).accepted()) << to_string(name_of(declaration));
    }
  }

  Expr term(std::string_view text) { return io::parse_twin_term(terms, text); }

  // The verdict on the last declaration.
  Verdict add(std::string_view text) {
    Verdict verdict;
    for (const Declaration& declaration : io::parse_twin(terms, text)) {
      verdict = kernel.add_decl(declaration);
    }
    return verdict;
  }

  Verdict count_down(std::uint64_t from) {
    return add(fmt::format(
        "example : Eq.{{1}} Bool (down {}) Bool.true := rfl.{{1}} Bool Bool.true", from));
  }

  TermStore terms;
  Kernel kernel{terms};
};

}  // namespace leantwin::kernel
