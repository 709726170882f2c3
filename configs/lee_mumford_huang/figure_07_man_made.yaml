# Lee, Mumford and Huang (2001), Fig. 7b and d: man-made-like leaves. The paper does not state its noise; this is ours.
title: Man-made-like dead leaves
count: 500
window: {size: [256, 256], supersample: 4}
model:
  type: noise
  sd: 0.05
  source:
    type: dead_leaves
    grain: {type: square, side: {type: power_law, exponent: 3, min: 2, max: 2048}, angle: 0}
    paint: {type: uniform, min: -1.732, max: 1.732}
estimators:
  scaling: {type: derivative_scaling, scales: [2, 4, 8, 16]}
outputs: {results: results.json, report: report.html}
