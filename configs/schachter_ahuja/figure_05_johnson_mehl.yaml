# Figure 5: Johnson-Mehl cells. Late nuclei between two large cells make the small, curved ones.
window: {size: [256, 256], supersample: 3}
model: {type: johnson_mehl, rate: 0.00004, speed: 1, paint: 1, border: {width: 1.5, mean: 0}}
outputs: {image: figure_05.png, grains: figure_05.csv}
