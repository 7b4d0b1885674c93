// File descriptors and child processes, as far as several parts need them.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <utility>

namespace leantwin::fuzz {

// Throws std::system_error with `errno`.
[[noreturn]] void throw_errno(const std::string& what);

// Whether all of it was written.
[[nodiscard]] bool write_fully(int descriptor, std::string_view bytes);

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }

  // Appends what one read gives. False at the end.
  bool read_into(std::string& buffer) const;

 private:
  int number_;
};

// Neither end passes to a program that is started.
struct Pipe {
  Pipe();
  Descriptor read_end;
  Descriptor write_end;
};

// Waits for a child, and returns its status.
int reap(int process);

// As "exit status 101" or "signal 11 (Segmentation fault)".
std::string describe_status(int status);

// As "timed out after 10 s".
std::string describe_time_out(std::chrono::duration<double> limit);

}  // namespace leantwin::fuzz
