# Concave leaves, each with its own colour and its own texture, seen with a shallow depth of field.
seed: 2
window: {size: [320, 320], supersample: 2}
model:
  type: depth_of_field
  focus: 0.3
  blur: 2
  source:
    type: dead_leaves
    grain: {type: blob, radius: {type: power_law, min: 16, max: 70}, roughness: 0.45}
    paint:
      type: blend
      from: {type: hsv, hue: {type: normal, mean: 130, sd: 60}, saturation: 0.8, value: 0.45}
      to: {type: hsv, hue: {type: normal, mean: 60, sd: 35}, saturation: 0.7, value: {type: uniform, min: 0.1, max: 1}}
      source: {type: voronoi, germs: {type: poisson, intensity: 0.06}}
outputs:
  image: textured.png
