# Three parameters of a model that has no estimator of its own. With --input, the model's values are only a start.
title: Ellipses, fitted by simulation
model:
  type: boolean
  germs: {type: poisson, intensity: 0.001}
  grain: {type: ellipse, major: 40, aspect: 0.3}
estimators:
  fit:
    type: simulation_fit
    statistic: [minkowski, {type: covariance, radii: [2, 4, 8, 16]}]
    free:
      model.germs.intensity: [0.0001, 0.01]
      model.grain.major: [5, 100]
      model.grain.aspect: [0.05, 1]
outputs: {results: results.json, report: report.html, model: fitted.yaml}
