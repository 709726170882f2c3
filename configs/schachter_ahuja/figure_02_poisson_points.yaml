# Figure 2: a Poisson process on a grid. Each pixel is hit with chance 1 - exp(-intensity).
window: {size: [128, 128]}
model:
  type: bombing
  germs: {type: binomial, intensity: 0.02}
  grain: {type: square, side: 1, angle: 0}
outputs: {image: figure_02.png}
