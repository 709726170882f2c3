#include "host/run/provenance.hpp"

#include <algorithm>
#include <bit>

namespace germgrain::host {
namespace {

constexpr int digest_side = 128;

Key picture_digest(const CompositorRef& picture, const Call& call, const Grid& grid, int supersample) {
  std::vector<float> pixels(grid.count() * picture.traits().channels);
  std::vector<Key> labels(grid.count());
  picture.render(call, {.grid = grid, .supersample = supersample, .floats = pixels.data(), .labels = labels.data()});
  Key digest = 0;
  for (const float pixel : pixels) digest = mix(digest, std::bit_cast<uint32_t>(pixel));
  for (const Key label : labels) digest = mix(digest, label);
  return digest;
}

/// A sum, since germs come in no promised order.
Key points_digest(const Batch& points) {
  Key digest = 0;
  for (size_t i = 0; i < points.size(); ++i)
    digest += mix(points.key[i], std::bit_cast<Key>(points.x[i]), std::bit_cast<Key>(points.y[i]));
  return digest;
}

/// "germgrain 0.1.0, core 0.1.0": those of `versions` that `others` has otherwise.
std::string changed_versions(const Value& versions, const Value& others) {
  std::string text;
  for (size_t i = 0; i < versions.size(); ++i)
    if (const Value* other = others.find(versions.keys()[i]); other && *other != versions.items()[i])
      text.append(text.empty() ? "" : ", ").append(versions.keys()[i]).append(" ").append(versions.items()[i].text());
  return text;
}

}  // namespace

Value corner_digest(const Study& study, Study::Job job, const Services& services) {
  const Scene& scene = study.cases()[job.case_index];
  if (scene.settings.input) return {};
  const Call call = services.call(sample_key(scene.settings.seed, job.index));
  try {
    if (scene.points()) return points_digest(scene.points().germs(call, scene.corner(8 * digest_side).rect()));
    const int supersample = scene.settings.window.supersample;
    return picture_digest(scene.picture(), call, scene.corner(digest_side / std::min(supersample, 8)), supersample);
  } catch (const InputError&) {
    return {};  // the run may draw only an inner node, and never meet this fault
  }
}

bool Provenance::is_foreign(const Value& versions) const { return !changed_versions(versions, own_versions_).empty(); }

void Provenance::add(int64_t number, const Value& versions, const Value& digest) {
  if (!is_foreign(versions)) return;
  const bool goes_on = !stretches_.empty() && stretches_.back().first + stretches_.back().count == number &&
                       stretches_.back().versions == versions;
  Stretch& stretch = goes_on ? stretches_.back() : stretches_.emplace_back(Stretch{number, 0, versions});
  ++stretch.count;
  if (!stretch.differs && !digest.is_null())
    stretch.differs = corner_digest(study_, study_.job(number), services_) != digest;
}

Value Provenance::foreign_samples() const {
  Value list;
  for (const Stretch& one : stretches_)
    list.push_back(Value::map({{"first", one.first}, {"count", one.count}, {"versions", one.versions}}));
  return list;
}

std::vector<std::string> Provenance::warnings() const {
  std::vector<std::string> lines;
  for (const Stretch& one : stretches_)
    if (one.differs)
      lines.push_back("samples " + std::to_string(one.first) + " to " + std::to_string(one.first + one.count - 1) +
                      " of the run were made by " + changed_versions(one.versions, own_versions_) +
                      ", whose pixels differ from this release's. They are kept, but the scene no longer repeats "
                      "them; run it afresh to have them all from one release");
  return lines;
}

}  // namespace germgrain::host
