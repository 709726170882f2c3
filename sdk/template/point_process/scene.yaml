# germgrain run scene.yaml --plugin-path build
model:
  type: boolean
  germs: {type: my_point_process, pairs: 0.0005, distance: 12}
  grain: {type: disc, radius: 5}
estimators:
  pairs: {type: minkowski}
outputs:
  image: my_plugin.png
