# Is an image Boolean? This fits a Boolean model and tests it. Without --input, it tests a picture of clustered discs.
title: Is it a Boolean model?
model:
  type: boolean
  germs: {type: neyman_scott, parents: {type: poisson, intensity: 0.0002}, offspring: {type: poisson, mean: 8}, sd: 14}
  grain: {type: disc, radius: 7}
estimators:
  test: {type: envelope_test, fit: boolean_fit, statistic: [contact, covariance]}
outputs: {results: results.json, report: report.html}
