// slope: a third party's compositor, for the tests of the Python package.
#include <germgrain/compositor.hpp>
#include <germgrain/plugin.hpp>

namespace {

class Slope : public germgrain::Compositor {
  double rise_ = 0;

  void declare(germgrain::Declaration& type) override {
    type.name("slope", "Greys that rise with the column.").example("{type: slope, rise: 0.01}");
    type.parameter(rise_, "rise", "From one column to the next.");
  }

  void render(const germgrain::Call& /*call*/, const germgrain::Tile& tile) const override {
    for (size_t i = 0; i < tile.grid.count(); ++i)
      tile.floats[i] =
          static_cast<float>(rise_ * static_cast<double>(tile.grid.x + static_cast<int64_t>(i % tile.grid.width)));
  }
};
GERMGRAIN_TYPE(Slope);

}  // namespace
