#include "fuzz/campaign/recorder.h"

#include <fmt/core.h>

#include <algorithm>
#include <random>
#include <stdexcept>

namespace leantwin::fuzz {
namespace {

std::string options_text(const std::string& subject) {
  return subject.empty() ? "no other checker, and none of --from, --without and --claims"
                         : "`" + subject.substr(1) + "`";
}

std::size_t choose_run(Record& record, const Settings& settings, const Plan& plan,
                       const std::string& folder) {
  std::vector<Run>& runs = record.runs;
  if (!runs.empty() && !plan.replay.empty()) {
    throw std::runtime_error(folder + " holds a campaign; give a replay an --out of its own");
  }
  for (const Run& run : runs) {
    if (run.subject == settings.subject) continue;
    throw std::runtime_error(
        fmt::format("{} holds a campaign with {}; give the same to resume it, or another --out",
                    folder, options_text(run.subject)));
  }
  for (std::size_t index = runs.size(); index-- > 0;) {
    if (runs[index].shard == plan.shard &&
        plan.seed.value_or(runs[index].seed) == runs[index].seed) {
      return index;
    }
  }
  runs.push_back({settings.subject, plan.seed ? *plan.seed : std::random_device()(), plan.shard});
  return runs.size() - 1;
}

std::string replay_command(const Settings& settings, const Seeds& seeds) {
  // Every campaign begins with the prelude.
  std::string command = settings.fuzz_command + (seeds.empty() ? " --cases 0" : " --replay");
  for (const std::uint64_t seed : seeds) command += fmt::format(" {}", seed);
  return command;
}

}  // namespace

Recorder::Recorder(const Settings& settings, const Plan& plan)
    : settings_(settings),
      known_(plan.known),
      folder_(plan.folder),
      record_(read_record(folder_.path()).value_or(Record{})),
      run_(choose_run(record_, settings, plan, folder_.path())),
      seconds_before_(run().seconds) {
  run().probe = settings.profile.description();
  run().lenient_passes = plan.lenient_passes;
  record_.mark_known(known_);
}

bool Recorder::fails(const Cause& cause) {
  const Difference name{Difference::Kind::finding, id_of(cause)};
  return known_.accept({&name, 1}) == nullptr && record_.fails({.failing = {cause}});
}

void Recorder::start_clock() {
  start_ = std::chrono::steady_clock::now();
}

std::chrono::duration<double> Recorder::elapsed() const {
  return std::chrono::steady_clock::now() - start_;
}

void Recorder::note_time() {
  constexpr double kMomentsInView = 200;
  Run& own = run();
  own.seconds = std::max(own.seconds, seconds_before_ + elapsed().count());
  // The steps grow with the time, so the list grows only with its logarithm.
  const double last = own.timeline.empty() ? 0 : own.timeline.back().seconds;
  if (own.seconds - last > std::max(0.1, own.seconds / kMomentsInView)) {
    own.timeline.push_back({own.seconds, own.tally.cases});
  }
}

Hits& Recorder::hits_of(const Cause& cause) {
  std::vector<Hits>& all = run().hits;
  const std::string id = id_of(cause);
  const auto found =
      std::find_if(all.begin(), all.end(), [&](const Hits& hits) { return hits.id == id; });
  return found != all.end() ? *found : all.emplace_back(id, 0, run().seconds);
}

void Recorder::add(const Batch& batch) {
  for (const FailingCase& failing : batch.failing) {
    add(failing);
    ++hits_of(failing.cause).count;
  }
  insert(run().done, batch.numbers);
  run().tally += batch.tally;
  note_time();
}

void Recorder::add(const FailingCase& failing) {
  note_time();
  const double seconds = hits_of(failing.cause).seconds;
  if (const Finding* kept = record_.find(id_of(failing.cause))) {
    // The earliest case is kept, so that the result does not depend on the number of workers.
    const bool is_fresh = std::find(fresh_.begin(), fresh_.end(), failing.cause) != fresh_.end();
    if (!is_fresh || kept->failing.case_number <= failing.case_number) return;
  }
  fresh_.push_back(failing.cause);
  record_.put({.failing = failing,
               .seconds = seconds,
               .replay_command = replay_command(settings_, failing.seeds)});
  record_.mark_known(known_);
  folder_.write_record(record_);
}

void Recorder::add(const FailingCase& failing, const WriteUp& written, FindingState state) {
  Finding finding = *record_.find(id_of(failing.cause));
  if (finding.failing.seeds != failing.seeds || state < finding.state) return;
  if (!written.recurred) {
    // The bug may be fixed, or the seeds may be another version's. What was written stays.
    constexpr std::string_view kNote = "it did not recur when it was run again";
    std::vector<Exhibit>& facts = finding.view.facts;
    if (facts.empty() || facts.back().text != kNote) facts.push_back({"note", std::string(kNote)});
    record_.put(std::move(finding));
    return save();
  }
  finding.state = state;
  finding.view = written.view;
  finding.diff_command = written.diff_command;
  finding.diff_extension = tested_extension(settings_);
  finding.proves_false = written.proves_false;
  folder_.write_finding(finding, written.ndjson, written.lean);
  record_.put(std::move(finding));
  save();
}

void Recorder::save_if_due() {
  if (std::chrono::steady_clock::now() >= next_save_) save();
}

void Recorder::save() {
  note_time();
  folder_.write_record(record_);
  folder_.write_report(record_);
  next_save_ = std::chrono::steady_clock::now() + std::chrono::seconds(1);
}

}  // namespace leantwin::fuzz
