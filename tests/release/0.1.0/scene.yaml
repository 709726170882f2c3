version: 1
seed: 7
count: 3
window: {size: [96, 64]}
model:
  type: boolean
  germs: {type: poisson, intensity: 0.004}
  grain: {type: disc, radius: {type: normal, mean: 6, sd: 2}}
estimators:
  densities: minkowski
  voids: {type: contact, radii: [1, 3]}
  pairs: {type: covariance, lags: [[2, 0], [0, 5]]}
  variogram: {type: variogram, radii: [1, 4]}
sweep: {model.germs.intensity: [0.003, 0.006]}
outputs: {grains: grains.csv, results: results.json, table: table.csv, summary: summary.csv}
