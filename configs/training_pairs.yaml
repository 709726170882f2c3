# Clean and noisy pairs for training a denoiser, with the labels and depth that a segmenter needs.
# For colours like your own photographs', replace the hsv laws by {type: empirical, file: photograph.jpg}.
count: 100
window: {size: [512, 512], supersample: 2}
model:
  type: noise
  photons: 200 # shot noise, for a white pixel
  sd: 0.004 # read noise
  source:
    name: clean
    type: dead_leaves
    grain: {type: disc, radius: {type: power_law, exponent: 3, min: 2, max: 512}}
    paint: {type: hsv, saturation: {type: exponential, mean: 0.35}, value: {type: uniform, min: 0.1, max: 1}}
outputs:
  image:
    - {file: "clean/{index}.png", node: clean}
    - {file: "noisy/{index}.png"}
  labels: "labels/{index}.png"
  depth: "depth/{index}.npy"
