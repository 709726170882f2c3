# The pictures of docs/mosaics.md.
window: {size: [160, 160], supersample: 2}
model: {type: hexagons, side: 12}
sweep:
  model:
    - {type: line_mosaic, intensity: 0.04, classes: [{mean: 0.2, sd: 0.04}, {mean: 0.5, sd: 0.04}, {mean: 0.8, sd: 0.04}]}
    - type: voronoi
      germs: {type: matern, intensity: 0.01, distance: 13}
      paint: {type: hsv, hue: {type: uniform, min: 20, max: 60}, saturation: 0.5, value: {type: uniform, min: 0.6, max: 1}}
      border: {width: 2, mean: 0.03}
    - {type: delaunay, germs: {type: cox, intensity: 0.004, link: exponential, field: {type: gaussian_field, length: 40, sd: 1.3}}}
    - {type: johnson_mehl, rate: 0.0002, paint: {type: uniform, min: 0.4, max: 1}, border: {width: 1, mean: 0}}
    - type: hexagons
      side: 16
      classes:
        - {mean: [0.05, 0.15, 0.4]}
        - {fill: {type: checkerboard, side: 5}}
        - {mean: [0.8, 0.4, 0.1], covariance: [[0.01, 0.005, 0], [0.005, 0.005, 0], [0, 0, 0.001]]}
    - {type: triangles, side: 36, paint: {type: gaussian_field, length: 4, anisotropy: 4, mean: 0.5, sd: 0.18}, border: {width: 1, mean: 1}}
    - {type: bombing, germs: {type: poisson, intensity: 0.003}, grain: {type: ellipse, major: 20, minor: 10}, foreground: {mean: 0.8, sd: 0.05}, background: {mean: 0.3, sd: 0.05}}
    - {type: gaussian_field, covariance: exponential, length: 15, mean: 0.5, sd: 0.17}
    - {type: gaussian_field, covariance: gaussian, length: 6, anisotropy: 3, angle: 30, mean: 0.5, sd: 0.17}
    - {type: gaussian_field, covariance: power_law, length: 2, exponent: 0.4, mean: [0.4, 0.3, 0.2], sd: 0.13, correlation: [[1, 0.9, 0.6], [0.9, 1, 0.8], [0.6, 0.8, 1]]}
outputs: {image: "mosaics_{case}.png"}
