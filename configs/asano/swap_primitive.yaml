# One point configuration, three grains: a triangle, a stroke, and a mixture of the two.
# The germs and their levels are the same in every picture.
title: One arrangement with three grains
seed: 1
window: {size: [160, 160]}
model:
  type: ppc
  background: 0.1
  germs: {type: lattice, kind: hexagonal, spacing: 10, jitter: 1}
  level: {type: uniform, min: 0.35, max: 0.8}
  grain: &triangle
    type: primitive
    shape: [[0, 0, 1, 0, 0], [0, 1, 1, 1, 0], [1, 1, 1, 1, 1]]
    heights: [[0, 0, 0.2, 0, 0], [0, 0.1, 0.12, 0.1, 0], [0, 0.02, 0.04, 0.02, 0]]
    size: &sizes {type: discrete, values: [1, 2, 3, 5], weights: [4, 3, 2, 1]}
outputs:
  image: primitive_{case}.png
  report: report.html
sweep:
  model.grain:
    - *triangle
    - &stroke
      type: primitive
      shape: [[1, 0, 0, 0, 0], [1, 1, 0, 0, 0], [0, 1, 1, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 1, 1]]
      size: *sizes
    - {type: mixture, grains: [*triangle, *stroke]}
