// Gives declarations to the kernel and to the spec, and asks the kernel about terms.
#include <leantwin/leantwin.h>

#include <cstdio>

using namespace leantwin;

int main() {
  TermStore terms;
  kernel::Kernel kernel(terms);
  translate::SpecChecker spec(terms);
  for (const Declaration& declaration : io::prelude(terms)) {
    kernel.add_decl(declaration);
    spec.add_decl(declaration);
  }

  const Expr nat = terms.constant(terms.name("Nat"));
  const Expr body = io::parse_twin_term(terms, "fun (n : Nat) => Nat.add n n");
  const Definition twice{.signature = {terms.name("twice"), {}, terms.pi({}, nat, nat)},
                         .value = body};
  std::printf("kernel: %s\n", to_string(kernel.add_decl(twice).outcome()).data());
  std::printf("spec: %s\n", to_string(spec.add_decl(twice).outcome()).data());

  const Expr call = terms.app(terms.constant(twice.signature.name), terms.nat(21));
  std::printf("type: %s\n", to_string(kernel.infer(call)).c_str());
  std::printf("value: %s\n", to_string(kernel.whnf(call)).c_str());
  std::printf("is 42: %s\n", kernel.is_def_eq(call, terms.nat(42)) ? "yes" : "no");
}
