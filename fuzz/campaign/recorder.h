// Keeps the record of a running campaign, in memory and in its folder.
#pragma once

#include <chrono>
#include <string>

#include "fuzz/campaign/campaign.h"
#include "fuzz/campaign/folder.h"
#include "fuzz/campaign/sweep.h"
#include "fuzz/findings/write_up.h"

namespace leantwin::fuzz {

class Recorder {
 public:
  // Takes up the plan's run where it was left, or begins it. Throws std::runtime_error.
  Recorder(const Settings& settings, const Plan& plan);

  [[nodiscard]] const std::string& folder() const { return folder_.path(); }
  Record& record() { return record_; }
  Run& run() { return record_.runs[run_]; }

  // The time before this is not the campaign's.
  void start_clock();
  // Since then.
  [[nodiscard]] std::chrono::duration<double> elapsed() const;

  void add(const Batch& batch);

  void add(const FailingCase& failing);
  // Of the finding whose case is `failing`, unless another has taken its place.
  void add(const FailingCase& failing, const WriteUp& written, FindingState state);

  // Whether a finding with this cause would make the campaign fail.
  bool fails(const Cause& cause);

  void save_if_due();
  void save();

 private:
  Hits& hits_of(const Cause& cause);
  void note_time();

  const Settings& settings_;
  KnownDifferences known_;
  CampaignFolder folder_;
  Record record_;
  std::size_t run_;
  double seconds_before_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point next_save_{};
  // Causes that were first seen in this session. An earlier case of one may still arrive.
  std::vector<Cause> fresh_;
};

}  // namespace leantwin::fuzz
