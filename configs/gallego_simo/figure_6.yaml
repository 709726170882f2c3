# Poisson lines with an independent Boolean model in each polygon. At the paper's line intensities 0.2 and 1 lines
# cross the window on average, so the third case has more.
title: Gallego and Simó, Figure 6
seed: 6
model: &large
  type: boole_poisson
  line_intensity: 0.0001
  inside:
    type: boolean
    germs: {type: poisson, intensity: 0.001}
    grain: {type: disc, radius: {type: normal, mean: 20, sd: 7}}
sweep:
  model:
    - *large
    - type: boole_poisson
      line_intensity: 0.0005
      inside:
        type: boolean
        germs: {type: poisson, intensity: 0.002}
        grain: {type: disc, radius: {type: normal, mean: 10, sd: 3}}
    - type: boole_poisson
      line_intensity: 0.005
      inside: {type: boolean, area_fraction: 0.3, grain: {type: disc, radius: {type: normal, mean: 20, sd: 7}}}
outputs:
  image: figure_6_{case}_{index}.png
