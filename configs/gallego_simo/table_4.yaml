# Stoyan's estimator of hard discs, as the paper uses it, beside our default. The summary has bias and RMSE.
title: Gallego and Simó, Table 4
seed: 4
count: 20
window: {size: [512, 512], domain: [-64, -64, 576, 576]}  # so that opposite edges do not show the same discs
model:
  type: hard_grains
  alpha: 3
  grain: {type: disc, radius: {type: normal, mean: 20, sd: 7}}
sweep:
  model.alpha: [3, 4]
estimators:
  paper: {type: hard_grains_fit, method: stoyan}
  default: {type: hard_grains_fit}
outputs:
  summary: summary.csv
  table: table.csv
  report: report.html
