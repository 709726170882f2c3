#include "host/run/run.hpp"

#include <algorithm>
#include <memory>

#include "host/engine/input.hpp"
#include "host/run/pictures.hpp"

namespace germgrain::host {

RunOutcome run_study(const Study& study, const Executor& executor, const RunOptions& options) {
  const OutputFolder folder(options.out, study.files_read());
  const Services own_services(executor, options.stop);
  Collector collector(study, own_services, folder);
  const auto total = static_cast<double>(study.job_count());
  std::atomic<int64_t> done = 0;
  const auto report = [&](double samples) {
    if (options.progress) options.progress(samples / total);
  };
  executor.ordered(study.job_count(), [&](size_t k) {
    const auto number = static_cast<int64_t>(k);
    const Services services(executor, options.stop, [&](double part) {
      if (number == done) report(static_cast<double>(number) + std::clamp(part, 0.0, 1.0));
    });
    services.call(0).check_cancelled();
    return [&, record = std::make_shared<SampleRecord>(make_sample(study, study.job(number), services, folder))] {
      collector.add(*record);
      if (options.on_sample) options.on_sample(*record);
      report(static_cast<double>(++done));
    };
  });
  return collector.finish();
}

void probe_study(const Study& study, const Executor& executor) {
  const Services services(executor, nullptr);
  for (const Scene& scene : study.cases()) {
    const Call call = services.call(sample_key(scene.settings.seed, 0));
    if (scene.settings.input) {
      for (size_t i = 0; i < scene.sources.size(); ++i) read_input(*scene.settings.input, i, scene.frame.pixel_size);
    } else if (scene.points()) {
      scene.points().germs(call, scene.window.rect());
    } else {
      const int side = std::max(1, 512 / scene.settings.window.supersample);
      render_part(scene, scene.picture(), call,
                  scene.window.part(0, 0, std::min(side, scene.window.width), std::min(side, scene.window.height)));
    }
  }
}

}  // namespace germgrain::host
