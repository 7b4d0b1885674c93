// Lays out Lean's heap objects as a compiled module does, with every cached field zero.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

namespace leantwin::io {

class ModuleBuilder {
 public:
  using Word = std::uint64_t;
  using Words = std::vector<Word>;

  static constexpr Word scalar(Word value) { return value << 1U | 1U; }

  explicit ModuleBuilder(Word base = 0x10000, bool uses_gmp = true) : base_(base) {
    bytes_ = std::string("olean\x02") + static_cast<char>(uses_gmp);
    bytes_.resize(80);
    raw({base, 0});
  }

  // Where the next object will lie.
  [[nodiscard]] Word next() const { return base_ + bytes_.size(); }

  Word raw(const Words& words) {
    const Word address = next();
    for (const Word& word : words) bytes_.append(reinterpret_cast<const char*>(&word), sizeof word);
    return address;
  }
  Word object(Word tag, const Words& fields, const Words& unboxed = {}) {
    const Word size = 8 * (1 + fields.size() + unboxed.size());
    const Word address = raw({tag << 56U | fields.size() << 48U | size << 32U});
    raw(fields);
    raw(unboxed);
    return address;
  }
  Word array(const Words& items) {
    const Word address = raw({Word{246} << 56U, items.size(), items.size()});
    raw(items);
    return address;
  }
  Word list(const Words& items) {
    Word rest = scalar(0);
    for (std::size_t at = items.size(); at-- > 0;) rest = object(1, {items[at], rest});
    return rest;
  }
  Word string(const std::string& text) {
    const Word address = raw({Word{249} << 56U, text.size() + 1, text.size() + 1, text.size()});
    bytes_ += text + std::string(8 - text.size() % 8, '\0');
    return address;
  }
  Word name(const std::string& dotted) {
    const std::size_t dot = dotted.rfind('.');
    if (dot == std::string::npos) return object(1, {scalar(0), string(dotted)}, {0});
    return object(1, {name(dotted.substr(0, dot)), string(dotted.substr(dot + 1))}, {0});
  }

  Word prop() { return object(3, {scalar(0)}, {0}); }
  Word constant(const std::string& dotted) { return object(4, {name(dotted), scalar(0)}, {0}); }
  Word numeral(Word number) { return object(9, {object(0, {number})}, {0}); }

  // `fields` follow the signature.
  void declare(Word tag, const std::string& dotted, Word type, Words fields, const Words& unboxed) {
    declare_as(tag, name(dotted), type, std::move(fields), unboxed);
  }
  void declare_as(Word tag, Word full_name, Word type, Words fields, const Words& unboxed) {
    names_.push_back(full_name);
    fields.insert(fields.begin(), object(0, {names_.back(), scalar(0), type}));
    constants_.push_back(object(tag, {object(0, fields, unboxed)}));
  }
  void axiom(const std::string& dotted, Word type) { declare(0, dotted, type, {}, {0}); }
  void theorem(const std::string& dotted, Word type, Word proof) {
    declare(2, dotted, type, {proof, list({name(dotted)})}, {});
  }
  void import(Word module) { imports_.push_back(object(0, {module}, {0})); }

  std::string finish(bool is_module = false) {
    const Word root =
        object(0, {array(imports_), array(names_), array(constants_), array({}), array({})},
               {is_module ? 1U : 0U});
    std::memcpy(bytes_.data() + 88, &root, sizeof root);
    return bytes_;
  }

 private:
  Word base_;
  std::string bytes_;
  Words imports_;
  Words names_;
  Words constants_;
};

}  // namespace leantwin::io
