# A picture that is written in bands, so --set 'window.size=[32768, 32768]' takes little more memory.
window: {size: [4096, 4096]}
model:
  type: dead_leaves
  grain: {type: disc, radius: {type: power_law, exponent: 3, min: 8, max: 2000}}
  paint: {type: uniform, min: 0, max: 1}
outputs: {image: leaves.png}
