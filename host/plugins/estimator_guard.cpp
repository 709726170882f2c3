// An estimator's guard also converts an image to a kind that the estimator reads.
#include <germgrain/estimator.hpp>

#include "host/engine/conversion.hpp"
#include "host/plugins/guard.hpp"

namespace germgrain::host {
namespace {

class EstimatorGuard : public Guard {
 public:
  EstimatorGuard(gg_object node, Origin origin)
      : Guard(node, std::move(origin), &functions), own_(inner_table<gg_estimator>()) {
    require(own_.traits && own_.observe, "lacks a function");
    traits_ = padded(own_.traits(inner()));
    require((traits_.reads & ~reads::labels) != 0 && traits_.halo >= 0 && traits_.halo_pixels >= 0,
            "states impossible traits");
    if (!own_.merge) traits_.pools = traits_.local = 0;
  }

 private:
  static const gg_estimator_traits* traits(void* self) { return &of<EstimatorGuard>(self).traits_; }

  static gg_status observe(void* self, const gg_call* view, const gg_data* given, const gg_value_sink* sink) {
    const auto& guard = of<EstimatorGuard>(self);
    return guard.attributed(view->error, [&] {
      const Call call(*view);
      call.check_cancelled();
      const HeldData readable = as_readable(call, Data::from(padded(given)), guard.traits_.reads);
      call.across([&](const gg_call* c) {
        return guard.own_.observe(guard.inner(), c, DataView(readable.data()).get(), sink);
      });
    });
  }

  static gg_status merge(void* self, const gg_call* call, const gg_value* earlier, const gg_value* later,
                         const gg_value_sink* sink) {
    const auto& guard = of<EstimatorGuard>(self);
    return guard.attributed(call->error, [&] {
      require(guard.traits_.pools != 0, "cannot pool samples");
      Call(*call).across([&](const gg_call* c) { return guard.own_.merge(guard.inner(), c, earlier, later, sink); });
    });
  }

  static gg_status conclude(void* self, const gg_call* call, const gg_value* tally, int32_t pooled,
                            const gg_value_sink* sink) {
    const auto& guard = of<EstimatorGuard>(self);
    return guard.attributed(call->error, [&] {
      if (!guard.own_.conclude) return sink->put(sink->self, tally);
      Call(*call).across([&](const gg_call* c) { return guard.own_.conclude(guard.inner(), c, tally, pooled, sink); });
    });
  }

  static const gg_estimator functions;
  gg_estimator own_;
  gg_estimator_traits traits_{};
};
const gg_estimator EstimatorGuard::functions{sizeof(gg_estimator), traits, observe, merge, conclude};

}  // namespace

std::unique_ptr<Guard> guard_estimator(gg_object node, Origin origin) {
  return std::make_unique<EstimatorGuard>(node, std::move(origin));
}

}  // namespace germgrain::host
