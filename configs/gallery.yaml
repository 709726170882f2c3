# The pictures of the README:  ./dev run configs/gallery.yaml --out docs/images
seed: 2
window: {size: [200, 200], supersample: 4}
model: &leaves
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 1.5, max: 50}}
  paint: {type: hsv, hue: {type: normal, mean: 35, sd: 35}, saturation: {type: uniform, min: 0.2, max: 0.9}}
sweep:
  model:
    - type: boolean
      area_fraction: 0.45
      grain: {type: disc, radius: {type: normal, mean: 8, sd: 3}}
    - type: blend
      from: "#22303c"
      to: "#f0dcb0"
      source: {type: hard_grains, alpha: 1.5, grain: {type: ellipse, major: {type: normal, mean: 26, sd: 8}, aspect: 0.5}}
    - type: johnson_mehl
      rate: 0.00012
      paint: {type: hsv, hue: {type: normal, mean: 205, sd: 20}, saturation: {type: uniform, min: 0.1, max: 0.6}, value: {type: uniform, min: 0.55, max: 1}}
      border: {width: 1.2, mean: 0.01}
    - type: remap
      ramp: ["#1b2a41", "#2a9d8f", "#e9c46a", "#fff8e8"]
      source: {type: gaussian_field, length: 12, smoothness: 1, anisotropy: 3, angle: 25, mean: 0.4, sd: 0.22}
    - *leaves
    - type: dead_leaves
      grain:
        type: ellipse
        major: {type: power_law, min: 12, max: 70}
        aspect: 0.3
        angle: {type: sum, of: [{type: bearing, from: [100, 100]}, {type: normal, mean: 65, sd: 8}]}
      paint:
        type: gradient
        from: "#0c2014"
        to: {type: hsv, hue: {type: normal, mean: 95, sd: 25}, saturation: 0.65, value: 0.9}
        radius: {type: product, of: [0.5, {type: column, name: major}]}
        angle: {type: column, name: angle}
    - type: transparent
      germs: {type: neyman_scott, parents: {type: poisson, intensity: 0.0008}, offspring: 14, sd: 9}
      grain: {type: segment, length: {type: uniform, min: 20, max: 60}, width: 1.2}
      paint: [0.3, 0.16, 0.07]
    - type: ppc
      background: 0.1
      germs: {type: lattice, kind: hexagonal, spacing: 15, jitter: 1.5}
      level: {type: uniform, min: 0.35, max: 0.8}
      grain:
        type: primitive
        shape: [[0, 0, 1, 0, 0], [0, 1, 1, 1, 0], [1, 1, 1, 1, 1]]
        heights: [[0, 0, 0.2, 0, 0], [0, 0.1, 0.12, 0.1, 0], [0, 0.02, 0.04, 0.02, 0]]
        size: {type: discrete, values: [1, 2, 3, 5], weights: [4, 3, 2, 1]}
        scale: 2
outputs: {image: "gallery_{case}.png"}
