# The Gibbs process of discs that do not overlap. Those that find room are much smaller than those offered.
title: Gallego and Simó, Figure 4
seed: 4
model:
  type: hard_grains
  alpha: 3
  grain: {type: disc, radius: {type: normal, mean: 20, sd: 6}}
sweep:
  model.alpha: [3, 4]
outputs:
  image: figure_4_{case}_{index}.png
