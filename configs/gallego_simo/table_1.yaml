# The paper's three estimators of a Boolean model at intensity 0.001, beside our default. The summary has bias and RMSE.
title: Gallego and Simó, Table 1
seed: 1
count: 50
model:
  type: boolean
  germs: {type: poisson, intensity: 0.001}
  grain: {type: disc, radius: 20}
sweep:
  model.grain.radius: [{type: normal, mean: 20, sd: 7}, {type: normal, mean: 10, sd: 3}]
estimators:
  method_1: {type: boolean_fit, method: contrast}
  method_2: {type: boolean_fit, method: tangent_euler}
  method_3: {type: boolean_fit, method: boundary_euler}
  default: {type: boolean_fit}
outputs:
  summary: summary.csv
  table: table.csv
  report: report.html
