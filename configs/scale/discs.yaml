# A local measure, whose memory grows with neither the number of samples nor the window's height.
window: {size: [64, 64]}
model:
  type: boolean
  germs: {type: poisson, intensity: 0.001}
  grain: {type: disc, radius: 10}
estimators: {measures: minkowski}
outputs: {results: results.json, table: table.csv}
