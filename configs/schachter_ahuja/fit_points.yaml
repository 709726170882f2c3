# K, the pair correlation and a fitted model for a hard-core pattern. Give `--input FILE.csv` to use your own points.
window: {size: [256, 256]}
model: {type: matern, kind: 2, intensity: 0.006, distance: 9}
estimators:
  k: {type: ripley_k}
  g: {type: pair_correlation}
  fit: {type: point_fit}
outputs: {points: points.csv, results: results.json, report: report.html}
