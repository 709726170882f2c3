# Lee, Mumford and Huang (2001), Fig. 2: the difference law and the covariance of the continuous model. Pixels are
# point samples here, so the report's measured curves should lie on the exact ones.
title: The continuous model against its theory
count: 1000
window: {size: [256, 256]}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
estimators:
  difference: {type: derivative_scaling, scales: [1, 2]}
  covariance: {type: difference_function}
outputs: {results: results.json, report: report.html}
