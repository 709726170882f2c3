# Lee, Mumford and Huang (2001), section 2.5: a Gaussian filter and subsampling, in place of means over blocks.
title: The generic model through a Gaussian
count: 200
window: {size: [256, 256], supersample: 8}
model:
  type: downsample
  factor: 2
  sd: 0.5
  source:
    type: dead_leaves
    grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
    paint: {type: laplace, mean: 0, sd: 1}
estimators:
  scaling: {type: derivative_scaling}
outputs: {results: results.json, report: report.html}
