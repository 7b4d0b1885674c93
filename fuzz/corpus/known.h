// The differences that a project has accepted. docs/ci.md defines the file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace leantwin::fuzz {

// A name for a difference. In the file it is a word such as `tag:trusted-names=accept`.
struct Difference {
  enum class Kind : std::uint8_t { corpus_case, tag, finding };
  Kind kind = Kind::corpus_case;
  std::string name{};     // in the file, a `*` at its end stands for anything
  std::string verdict{};  // the checker's; in the file, none stands for any
};

std::string to_string(const Difference& difference);

struct KnownEntry {
  std::size_t line = 0;  // from one
  std::vector<Difference> patterns{};
  std::string reason{};
};

class KnownDifferences {
 public:
  KnownDifferences() = default;
  // Throws std::runtime_error, with the place in `file_name`.
  KnownDifferences(std::string_view text, const std::string& file_name);

  // The first entry that covers one of these names of a difference. None that does is stale.
  const KnownEntry* accept(std::span<const Difference> names);
  // Notes that a run would have met this difference, had it been there.
  void look_for(const Difference& name);
  // The same for all that are of a kind.
  void look_for_all(Difference::Kind kind);

  // The patterns that were looked for and accepted nothing, each as an entry of its own.
  [[nodiscard]] std::vector<KnownEntry> stale() const;

  void add(Difference difference, std::string_view reason);
  void drop_stale();
  // Comments and lines that were not changed stay as they were written.
  [[nodiscard]] std::string text() const;

 private:
  enum class Use : std::uint8_t { none, looked_for, matched };
  struct Line {
    std::string text{};
    KnownEntry entry{};  // with no patterns for a comment
    std::vector<Use> uses{};
  };

  void append(std::string text, const std::string& file_name);
  template <class Selects>
  const KnownEntry* mark(Use use, Selects selects);

  std::vector<Line> lines_;
};

}  // namespace leantwin::fuzz
