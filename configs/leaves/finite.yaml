# Exactly sixty leaves from a palette, over a background, with their table. docs/dead_leaves.md renders it again.
seed: 4
window: {size: [320, 320], supersample: 4}
model:
  type: dead_leaves
  germs: {type: binomial, count: 60}
  grain: {type: disc, radius: {type: lognormal, mean: 18, sd: 9}}
  paint: {type: discrete, values: ["#264653", "#2a9d8f", "#e9c46a", "#f4a261", "#e76f51"]}
  background: "#f6f2ea"
outputs:
  image: finite.png
  grains: leaves.csv
