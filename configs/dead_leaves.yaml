# The dead leaves of Lee, Mumford and Huang (2001), section 2.5: discs of every size that hide one another, with the
# statistics of natural images. The greys are log-contrasts, with mean 0 and variance 1.
seed: 1
window: {size: [256, 256], supersample: 16}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 0.125, max: 2048}}
  paint: {type: laplace, mean: 0, sd: 1}
outputs:
  image: {file: dead_leaves.png, range: [-2.5, 2.5]}
