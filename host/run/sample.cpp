#include "host/run/sample.hpp"

#include <algorithm>

#include "host/engine/input.hpp"
#include "host/run/grain_table.hpp"
#include "host/run/pictures.hpp"
#include "host/run/result_files.hpp"
#include "host/scene/output_checks.hpp"

namespace germgrain::host {
namespace {

class SampleJob {
 public:
  SampleJob(const Study& study, Study::Job job, const Services& services, const OutputFolder& folder)
      : scene_(study.cases()[job.case_index]),
        outputs_(scene_.settings.outputs),
        services_(services),
        folder_(folder),
        call_(services.call(sample_key(scene_.settings.seed, job.index))),
        name_{job.case_index, job.index, {}, study.cases().size() > 1, scene_.sample_count() > 1},
        reported_(!outputs_.report.empty() && job.case_index < report_detailed_cases) {
    record_.job = job;
    record_.results.resize(scene_.estimators.size()), record_.tallies.resize(scene_.estimators.size());
  }

  SampleRecord run() {
    if (scene_.settings.input) {
      from_file();
    } else if (scene_.points()) {
      const Rect window = scene_.window.rect();
      Sample sample(Data{.frame = {scene_.frame.pixel_size, window}});
      sample.set_points(scene_.points().germs(call_, window));
      use(sample.data());
    } else {
      from_picture();
    }
    for (std::string& warning : services_.warnings()) record_.warnings.push_back(std::move(warning));
    if (!reported_ || static_cast<size_t>(record_.job.index) >= report_samples)
      for (Value& results : record_.results) drop_bulky_results(results);
    return std::move(record_);
  }

 private:
  bool pictured() const { return reported_ && static_cast<size_t>(record_.job.index) < report_pictures; }

  void from_file() {
    const auto index = static_cast<size_t>(record_.job.index);
    record_.source = scene_.sources[index];
    name_.name = std::filesystem::path(record_.source).stem(),
    name_.name_is_unique = scene_.sources_have_distinct_names;
    Input input;
    try {
      input = read_input(*scene_.settings.input, index, scene_.frame.pixel_size);
    } catch (const InputError& fault) {
      record_.failures.emplace_back(fault.what());
      return;
    }
    record_.input = input.description, record_.warnings = input.notes, record_.unit = input.unit;
    if (scene_.settings.input->suited_only) only_ = input.kind;
    use(input.sample.data());
  }

  void from_picture() {
    const Grid& window = scene_.window;
    const auto pixels = static_cast<int64_t>(window.count());
    // A threshold that is guessed for each band would differ between them.
    const bool binary = picture_layout(scene_, scene_.picture()).type == SampleType::uint8;
    bool labels = false, banded = pixels > max_unbanded_pixels;
    for (const SceneEstimator& estimator : scene_.estimators) {
      const EstimatorTraits traits = estimator.ref().traits();
      labels = labels || ((traits.reads & reads::labels) != 0 && scene_.picture().traits().labels);
      if (traits.local && (binary || (traits.reads & (reads::grey | reads::colour)) != 0)) continue;
      banded = false;
      if (pixels > max_whole_pixels)
        estimator.node->guard->origin().place.fail(estimator.node->type().name +
                                                   " needs the whole picture, and its size is over the limit of " +
                                                   std::to_string(max_whole_pixels) + " pixels to measure at once");
    }
    if (!banded && (!scene_.estimators.empty() || pictured()))
      return use(render_part(scene_, scene_.picture(), call_, window, labels).data());

    write_pictures(scene_, call_, services_.executor(), folder_, name_, nullptr);
    measure({.frame = {window.step, window.rect()}, .width = window.width, .height = window.height},
            [&](const EstimatorRef& estimator) { return observe_in_bands(estimator, labels); });
    if (!pictured()) return;
    const Grid corner = window.part(0, 0, std::min(window.width, 2048), std::min(window.height, 2048));
    show(render_part(scene_, scene_.picture(), call_, corner).data(), record_.label() + ", top left corner");
  }

  void use(const Data& data) {
    if (!data.points) write_pictures(scene_, call_, services_.executor(), folder_, name_, &data);
    if (data.points && !outputs_.points.empty()) write_points(folder_.file(outputs_.points, name_), *data.points);
    measure(data, [&](const EstimatorRef& estimator) { return estimator.observe(call_, data); });
    if (pictured()) show(data, record_.label());
  }

  template <class Observe>
  void measure(const Data& like, const Observe& observe) {
    for (size_t i = 0; i < scene_.estimators.size(); ++i) {
      const EstimatorRef estimator = scene_.estimators[i].ref();
      if (only_ && !suits(estimator.traits().reads, *only_)) continue;
      try {
        Value tally = observe(estimator);
        record_.results[i] = estimator.conclude(call_, tally).value();
        if (estimator.pools()) record_.tallies[i] = std::move(tally);
      } catch (const InputError& fault) {
        record_.failures.push_back(record_.label() + ": " + fault.what());
      }
    }
    write_result_files(scene_, record_.results, like, record_.unit.empty() ? scene_.unit : record_.unit, folder_,
                       name_);
  }

  Value observe_in_bands(const EstimatorRef& estimator, bool labels) const {
    const Grid& window = scene_.window;
    const EstimatorTraits traits = estimator.traits();
    const int halo =
        static_cast<int>(std::min<double>(std::ceil(traits.halo / window.step) + traits.halo_pixels, window.height));
    const int rows = std::max(band_rows(window.width), 2 * halo);
    Value tally;
    services_.executor().ordered((window.height + rows - 1) / rows, [&](size_t k) {
      const int first = static_cast<int>(k) * rows, end = std::min(window.height, first + rows);
      const int top = std::max(0, first - halo), bottom = std::min(window.height, end + halo);
      const Sample band =
          render_part(scene_, scene_.picture(), call_, window.part(0, top, window.width, bottom - top), labels);
      Data data = band.data();
      data.core = {0, first - top, window.width, end - top};
      return [&, k, part = estimator.observe(call_, data)] {
        tally = k == 0 ? part : estimator.merge(call_, tally, part);
      };
    });
    return tally;
  }

  void show(const Data& data, const std::string& caption) {
    // A range that the user chose for the image suits the report too.
    const bool ranged = !outputs_.images.empty() && outputs_.images[0].range != std::vector<double>{0, 1};
    record_.picture = report_picture(data, caption, ranged ? outputs_.images[0].range[0] : 0,
                                     ranged ? outputs_.images[0].range[1] : 0);
  }

  const Scene& scene_;
  const OutputSettings& outputs_;
  const Services& services_;
  const OutputFolder& folder_;
  Call call_;
  SampleName name_;
  bool reported_;
  std::optional<DataKind> only_;
  SampleRecord record_;
};

}  // namespace

SampleRecord make_sample(const Study& study, Study::Job job, const Services& services, const OutputFolder& folder) {
  return SampleJob(study, job, services, folder).run();
}

}  // namespace germgrain::host
