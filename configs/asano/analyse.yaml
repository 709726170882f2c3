# From a texture to its primitive, size distribution and skeleton, and on to a new texture: open report.html.
# Give your own with --input FILE. fitted.yaml then makes more of it, at any size.
title: A texture and its primitive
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
estimators:
  fit: {type: primitive_fit}
outputs:
  image: texture.png
  maps: "{result}.png"
  model: fitted.yaml
  results: results.json
  report: report.html
