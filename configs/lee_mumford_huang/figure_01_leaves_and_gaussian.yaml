# Lee, Mumford and Huang (2001), Fig. 1: two nearly scale-invariant pictures, of which only one has objects.
title: Dead leaves beside a Gaussian field
seed: 3
window: {size: [256, 256], supersample: 16}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
outputs:
  image: {file: "figure_01_{case}.png", range: [-3, 3]}
