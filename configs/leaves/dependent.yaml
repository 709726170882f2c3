# Leaves whose colour follows their size and whose angle follows their place, each shaded along its length.
seed: 1
window: {size: [320, 320], supersample: 4}
model:
  type: dead_leaves
  grain:
    type: ellipse
    major: {type: power_law, min: 10, max: 90}
    aspect: 0.3
    angle: {type: sum, of: [{type: bearing, from: [160, 160]}, {type: normal, mean: 65, sd: 8}]}
  paint:
    type: gradient
    from: "#101828"
    to: {type: ramp, of: {type: column, name: major}, log: true, at: [10, 25, 90], values: ["#3f7fbf", "#f0e8d0", "#e04820"]}
    radius: {type: product, of: [0.5, {type: column, name: major}]}
    angle: {type: column, name: angle}
outputs:
  image: dependent.png
