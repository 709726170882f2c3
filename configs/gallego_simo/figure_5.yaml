# A Boolean model (white) in front of an independent copy of itself (grey).
title: Gallego and Simó, Figure 5
seed: 5
model:
  type: three_phase
  front: &discs
    type: boolean
    germs: {type: poisson, intensity: 0.0005}
    grain: {type: disc, radius: {type: normal, mean: 20, sd: 7}}
  back: *discs
outputs:
  image: figure_5_{index}.png
