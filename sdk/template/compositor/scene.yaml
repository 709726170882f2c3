# germgrain run scene.yaml --plugin-path build
model: {type: my_compositor, side: 24.5}
estimators:
  paths: {type: minkowski, correction: none}
outputs:
  image: my_plugin.png
