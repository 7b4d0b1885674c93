#include "fuzz/campaign/folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>
#include <stdexcept>

#include "fuzz/campaign/overview.h"
#include "fuzz/findings/script.h"
#include "fuzz/support/files.h"
#include "fuzz/support/text.h"
#include "kernel/io/input.h"

namespace leantwin::fuzz {
namespace {

std::string path_in(const std::string& folder, const std::string& name) {
  return std::filesystem::path(folder) / name;
}

std::string record_path(const std::string& folder) {
  return path_in(folder, "campaign.json");
}

std::string make_numbered_folder() {
  std::filesystem::path parent = "leantwin-out";
  if (::access(".", W_OK) != 0) {
    parent = std::filesystem::temp_directory_path() / fmt::format("leantwin-out-{}", ::getuid());
  }
  make_folder(parent.string());
  for (unsigned number = 1;; ++number) {
    const std::filesystem::path path = parent / std::to_string(number);
    if (std::filesystem::create_directory(path)) return path;
  }
}

// The workers of a campaign that was just killed hold its lock for a moment longer.
bool lock_soon(int descriptor) {
  constexpr int kTries = 40;
  constexpr useconds_t kPause = 50'000;
  for (int tries = 0; tries < kTries; ++tries) {
    // Some network file systems have no locks.
    if (::flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return true;
    ::usleep(kPause);
  }
  return false;
}

Script script_for(const Finding& finding) {
  if (finding.diff_command.empty()) return portable_script(finding.replay_command, {});
  return portable_script(finding.diff_command,
                         " \"$here\"/" + shell_quoted(finding.id() + finding.diff_extension));
}

}  // namespace

std::string finding_path(const std::string& folder, const Finding& finding,
                         std::string_view extension) {
  return path_in(path_in(folder, "findings"), finding.id() + std::string(extension));
}

std::string report_path(const std::string& folder) {
  return path_in(folder, "report.html");
}

std::string reproduce_command(const std::string& folder, const Finding& finding) {
  if (finding.diff_command.empty()) return finding.replay_command;
  return finding.diff_command + " " +
         shell_quoted(finding_path(folder, finding, finding.diff_extension));
}

std::optional<Record> read_record(const std::string& folder) {
  const std::string path = record_path(folder);
  if (!std::filesystem::exists(path)) return std::nullopt;
  const std::string json = io::read_text(path);
  try {
    return decode_record(json);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("{}: {}", path, error.what()));
  }
}

CampaignFolder::CampaignFolder(std::string path)
    : path_(path.empty() ? make_numbered_folder() : std::move(path)) {
  make_folder(path_in(path_, "findings"));
  lock_ = Descriptor(::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (lock_.number() < 0) throw_errno("cannot open " + path_);
  if (!lock_soon(lock_.number())) {
    throw std::runtime_error(path_ +
                             ": another campaign is running there; give each its own --out");
  }
}

void CampaignFolder::write_finding(const Finding& finding, std::string_view ndjson,
                                   std::string_view lean) const {
  namespace fs = std::filesystem;
  const std::string script = finding_path(path_, finding, ".sh");
  const Script portable = script_for(finding);
  write_file(script, portable.text);
  const std::string paths = path_in(path_, std::string(kLocalPathsFile));
  // A replay names a baseline, and other commands do not.
  const std::string held = fs::exists(paths) ? read_file(paths) : std::string();
  if (held.find(portable.local_paths) == std::string::npos)
    write_file(paths, portable.local_paths + held);
  std::error_code unsupported;
  fs::permissions(script, fs::perms::owner_exec | fs::perms::group_exec | fs::perms::others_exec,
                  fs::perm_options::add, unsupported);
  write_file(finding_path(path_, finding, ".ndjson"), ndjson);
  if (!lean.empty()) write_file(finding_path(path_, finding, ".lean"), lean);
  // Last, so that whoever sees it finds the others.
  write_file(finding_path(path_, finding, ".twin"), finding.view.text);
}

void CampaignFolder::write_record(const Record& record) const {
  write_file(record_path(path_), encode_record(record));
}

void CampaignFolder::write_report(const Record& record,
                                  std::span<const std::string> missing_shards) const {
  write_file(report_path(path_), to_html(overview(path_, record, missing_shards)));
}

}  // namespace leantwin::fuzz
