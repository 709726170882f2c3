# germgrain run scene.yaml --plugin-path build
model:
  type: boolean
  germs: {type: poisson, intensity: 0.0005}
  grain: {type: my_grain, radius: {type: uniform, min: 10, max: 30}}
estimators:
  stars: {type: minkowski}
outputs:
  image: my_plugin.png
