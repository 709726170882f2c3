# A dead leaves chart for measuring a camera's texture loss. Printed at 300 dpi it is 203 x 152 mm.
# The leaves' reflectances run from 7.2% to 28.8%: a contrast of 4:1 about a mean of 18%. The patches step by half a
# stop about 18%, for linearising the camera, and the four marks' crossings register the photograph to this file.
seed: 1
window: {size: [2400, 1800], supersample: 4}
model:
  type: overlay
  background: 0.18
  patches:
    - corner: [450, 150]
      size: [1500, 1500]
      paint:
        type: dead_leaves
        grain: {type: disc, radius: {type: power_law, exponent: 3, min: 1, max: 150}}
        paint: {type: uniform, min: 0.072, max: 0.288}
    - corner: [300, 100]
      size: [100, 100]
      paint: &mark
        type: overlay
        background: 0.9
        patches:
          - {corner: [0, 0], size: [50, 50], paint: 0.02}
          - {corner: [50, 50], size: [50, 50], paint: 0.02}
    - {corner: [2000, 100], size: [100, 100], paint: *mark}
    - {corner: [300, 1600], size: [100, 100], paint: *mark}
    - {corner: [2000, 1600], size: [100, 100], paint: *mark}
    - {corner: [125, 300], size: [200, 200], paint: 0.0159}
    - {corner: [125, 500], size: [200, 200], paint: 0.0225}
    - {corner: [125, 700], size: [200, 200], paint: 0.0318}
    - {corner: [125, 900], size: [200, 200], paint: 0.045}
    - {corner: [125, 1100], size: [200, 200], paint: 0.0636}
    - {corner: [125, 1300], size: [200, 200], paint: 0.09}
    - {corner: [2075, 300], size: [200, 200], paint: 0.127}
    - {corner: [2075, 500], size: [200, 200], paint: 0.18}
    - {corner: [2075, 700], size: [200, 200], paint: 0.255}
    - {corner: [2075, 900], size: [200, 200], paint: 0.36}
    - {corner: [2075, 1100], size: [200, 200], paint: 0.509}
    - {corner: [2075, 1300], size: [200, 200], paint: 0.72}
outputs:
  image: {file: camera_chart.tif, depth: 16, encoding: srgb, dpi: 300}
