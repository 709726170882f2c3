window: {size: [200, 120], origin: [-37, 21], supersample: 2}
outputs: {image: "{case}.npy"}
sweep:
  model:
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: bearing, from: [256, 256]}
    - {type: dead_leaves, grain: {type: disc, radius: 2}, paint: {type: column, name: x}}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: constant, value: 5}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: discrete, values: [4, 12], weights: [9, 1]}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: distance, from: [256, 256]}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: exponential, mean: 5}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: gamma, mean: 10, sd: 4}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: hsv, hue: {type: normal, mean: 100, sd: 20}, saturation: 0.7}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: laplace, mean: 0, sd: 1}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: lognormal, mean: 10, sd: 4}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: normal, mean: 10, sd: 3}
    - {type: dead_leaves, grain: {type: disc, radius: 2}, paint: {type: poisson, mean: 6}}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: power_law, exponent: 3, min: 1, max: 64}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: product, of: [10, {type: uniform, min: 1, max: 2}]}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: ramp, of: {type: column, name: x}, at: [0, 512], values: [2, 8]}
    - {type: dead_leaves, grain: {type: disc, radius: 2}, paint: {type: rgb, blue: 0.2}}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: sum, of: [10, {type: uniform, min: 0, max: 2}]}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: uniform, min: 2, max: 8}
    - type: dead_leaves
      grain: {type: disc, radius: 2}
      paint: {type: weibull, shape: 2, scale: 10}
    - type: boole_poisson
      line_intensity: 0.005
      inside: {type: boolean, area_fraction: 0.3, grain: {type: disc, radius: 15}}
    - type: boolean
      germs: {type: poisson, intensity: 0.001}
      grain: {type: disc, radius: 10}
    - type: hard_grains
      alpha: 6
      grain: {type: disc, radius: {type: normal, mean: 12, sd: 4}}
    - type: boolean
      germs: {type: inhomogeneous_poisson, slope: 0.00001}
      grain: {type: disc, radius: 3}
    - type: boolean
      germs:
        type: neyman_scott
        parents: {type: poisson, intensity: 0.0001}
        offspring: 5
        radius: 40
      grain: {type: disc, radius: 3}
    - type: three_phase
      front: {type: boolean, area_fraction: 0.3, grain: {type: disc, radius: 10}}
      back: {type: boolean, area_fraction: 0.5, grain: {type: disc, radius: 20}}
    - type: blend
      from: "#203060"
      to: "#f0d080"
      source: {type: dead_leaves, grain: {type: disc, radius: 9}}
    - {type: dead_leaves, grain: {type: blob, radius: 12, roughness: 0.5}}
    - type: blur
      sd: 2
      source:
        type: boolean
        germs: {type: poisson, intensity: 0.001}
        grain: {type: disc, radius: 10}
    - type: depth_of_field
      focus: 0.5
      blur: 2
      source: {type: dead_leaves, grain: {type: disc, radius: 16}}
    - type: dead_leaves
      grain: {type: disc, radius: {type: normal, mean: 10, sd: 3}}
    - type: downsample
      sd: 0.5
      source: {type: dead_leaves, grain: {type: disc, radius: 8}}
    - {type: dead_leaves, grain: {type: ellipse, major: 30, aspect: 0.4}}
    - {type: gradient, from: 0.2, to: 0.8, radius: 128, centre: [128, 128]}
    - type: boolean
      germs: {type: lattice, kind: hexagonal, spacing: 24, jitter: 2}
      grain: {type: disc, radius: 3}
    - type: dead_leaves
      grain:
        type: mixture
        grains: [{type: disc, radius: 6}, {type: segment, length: 40}]
        weights: [3, 1]
    - type: noise
      sd: 0.1
      source:
        type: boolean
        germs: {type: poisson, intensity: 0.001}
        grain: {type: disc, radius: 10}
    - type: overlay
      background: 0.18
      patches: [{corner: [16, 16], size: [64, 32], paint: 1}]
    - type: boolean
      germs: {type: poisson, intensity: 0.001}
      grain: {type: disc, radius: 3}
    - {type: dead_leaves, grain: {type: polygon, radius: 12, sides: 5, irregularity: 0.5}}
    - {type: dead_leaves, grain: {type: rectangle, length: 30, width: 14}}
    - type: remap
      ramp: ["#203040", "#f0e0b0"]
      source:
        type: boolean
        germs: {type: poisson, intensity: 0.001}
        grain: {type: disc, radius: 10}
    - {type: dead_leaves, grain: {type: segment, length: 30}}
    - {type: dead_leaves, grain: {type: square, side: 12}}
    - type: threshold
      source:
        type: blur
        sd: 4
        source:
          type: boolean
          germs: {type: poisson, intensity: 0.002}
          grain: {type: square, side: 16}
    - type: dead_leaves
      grain: {type: disc, radius: {type: power_law, exponent: 3, min: 2, max: 256}}
    - type: transparent
      germs: {type: poisson, intensity: 0.004}
      grain: {type: disc, radius: 12}
      paint: 0.1
    - {type: boolean, germs: {type: binomial, count: 100}, grain: {type: disc, radius: 3}}
    - type: bombing
      germs: {type: poisson, intensity: 0.002}
      grain: {type: disc, radius: 7}
      foreground: {mean: 0.8, sd: 0.05}
      background: {mean: 0.3, sd: 0.05}
    - {type: checkerboard, side: 20}
    - type: boolean
      germs:
        type: cox
        intensity: 0.002
        link: exponential
        field: {type: gaussian_field, length: 30}
      grain: {type: disc, radius: 3}
    - {type: delaunay, germs: {type: poisson, intensity: 0.001}}
    - {type: gaussian_field, length: 12, smoothness: 1.5, mean: 0.5, sd: 0.15}
    - {type: hexagons, side: 12}
    - {type: johnson_mehl, rate: 0.0001, speed: 1}
    - {type: line_mosaic, intensity: 0.02}
    - type: boolean
      germs: {type: matern, kind: 2, intensity: 0.004, distance: 9}
      grain: {type: disc, radius: 3}
    - type: boolean
      germs: {type: mixed_poisson, intensity: {type: uniform, min: 0.001, max: 0.003}}
      grain: {type: disc, radius: 3}
    - {type: triangles, side: 30}
    - {type: voronoi, germs: {type: poisson, intensity: 0.002}}
    - type: ppc
      germs: {type: poisson, intensity: 0.02}
      level: {type: uniform, min: 0.3, max: 1}
      grain:
        type: primitive
        shape: [[1, 1, 0], [0, 1, 1]]
        size: {type: uniform, min: 1, max: 6}
    - type: dead_leaves
      grain:
        type: primitive
        shape: [[1, 1, 0], [0, 1, 1]]
        size: {type: uniform, min: 1, max: 6}
