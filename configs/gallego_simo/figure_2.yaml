# Discs, segments and squares on cluster germs.
title: Gallego and Simó, Figure 2
seed: 2
model:
  type: boolean
  germs:
    type: neyman_scott
    parents: {type: poisson, intensity: 0.0001}
    offspring: {type: discrete, values: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}
    radius: 40
  grain: {type: disc, radius: &size {type: normal, mean: 10, sd: 2}}
sweep:
  model.grain:
    - {type: disc, radius: *size}
    - {type: segment, length: *size}
    - {type: square, side: *size}
outputs:
  image: figure_2_{case}_{index}.png
