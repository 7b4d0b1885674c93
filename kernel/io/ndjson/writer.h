// Exports, byte for byte as lean4export writes them: its order of keys and records, consecutive
// indices, and one record for terms that are equal up to binder names and annotations. Like it, the
// writer drops metadata and a let's `nondep`.
//
// Nothing is checked, so wrong declarations are written as they are. Pass each through
// `kernel::Kernel::complete` first: a redundant field that is still absent is filled from the
// block's syntax, and absent recursors are written as none.
//
// The format has no examples, so one is written as a definition, named `NAME._example_N`. It has no
// free variables or metavariables either: they become the records {"fvar":NAME,"ie":N},
// {"ie":N,"mvar":NAME} and {"il":N,"mvar":NAME}, which only leantwin reads and others refuse.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "kernel/term/declaration.h"

namespace leantwin::io {

// What a server may ask for beyond an export (docs/protocol.md).
struct ExportDetail {
  bool metadata = false;     // keep it, and a let's `nondep`
  bool bare_blocks = false;  // leave out the redundant fields that are absent
};

// All terms must be of one store, which is not rewound while the writer is in use.
class NdjsonWriter {
 public:
  // Gets the text in pieces of about 64 KiB.
  using Sink = std::function<void(std::string_view)>;

  explicit NdjsonWriter(Sink sink, ExportDetail detail = {});
  ~NdjsonWriter();

  void write(const Declaration& declaration);
  // A term of no declaration. Returns its index.
  std::uint32_t write(Expr term);

  // Writes and flushes. Knowing what is to come, it names no example as a later constant is named;
  // `write` must rename that constant.
  void write_all(std::span<const Declaration> declarations);

  // Hands the sink what is pending. Call it after the last declaration.
  void flush();

 private:
  class Records;
  std::unique_ptr<Records> records_;
};

std::string to_ndjson(std::span<const Declaration> declarations);

}  // namespace leantwin::io
