# A texture that tiles without a seam.
window: {size: [512, 512], supersample: 3, periodic: true}
model:
  type: noise
  sd: 0.01
  source:
    type: remap
    ramp: ["#e9e2d0", "#b08d57", "#35454f"]
    source:
      type: blur
      sd: 0.8
      source:
        type: boolean
        germs: {type: lattice, kind: hexagonal, spacing: 21.3, jitter: 4}
        grain:
          type: mixture
          weights: [3, 1]
          grains:
            - {type: polygon, radius: {type: normal, mean: 8, sd: 2}, sides: 5, irregularity: 0.8}
            - {type: ellipse, major: 26, aspect: 0.25}
outputs: {image: seamless.png}
