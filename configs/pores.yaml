# A stand-in for a micrograph of a porous solid, to try `germgrain fit` on.
seed: 3
window: {size: [384, 384]}
model:
  type: threshold
  source:
    type: blur
    sd: 1.5
    source:
      type: boolean
      germs: {type: poisson, intensity: 0.0016}
      grain:
        type: ellipse
        major: {type: normal, mean: 32, sd: 8}
        aspect: 0.35
        angle: {type: normal, mean: 30, sd: 15}
outputs: {image: pores.png}
