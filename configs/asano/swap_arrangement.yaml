# One primitive, three point configurations: Poisson, a lattice, and clusters.
title: One primitive in three arrangements
seed: 1
window: {size: [160, 160]}
model:
  type: ppc
  background: 0.1
  germs: {type: poisson, intensity: 0.012}
  level: {type: uniform, min: 0.35, max: 0.8}
  grain:
    type: primitive
    shape: [[0, 0, 1, 0, 0], [0, 1, 1, 1, 0], [1, 1, 1, 1, 1]]
    heights: [[0, 0, 0.2, 0, 0], [0, 0.1, 0.12, 0.1, 0], [0, 0.02, 0.04, 0.02, 0]]
    size: {type: discrete, values: [1, 2, 3, 5], weights: [4, 3, 2, 1]}
outputs:
  image: arrangement_{case}.png
  report: report.html
sweep:
  model.germs:
    - {type: poisson, intensity: 0.012}
    - {type: lattice, kind: hexagonal, spacing: 10}
    - {type: neyman_scott, parents: {type: poisson, intensity: 0.0008}, offspring: 15, sd: 6}
