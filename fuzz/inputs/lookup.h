// Questions to the file system and the environment, to which any failure is a "no".
#pragma once

#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace leantwin::fuzz {

std::string environment_variable(const char* name);

bool is_file(const std::filesystem::path& path);
bool is_folder(const std::filesystem::path& path);
// Whether `stem` is a folder of modules, or with `extension` the file of their root.
bool has_package(const std::filesystem::path& stem, const char* extension);
std::filesystem::path real_path(const std::filesystem::path& path);
bool is_within(const std::filesystem::path& path, const std::filesystem::path& folder);

// In order of name.
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder);
std::vector<std::filesystem::path> files_below(const std::filesystem::path& folder,
                                               std::string_view extension);

// The nearest folder at or above `folder` that has a file of one of these names.
std::optional<std::filesystem::path> nearest_holding(const std::filesystem::path& folder,
                                                     std::initializer_list<const char*> names);

// Each value of a line `key = "value"` or `key := "value"`.
std::vector<std::string> settings_in(const std::filesystem::path& file, std::string_view key);

}  // namespace leantwin::fuzz
