# Finds the classes, scale and family of a noisy mosaic. Give `--input FILE` to fit a picture of your own.
window: {size: [192, 192]}
model:
  type: hexagons
  side: 8
  classes: [{mean: 0.25, sd: 0.08}, {mean: 0.5, sd: 0.08}, {mean: 0.75, sd: 0.08}]
estimators:
  fit: {type: mosaic_fit}
outputs: {image: mosaic.png, results: results.json, report: report.html}
