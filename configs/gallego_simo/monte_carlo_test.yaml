# The paper's Monte Carlo test: is the image a Boolean model of discs? The model is fitted to the image and then tested.
# Without --input the image has cluster germs, and the test rejects it.
title: Gallego and Simó, the Monte Carlo test
seed: 7
model:
  type: boolean
  germs: {type: neyman_scott, parents: {type: poisson, intensity: 0.0001}, offspring: {type: poisson, mean: 10}, sd: 20}
  grain: {type: disc, radius: {type: normal, mean: 10, sd: 2}}
estimators:
  test:
    type: envelope_test
    fit: {type: boolean_fit}
    statistic: [{type: contact}, {type: covariance}, {type: minkowski}]
outputs:
  results: results.json
  report: report.html
