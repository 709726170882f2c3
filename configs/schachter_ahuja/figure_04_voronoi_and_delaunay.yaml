# Figure 4: the cells of the occupancy model in black, with the Delaunay triangles of the same germs in grey. Nodes of
# one name draw the same random numbers, so both mosaics have the same germs.
window: {size: [256, 256], supersample: 3}
model:
  type: voronoi
  germs: {type: poisson, intensity: 0.0005, name: nuclei}
  border: {width: 2, mean: 0}
  classes:
    - fill:
        type: delaunay
        germs: {type: poisson, intensity: 0.0005, name: nuclei}
        paint: 1
        border: {width: 1, mean: 0.6}
outputs: {image: figure_04.png}
