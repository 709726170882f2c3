# Lee, Mumford and Huang (2001), Fig. 7a and c: vegetation-like leaves. The paper does not state its noise; this is ours.
title: Vegetation-like dead leaves
count: 500
window: {size: [256, 256], supersample: 4}
model:
  type: noise
  sd: 0.05
  source:
    type: dead_leaves
    grain:
      type: ellipse
      major: {type: power_law, exponent: 3, min: 2, max: 1024}
      aspect: {type: uniform, min: 0.125, max: 0.5}
    paint: {type: laplace, mean: 0, sd: 1}
estimators:
  scaling: {type: derivative_scaling, scales: [2, 4, 8, 16]}
outputs: {results: results.json, report: report.html}
