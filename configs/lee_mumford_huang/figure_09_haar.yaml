# Lee, Mumford and Huang (2001), Fig. 9: joint histograms of Haar responses, in the generic model.
title: Joint statistics of Haar responses
count: 1000
window: {size: [256, 256], supersample: 16}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
estimators:
  haar: {type: haar_joint}
outputs: {results: results.json, report: report.html}
