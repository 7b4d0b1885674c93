#include "fuzz/report/plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fuzz/support/text.h"

namespace leantwin::fuzz {
namespace {

constexpr double kPlotLeft = 48;
constexpr double kPlotRight = 470;
constexpr double kPlotTop = 10;
constexpr double kPlotBottom = 160;

// From zero to a round number, in about four round steps.
class Axis {
 public:
  Axis(double greatest, double least_step) {
    const double rough = std::max(greatest / 4, least_step);
    const double unit = std::pow(10, std::floor(std::log10(rough)));
    for (const double multiple : {10, 5, 2, 1}) {
      if (multiple * unit >= rough) step_ = multiple * unit;
    }
    steps_ = std::max(1, static_cast<int>(std::ceil(greatest / step_)));
  }

  [[nodiscard]] int steps() const { return steps_; }
  [[nodiscard]] double tick(int index) const { return index * step_; }
  [[nodiscard]] double place(double value, double from, double to) const {
    return from + (to - from) * value / tick(steps_);
  }

 private:
  double step_ = 1;
  int steps_ = 1;
};

std::string grid(const Axis& time, const Axis& amount) {
  std::string svg;
  for (int index = 0; index <= amount.steps(); ++index) {
    const double y = amount.place(amount.tick(index), kPlotBottom, kPlotTop);
    svg += fmt::format(R"(<path class="grid" d="M{} {:.1f}H{}"/>)", kPlotLeft, y, kPlotRight);
    svg += fmt::format(R"(<text x="{}" y="{:.1f}" text-anchor="end">{}</text>)", kPlotLeft - 6,
                       y + 4, abbreviated(amount.tick(index)));
  }
  for (int index = 0; index <= time.steps(); ++index) {
    svg += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{:g} s</text>)",
                       time.place(time.tick(index), kPlotLeft, kPlotRight), kPlotBottom + 18,
                       time.tick(index));
  }
  return svg;
}

}  // namespace

std::string plot(std::string_view title, std::span<const Moment> timeline,
                 std::uint64_t Moment::* total, LineShape shape) {
  const Axis time(timeline.back().seconds, 0.01);
  const Axis amount(static_cast<double>(timeline.back().*total), 1);
  std::string line = fmt::format("M{} {}", kPlotLeft, kPlotBottom);
  for (const Moment& moment : timeline) {
    const double x = time.place(moment.seconds, kPlotLeft, kPlotRight);
    const double y = amount.place(static_cast<double>(moment.*total), kPlotBottom, kPlotTop);
    line += shape == LineShape::stepped ? fmt::format("H{:.1f}V{:.1f}", x, y)
                                        : fmt::format("L{:.1f} {:.1f}", x, y);
  }
  return fmt::format(R"(<svg viewBox="0 0 500 186" role="img" aria-label="{}">{})"
                     R"(<path class="line" d="{}"/></svg>)",
                     markup_escaped(title), grid(time, amount), line);
}

}  // namespace leantwin::fuzz
