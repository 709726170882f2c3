# The experiment of Asano et al. (2003), Figs. 2 and 3 and Table 1: three textures, two crops of each.
# In table.csv, cross_fitness, flat_fitness and fitness are the three columns of the paper's table.
title: Primitives of three textures, in pairs of crops
seed: 1
window: {size: [64, 64]}
model: &hooks
  type: noise
  sd: 0.01
  source:
    type: ppc
    background: 0.1
    germs: {type: poisson, intensity: 0.015}
    level: {type: uniform, min: 0.4, max: 0.8}
    grain:
      type: primitive
      shape: [[1, 1, 1, 0], [0, 0, 1, 1], [0, 0, 1, 1], [0, 0, 1, 1]]
      heights: [[0, 0.05, 0.1, 0], [0, 0, 0.15, 0.1], [0, 0, 0.1, 0.05], [0, 0, 0.05, 0]]
      size: {type: discrete, values: [1, 2, 3, 4, 5], weights: [4, 3, 1, 1, 1]}
estimators:
  paper: {type: primitive_fit, method: annealing, runs: 3}
  default: {type: primitive_fit}
outputs:
  image: texture_{case}.png
  table: table.csv
  results: results.json
  report: report.html
sweep:
  model:
    - *hooks
    # Slanting fibres
    - type: blur
      sd: 0.5
      source:
        type: ppc
        background: 0.1
        germs: {type: poisson, intensity: 0.04}
        level: {type: uniform, min: 0.3, max: 1}
        grain: {type: segment, length: 14, width: 2, angle: {type: normal, mean: -45, sd: 5}}
    # A cloth of upright stitches
    - type: blur
      sd: 0.6
      source:
        type: ppc
        background: 0.1
        germs: {type: lattice, kind: hexagonal, spacing: 7, jitter: 0.5}
        level: {type: uniform, min: 0.6, max: 1}
        grain: {type: ellipse, major: {type: uniform, min: 6, max: 10}, aspect: 0.4, angle: 90}
  window.origin: [[0, 0], [300, 200]]
