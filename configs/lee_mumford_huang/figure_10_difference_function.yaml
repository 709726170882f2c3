# Lee, Mumford and Huang (2001), Fig. 10: the slope of the difference function, and the power spectrum that goes with it.
title: Long-range covariance
count: 1000
window: {size: [256, 256], supersample: 16}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
estimators:
  difference: {type: difference_function, fit_range: [4, 32], direction: horizontal}
  spectrum: {type: power_spectrum}
outputs: {results: results.json, report: report.html}
