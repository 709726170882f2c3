# germgrain run scene.yaml --plugin-path build
model:
  type: boolean
  germs: {type: poisson, intensity: 0.002}
  grain: {type: disc, radius: 8}
estimators:
  chords: {type: my_estimator}
outputs:
  image: my_plugin.png
  report: report.html
