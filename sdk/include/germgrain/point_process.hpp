// PointProcess: the germs in any rectangle of the plane.
#pragma once

#include <germgrain/declaration.hpp>
#include <germgrain/node.hpp>

#include <span>
#include <vector>

namespace germgrain {

struct PointProcessTraits {
  /// It is the union of independent thinner copies of itself, and honours a request's copy and share. That holds for
  /// Poisson processes only: a compositor gives each copy its own sizes.
  bool splittable = false;
  double intensity = unknown;   ///< if constant
  Rect extent = Rect::plane();  ///< no germ lies outside
  std::vector<MarkRange> marks = {};
};

struct GermRequest {
  std::span<const Rect> rects;  ///< disjoint
  Key copy = 0;                 ///< copies are independent; copy 0 at share 1 is the process itself
  double share = 1;             ///< multiplies the intensity
  double cell = 0;              ///< a power of two that the rects tend to be aligned to; part of the copy's identity
};

class PointProcess : public Node {
 public:
  static constexpr const char* interface = GG_POINT_PROCESS;
  virtual PointProcessTraits traits() const { return {}; }
  /// Appends exactly the germs in the rects, in any order. A germ has the same key and place in every request.
  virtual void germs(const Call& call, const GermRequest& request, Batch& out) const = 0;
};

class PointProcessRef : public InterfaceRef<gg_point_process> {
 public:
  static constexpr const char* kind = "point_process";
  explicit PointProcessRef(const gg_object* object = nullptr) : InterfaceRef(object, GG_POINT_PROCESS) {}

  bool splittable() const { return traits().splittable != 0; }
  double intensity() const { return traits().intensity; }
  Rect extent() const { return traits().extent; }
  std::vector<MarkRange> marks() const {
    std::vector<MarkRange> all;
    for (const gg_mark_range& mark : std::span(traits().marks, traits().mark_count))
      all.push_back({mark.name, mark.min, mark.max});
    return all;
  }

  /// Appends to `out`.
  void germs(const Call& call, const GermRequest& request, Batch& out) const {
    static_assert(sizeof(Rect) == sizeof(gg_rect));
    const gg_germ_request view{sizeof view,  request.rects.size(), request.rects.data(),
                               request.copy, request.share,        request.cell};
    detail::BatchReceiver receiver(out);
    call.across([&](const gg_call* c) { return table().germs(self(), c, &view, receiver.sink()); });
    receiver.finish();
  }
  Batch germs(const Call& call, const Rect& rect) const {
    Batch out;
    germs(call, {.rects = {&rect, 1}}, out);
    return out;
  }

 private:
  const gg_point_process_traits& traits() const { return *table().traits(self()); }
};

}  // namespace germgrain
