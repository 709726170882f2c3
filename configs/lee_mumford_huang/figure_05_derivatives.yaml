# Lee, Mumford and Huang (2001), Fig. 5b: the difference of neighbours at four scales, in the generic model.
title: Derivative statistics and scaling
count: 1000
window: {size: [256, 256], supersample: 16}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
estimators:
  scaling: {type: derivative_scaling, scales: [1, 2, 4, 8]}
outputs: {results: results.json, report: report.html}
