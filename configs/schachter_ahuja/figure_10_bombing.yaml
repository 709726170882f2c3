# Figure 10: bombing with (a) ellipses, (b) circles, (c) single pixels, (d) rectangles, (e) squares and (f) segments.
# Sizes are whole lengths, twice the paper's half axes, and sd is the root of its variance.
window: {size: [128, 128]}
model: &bombs
  type: bombing
  germs: {type: poisson, intensity: 0.0018}
  grain: {type: disc, radius: 7}
  foreground: {mean: 50, sd: 3.2}
  background: {mean: 20, sd: 3.2}
sweep:
  model:
    - {<<: *bombs, grain: {type: ellipse, major: 20, minor: 10}}
    - *bombs
    - {<<: *bombs, grain: {type: square, side: 1, angle: 0}, germs: {type: poisson, intensity: 0.1}}
    - {<<: *bombs, grain: {type: rectangle, length: 30, width: 14}}
    - {<<: *bombs, grain: {type: square, side: 14}}
    - {<<: *bombs, grain: {type: segment, length: 20}, germs: {type: poisson, intensity: 0.006}}
outputs:
  image: {file: "figure_10_{case}.png", range: [0, 63]}
