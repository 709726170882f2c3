# Lee, Mumford and Huang (2001), Figs. 11 and 12: the law of two pixels as a mixture of one object and two.
title: Two-pixel co-occurrence
count: 1000
window: {size: [256, 256], supersample: 16}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
estimators:
  mixture: {type: pair_mixture, mirror: true}
outputs: {results: results.json, report: report.html}
