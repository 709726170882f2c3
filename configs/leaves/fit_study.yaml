# How well leaves_fit recovers the radii from one picture: when the largest leaves are small, and when they are not.
title: Fitting dead leaves
count: 20
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 2.5, min: 2, max: 20}}
estimators:
  fit: {type: leaves_fit}
outputs: {results: results.json, table: table.csv}
sweep:
  model.grain.radius:
    - {type: power_law, exponent: 2.5, min: 2, max: 20}
    - {type: power_law, exponent: 3, min: 2, max: 512}
