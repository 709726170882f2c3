# Boolean models of discs, segments and squares. The paper's N(a, b) has variance b.
# It gives no intensity for the squares; 0.0005 covers about a third.
title: Gallego and Simó, Figure 1
seed: 1
model: {type: boolean, germs: {type: poisson, intensity: 0.001}, grain: {type: disc, radius: 10}}
sweep:
  model:
    - type: boolean
      germs: {type: poisson, intensity: 0.001}
      grain: {type: disc, radius: {type: normal, mean: 10, sd: 1.414}}
    - type: boolean
      germs: {type: poisson, intensity: 0.005}
      grain: {type: segment, length: {type: normal, mean: 30, sd: 3.162}}
    - type: boolean
      germs: {type: poisson, intensity: 0.0005}
      grain: {type: square, side: {type: normal, mean: 30, sd: 3.162}}
estimators:
  densities: {type: minkowski}
  contact: {type: contact, shape: square}
outputs:
  image: figure_1_{case}_{index}.png
  report: report.html
