# Figure 3: four mosaics, each as its tessellation (a, d, g, j), in three Gaussian greys (b, e, h, k), and smoothed
# (c, f, i, l). The paper's pictures have 64 grey levels. A blur of sd 0.82 has the variance of its 3 x 3 mean filter.
window: {size: [128, 128]}
model: {type: blur, sd: 0, source: {type: voronoi, germs: {type: poisson, intensity: 0.0025}}}
sweep:
  model.source:
    - {type: line_mosaic, intensity: 0.03, paint: 63, border: {width: 1, mean: 0}}
    - {type: voronoi, germs: {type: poisson, intensity: 0.0025}, paint: 63, border: {width: 1, mean: 0}}
    - {type: checkerboard, side: 10, paint: 63, border: {width: 1, mean: 0}}
    - {type: hexagons, side: 12.5, paint: 63, border: {width: 1, mean: 0}}
    - {type: line_mosaic, intensity: 0.03, classes: &greys [{mean: 15, sd: 5}, {mean: 30, sd: 5}, {mean: 45, sd: 5}]}
    - {type: voronoi, germs: {type: poisson, intensity: 0.0025}, classes: *greys}
    - {type: checkerboard, side: 10, classes: [{mean: 15, sd: 5}, {mean: 30, sd: 5}, {mean: 50, sd: 5}]}
    - {type: hexagons, side: 12.5, classes: *greys}
  model.sd: [0, 0.82]
outputs:
  image: {file: "figure_03_{case}.png", range: [0, 63]}
