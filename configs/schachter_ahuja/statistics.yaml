# Section 5: the statistics of a three-class line mosaic. The report draws the exact curves over the measured ones.
title: Statistics of a line mosaic
count: 40
window: {size: [256, 256]}
model:
  type: line_mosaic
  intensity: 0.04
  classes:
    - {probability: 0.2, mean: 0.2, sd: 0.03}
    - {probability: 0.3, mean: 0.5, sd: 0.03}
    - {probability: 0.5, mean: 0.8, sd: 0.03}
estimators:
  histogram: {type: histogram, range: [0, 1]}
  cooccurrence: {type: cooccurrence, distance: 5, range: [0, 1]}
  difference: {type: difference, distance: 5}
  variogram: {type: variogram}
  autocorrelation: {type: autocorrelation}
  transitions: {type: transitions, thresholds: [0.35, 0.65]}
outputs: {results: results.json, report: report.html}
