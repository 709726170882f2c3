# Lee, Mumford and Huang (2001), Fig. 1: two nearly scale-invariant pictures, of which only one has objects.
title: Dead leaves beside a Gaussian field
seed: 3
window: {size: [256, 256]}
model: &leaves
  type: downsample
  factor: 16
  source:
    type: dead_leaves
    grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
    paint: {type: laplace, mean: 0, sd: 1}
outputs:
  image: {file: "figure_01_{case}.png", range: [-2.5, 2.5]}
sweep:
  model:
    - *leaves
    - {type: gaussian_field, covariance: power_law, exponent: 0.14, length: 0.5}
