// A fixture that runs campaigns, and kernels that are wrong in a chosen way.
#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <functional>

#include "fuzz/campaign/campaign.h"
#include "kernel/io/input.h"
#include "kernel/io/ndjson/writer.h"

namespace leantwin::fuzz {

using Export = std::span<const Declaration>;

// Our kernel's first complaint about an export, which it reads as another kernel would.
inline Reason first_complaint(Export exported) {
  TermStore terms;
  kernel::Kernel kernel(terms, fuzzing_budgets().kernel);
  for (const auto& item : io::read_all(*io::open_bytes(terms, io::to_ndjson(exported), "in"))) {
    const Verdict verdict = kernel.add_decl(item);
    if (!verdict.accepted() && verdict.outcome() != Outcome::skip) return verdict.reason;
  }
  return Reason::none;
}

inline Response reply_with(Reason reason) {
  if (reason == Reason::none) return {Reply::accept};
  return {outcome_of(reason) == Outcome::reject ? Reply::reject : Reply::decline};
}

inline Response right_kernel(Export exported) {
  return reply_with(first_complaint(exported));
}

class FakeKernel final : public Target {
 public:
  FakeKernel(Link link, std::function<Response(Export)> answer)
      : Target("fake", link), answer_(std::move(answer)) {}

  Response check_text(std::string_view ndjson) override {
    TermStore terms;
    return answer_(io::read_all(*io::open_bytes(terms, std::string(ndjson), "in")));
  }

 private:
  std::function<Response(Export)> answer_;
};

inline std::shared_ptr<Target> fake(Link link, std::function<Response(Export)> answer) {
  return std::make_shared<FakeKernel>(link, std::move(answer));
}

// A kernel that does `instead` where ours refuses a theorem for being no proposition.
inline std::shared_ptr<Target> kernel_that(const std::function<void()>& instead) {
  return fake(Link::in_process, [instead](Export exported) {
    const Reason reason = first_complaint(exported);
    if (reason != Reason::theorem_not_prop) return reply_with(reason);
    instead();
    return Response{Reply::accept};
  });
}

class Campaigns : public testing::Test {
 protected:
  Campaigns() { std::filesystem::remove_all(root_); }
  ~Campaigns() override { std::filesystem::remove_all(root_); }

  void fuzz_against(std::shared_ptr<Target> kernel) {
    settings_.against = std::move(kernel);
    fit_to_target(settings_, HangTime::as_timeout);
    settings_.generator.faults = {};
    settings_.generator.faults.insert(Fault::theorem_not_prop);
  }

  std::string folder(const std::string& name) { return root_ + "/" + name; }

  Record run_in(const std::string& name) {
    plan_.folder = folder(name);
    return run_campaign(settings_, plan_, [](const CampaignStatus&) {}).record;
  }

  std::string root_ = testing::TempDir() + "leantwin-campaigns-" + std::to_string(::getpid());
  Settings settings_;
  Plan plan_{.seed = 1, .cases = 40};
};

}  // namespace leantwin::fuzz
