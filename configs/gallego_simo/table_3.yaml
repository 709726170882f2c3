# The paper's estimator of a linear trend, beside our default. The summary has bias and RMSE.
title: Gallego and Simó, Table 3
seed: 3
count: 50
model:
  type: boolean
  germs: {type: inhomogeneous_poisson, slope: 0.000002}
  grain: {type: disc, radius: {type: normal, mean: 20, sd: 7}}
estimators:
  paper: {type: trend_fit, method: contrast}
  default: {type: trend_fit}
outputs:
  summary: summary.csv
  table: table.csv
  report: report.html
