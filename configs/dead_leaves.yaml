# Dead leaves: discs of every size that hide one another, with the statistics of natural images.
seed: 1
window: {size: [512, 512], supersample: 4}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 2, max: 128}}
  paint: {type: uniform, min: 0, max: 1}
outputs:
  image: dead_leaves.png
