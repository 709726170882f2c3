# The paper's estimator of both phases of a three-phase model, beside our default. The summary has bias and RMSE.
title: Gallego and Simó, Table 5
seed: 5
count: 20
model:
  type: three_phase
  front: &discs
    type: boolean
    germs: {type: poisson, intensity: 0.0005}
    grain: {type: disc, radius: {type: normal, mean: 20, sd: 7}}
  back: *discs
estimators:
  paper: {type: three_phase_fit, method: contrast}
  default: {type: three_phase_fit}
outputs:
  summary: summary.csv
  table: table.csv
  report: report.html
