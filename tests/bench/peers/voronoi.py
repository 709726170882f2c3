"""voronoi.py SIDE: paints each pixel as its nearest nucleus. The input's rows are x, y and paint."""

import sys

import numpy as np
from scipy.spatial import KDTree
from timing import read_numbers, report

side = int(sys.argv[1])
nuclei = read_numbers().reshape(-1, 3)
places, paints = nuclei[:, :2].copy(), nuclei[:, 2].astype(np.float32)
along = np.arange(side) + 0.5
centres = np.stack(np.meshgrid(along, along), axis=-1)

report(lambda: paints[KDTree(places).query(centres)[1]], lambda picture: picture.sum(axis=1, dtype=np.float64))
