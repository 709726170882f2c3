# Lee, Mumford and Huang (2001), Fig. 3: eta depends on the ratio of the cut-offs, and hardly on either alone.
title: The anomalous dimension against the cut-offs
count: 300
window: {size: [256, 256]}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
estimators:
  difference: {type: difference_function}
outputs: {results: results.json, report: report.html}
sweep:
  model.grain.radius.min: [0.125, 0.5, 2]
  model.grain.radius.max: [1024, 2048, 4096, 8192]
