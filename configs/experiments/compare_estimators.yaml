# Two estimators of the Boolean model, at two intensities. The summary gives each one's bias and RMSE.
title: Two estimators of the Boolean model
count: 40
window: {size: [384, 384]}
model:
  type: boolean
  germs: {type: poisson, intensity: 0.001}
  grain: {type: disc, radius: {type: normal, mean: 10, sd: 3}}
estimators:
  fit: {type: boolean_fit}
  contact: contact
sweep:
  model.germs.intensity: [0.0005, 0.002]
  estimators.fit.method: [auto, contrast]
outputs: {table: table.csv, summary: summary.csv, results: results.json, report: report.html}
