#include "kernel/io/olean/last_proofs.h"

#include <unordered_map>
#include <vector>

#include "kernel/term/dependencies.h"
#include "kernel/term/stack.h"

namespace leantwin::io::olean {
namespace {

class ProofExchange {
 public:
  ProofExchange(TermStore& terms, const std::deque<LinkedDeclaration>& linked)
      : terms_(terms), linked_(linked), states_(linked.size()) {
    for (std::size_t position = 0; position < linked.size(); ++position) {
      for (const Name name : declared_names(terms, linked[position].declaration)) {
        const std::size_t first = first_.try_emplace(name, position).first->second;
        if (linked[position].is_another_proof) last_proof_[first] = position;
      }
    }
  }

  std::deque<LinkedDeclaration> run() && {
    for (std::size_t position = 0; position < linked_.size(); ++position) {
      if (!linked_[position].is_another_proof) place(position);
    }
    return std::move(result_);
  }

 private:
  enum class State : std::uint8_t { waiting, begun, placed };

  // If the last proof rests on the theorem itself, it comes back here, and the first one stays.
  void place(std::size_t position) {
    if (states_[position] == State::placed) return;
    const auto last = last_proof_.find(position);
    const bool is_exchanged = last != last_proof_.end() && states_[position] == State::waiting;
    const std::size_t chosen = is_exchanged ? last->second : position;
    states_[position] = State::begun;
    for (const Name name : dependencies(terms_, linked_[chosen].declaration)) {
      const auto needed = first_.find(name);
      if (needed != first_.end() && needed->second < chosen) deep([&] { place(needed->second); });
    }
    if (states_[position] == State::placed) return;
    states_[position] = State::placed;
    result_.push_back(linked_[chosen]);
    result_.back().is_trusted &= linked_[position].is_trusted;
  }

  TermStore& terms_;
  const std::deque<LinkedDeclaration>& linked_;
  std::vector<State> states_;
  std::unordered_map<Name, std::size_t> first_;              // position
  std::unordered_map<std::size_t, std::size_t> last_proof_;  // by the position of the first
  std::deque<LinkedDeclaration> result_;
};

}  // namespace

std::deque<LinkedDeclaration> with_last_proofs(TermStore& terms,
                                               const std::deque<LinkedDeclaration>& linked) {
  return ProofExchange(terms, linked).run();
}

}  // namespace leantwin::io::olean
