// The fields of a campaign's record and of its workers' messages: see fuzz/support/encoding.h.
// Stored folders hold these keys, so none may change.
#pragma once

#include "fuzz/campaign/record.h"
#include "fuzz/campaign/sweep.h"
#include "fuzz/findings/write_up.h"

namespace leantwin::fuzz {

void fields(Run& item, auto& field) {
  field("subject", item.subject), field("seed", item.seed), field("shard", item.shard);
  field("done", item.done), field("seconds", item.seconds), field("tally", item.tally);
  field("timeline", item.timeline), field("hits", item.hits);
  field.added("probe", item.probe), field.added("lenient_passes", item.lenient_passes);
}
void fields(Shard& item, auto& field) {
  field("index", item.index), field("count", item.count);
}
void fields(Range& item, auto& field) {
  field("begin", item.begin), field("end", item.end);
}
void fields(Tally& item, auto& field) {
  field("cases", item.cases), field("valid", item.valid), field("undecided", item.undecided);
  field("known", item.known), field("nodes", item.nodes), field("tables", item.tables);
}
void fields(CountTable& item, auto& field) {
  field("name", item.name), field("rows", item.rows);
}
void fields(Count& item, auto& field) {
  field("name", item.name), field("count", item.count);
}
void fields(Moment& item, auto& field) {
  field("seconds", item.seconds), field("cases", item.cases);
}
void fields(Hits& item, auto& field) {
  field("id", item.id), field("count", item.count), field("seconds", item.seconds);
}
void fields(Finding& item, auto& field) {
  field("sighting", item.failing), field("seconds", item.seconds), field("state", item.state);
  field("view", item.view), field("replay_command", item.replay_command);
  field("diff_command", item.diff_command), field("diff_extension", item.diff_extension);
  field.added("proves_false", item.proves_false);
}
void fields(FailingCase& item, auto& field) {
  field("cause", item.cause), field("seeds", item.seeds), field("case", item.case_number);
  field("killed_worker", item.killed_worker);
}
void fields(Cause& item, auto& field) {
  field("class", item.kind), field("reason", item.reason), field("topic", item.topic);
}
void fields(CaseView& item, auto& field) {
  field("facts", item.facts), field("answers", item.answers), field("text", item.text);
  field("explanation", item.explanation), field("derivations", item.derivations);
}
void fields(NamedAnswer& item, auto& field) {
  field("checker", item.checker), field("crashed", item.answer.crashed);
  fields(item.answer.verdict, field);
}
void fields(translate::Explanation& item, auto& field) {
  field("rule", item.rule), field("premise", item.premise), field("path", item.path);
  field("subterm", item.subterm), field("context", item.context);
  field("expected", item.expected), field("found", item.found);
}
void fields(translate::Derivation& item, auto& field) {
  field("rule", item.rule), field("conclusion", item.conclusion);
  field("premises", item.premises), field("truncated", item.truncated);
}
void fields(SweepNews& item, auto& field) {
  field("batch", item.batch), field("first_failing", item.first_failing),
      field("written", item.written);
}
void fields(Batch& item, auto& field) {
  field("numbers", item.numbers), field("tally", item.tally), field("failing", item.failing);
}
void fields(WriteUp& item, auto& field) {
  field("view", item.view), field("ndjson", item.ndjson), field("lean", item.lean);
  field("proves_false", item.proves_false);
  field("diff_command", item.diff_command), field("recurred", item.recurred);
}

}  // namespace leantwin::fuzz
