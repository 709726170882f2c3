"""envelope.py RADIUS SIMULATIONS INTENSITY MEAN SD: where a mask's contact distribution leaves the envelope of
simulated Boolean discs with normal radii."""

import sys

import cv2
import numpy as np
from contact import Contact
from timing import Array, read_square_mask, report

SUBPIXEL_BITS = 4

last, simulations = map(int, sys.argv[1:3])
intensity, mean, sd = map(float, sys.argv[3:6])
observed = read_square_mask()
contact = Contact(len(observed), last)
random = np.random.default_rng(0)


def simulate() -> Array:
    low, high = -mean - 5 * sd, len(observed) + mean + 5 * sd
    count = random.poisson(intensity * (high - low) ** 2)
    columns = random.uniform(low, high, count), random.uniform(low, high, count), abs(random.normal(mean, sd, count))
    picture = np.zeros_like(observed)
    for x, y, radius in np.ldexp(columns, SUBPIXEL_BITS).round().astype(int).T.tolist():
        cv2.circle(picture, (x, y), radius, color=1, thickness=cv2.FILLED, shift=SUBPIXEL_BITS)
    return picture


def envelope() -> Array:
    """Rows: the simulations' mean, and whether the mask's own curve lies outside all of them."""
    curve, curves = contact(observed), np.stack([contact(simulate()) for _ in range(simulations)])
    return np.stack([curves.mean(axis=0), (curve < curves.min(axis=0)) | (curve > curves.max(axis=0))])


report(envelope, lambda rows: rows[0])
