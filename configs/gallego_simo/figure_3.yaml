# Discs whose intensity is proportional to x, with the local cover and capacity of Eq. 14 in the report.
title: Gallego and Simó, Figure 3
seed: 3
model: &small
  type: boolean
  germs: {type: inhomogeneous_poisson, slope: 0.00001}
  grain: {type: disc, radius: {type: normal, mean: 10, sd: 2}}
sweep:
  model:
    - *small
    - type: boolean
      germs: {type: inhomogeneous_poisson, slope: 0.000001}
      grain: {type: disc, radius: {type: normal, mean: 20, sd: 5}}
estimators:
  local: {type: local_capacity, bandwidth: 50, radius: 5}
outputs:
  image: figure_3_{case}_{index}.png
  report: report.html
