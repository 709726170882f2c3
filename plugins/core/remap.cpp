// remap: new greys or colours for a grey picture, by a ramp or so that they follow a distribution.
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/whole_paint.hpp>

#include "source_filter.hpp"

namespace germgrain::core {

class Remap : public SourceFilter {
  /// A change of law is tabulated at this many normal scores, out to this far, and is level beyond them.
  static constexpr int law_knots = 1025;
  static constexpr double widest_score = 5.5;

  Variate to_, from_;
  std::vector<Variate> ramp_;
  std::vector<double> knots_;   ///< the source's values, increasing
  std::vector<double> levels_;  ///< what they become, for a change of law

  void declare(Declaration& type) override {
    type.name("remap", "Gives its source new greys or colours: along a ramp, or so that they follow a distribution.")
        .example(
            "{type: remap, ramp: ['#203040', '#f0e0b0'], source: {type: boolean, germs: {type: poisson, intensity: "
            "0.001}, grain: {type: disc, radius: 10}}}")
        .periodic();
    type.parameter(source_, "source", "A grey picture.");
    type.parameter(ramp_, "ramp",
                   "Greys or colours, joined by straight pieces and level beyond the ends. A distribution is drawn "
                   "once for each picture.")
        .colour()
        .optional();
    type.parameter(knots_, "at", "The source's value at each of the ramp's, increasing. By default evenly from 0 to 1.")
        .optional();
    type.parameter(to_, "to", "In place of a ramp: the distribution that the values are to follow.").optional();
    type.parameter(from_, "from",
                   "The distribution that the source's values follow. By default the normal one with its exact mean "
                   "and variance.")
        .optional();
  }

  void prepare() override {
    if (source_.traits().channels != 1) throw InputError("source", "its source must be grey, not colour");
    if (ramp_.empty() != static_cast<bool>(to_)) throw InputError("to", "give one of ramp and to");
    if (to_) return tabulate_law();
    if (from_) throw InputError("from", "from goes with to; a ramp takes `at`");
    if (ramp_.size() < 2) throw InputError("ramp", "a ramp needs two values or more");
    if (knots_.empty())
      for (size_t k = 0; k < ramp_.size(); ++k)
        knots_.push_back(static_cast<double>(k) / static_cast<double>(ramp_.size() - 1));
    if (knots_.size() != ramp_.size() || !std::is_sorted(knots_.begin(), knots_.end()))
      throw InputError("at", "give one value for each of the ramp's, in increasing order");
  }

  void tabulate_law() {
    if (!knots_.empty()) throw InputError("at", "at goes with a ramp");
    const double mean = source_.exact("mean"), sd = std::sqrt(source_.exact("variance"));
    if (!from_ && !(std::isfinite(mean) && sd > 0))
      throw InputError("to", "the source does not know its mean and variance, so give `from`: the law of its values");
    if (to_.dependent() || (from_ && from_.dependent()))
      throw InputError("to", "to and from must be plain distributions, which read no place or mark");
    for (int k = 0; k < law_knots; ++k) {
      const double score = widest_score * (2.0 * k / (law_knots - 1) - 1), probability = portable::normal_cdf(score);
      knots_.push_back(from_ ? from_.quantile(probability) : mean + sd * score);
      levels_.push_back(to_.quantile(probability));
    }
  }

  CompositorTraits traits() const override {
    CompositorTraits own = SourceFilter::traits();
    for (const Variate& stop : ramp_) own.channels = std::max(own.channels, stop.channels());
    return own;
  }

  void render(const Call& call, const Tile& tile) const override {
    const int channels = traits().channels;
    std::vector<double> levels = levels_;
    for (const Variate& stop : ramp_) {
      const std::array<double, 3> drawn = draw_for_picture(call, stop);
      levels.insert(levels.end(), drawn.begin(), drawn.begin() + channels);
    }
    float* out = tile.floats;
    for (const float value : source_pixels(call, tile)) {
      size_t k = 0;  // the last knot at or below the value, short of the end; found without a branch to mispredict
      for (size_t left = knots_.size() - 1; left > 1; left -= left / 2)
        k += knots_[k + left / 2] <= value ? left / 2 : 0;
      const double part = value >= knots_[k + 1] ? 1
                          : value <= knots_[k]   ? 0
                                                 : (value - knots_[k]) / (knots_[k + 1] - knots_[k]);
      const double* low = &levels[k * channels];
      for (int c = 0; c < channels; ++c) *out++ = static_cast<float>(low[c] + part * (low[c + channels] - low[c]));
    }
  }
};
GERMGRAIN_TYPE(Remap);

}  // namespace germgrain::core
