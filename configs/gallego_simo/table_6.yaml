# The paper's estimator of a Boole-Poisson model, beside our default. The summary has bias and RMSE.
title: Gallego and Simó, Table 6
seed: 6
count: 20
model:
  type: boole_poisson
  line_intensity: 0.002
  inside:
    type: boolean
    germs: {type: poisson, intensity: 0.00005}
    grain: {type: disc, radius: {type: normal, mean: 20, sd: 7}}
estimators:
  paper: {type: boole_poisson_fit, method: contrast}
  default: {type: boole_poisson_fit}
outputs:
  summary: summary.csv
  table: table.csv
  report: report.html
