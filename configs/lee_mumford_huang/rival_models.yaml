# Lee, Mumford and Huang (2001), section 3.3: the models that they compare with. A Gaussian field's Haar contours are
# ellipses. Those of transparent leaves have corners when the leaves are few, and lose them when they are many.
title: Transparent and Gaussian models
count: 200
window: {size: [256, 256], supersample: 2}
model: &transparent
  type: transparent
  germs: {type: poisson, intensity: 0.03}
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 1, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
estimators:
  scaling: {type: derivative_scaling}
  haar: {type: haar_joint}
outputs: {results: results.json, report: report.html}
sweep:
  model:
    - *transparent
    - {<<: *transparent, germs: {type: poisson, intensity: 1}}
    - {type: gaussian_field, covariance: power_law, exponent: 0.14, length: 0.5}
