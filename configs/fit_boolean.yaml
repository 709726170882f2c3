# Measures a two-phase image and fits a Boolean model of discs to it.
#
#   ./dev run configs/fit_boolean.yaml --input mask.png    your image; white is the foreground
#   ./dev run configs/fit_boolean.yaml                     a picture of the model below
#   ./dev run out/fitted.yaml                              renders the fitted model
title: A Boolean model, measured and fitted
seed: 1
model:
  type: boolean
  germs: {type: poisson, intensity: 0.001}
  grain: {type: disc, radius: {type: normal, mean: 12, sd: 3}}
estimators:
  densities: {type: minkowski}
  contact: {type: contact}
  covariance: {type: covariance}
  fit: {type: boolean_fit}
outputs:
  image: measured_{index}.png
  model: fitted.yaml
  results: results.json
  report: report.html
