"""contact.py RADIUS: the contact distribution of a mask, at each whole radius from 1 to that one."""

import sys

import cv2
import numpy as np
from timing import Array, read_square_mask, report

cv2.setNumThreads(0)


class Contact:
    """At each radius, only the background pixels that far from the frame count."""

    def __init__(self, side: int, last: int) -> None:
        self.last = last
        inward = np.minimum(np.arange(side), np.arange(side, 0, -1) - 1).clip(0, last).astype(np.float32)
        self.margins = cv2.min(*np.meshgrid(inward, inward))

    def __call__(self, mask: Array) -> Array:
        distances = cv2.min(cv2.distanceTransform(mask ^ 1, cv2.DIST_L2, cv2.DIST_MASK_PRECISE), self.last + 1)
        # Bins end just above the whole numbers, so that a distance of exactly r counts at r.
        ranges = [-0.999, self.last + 1.001, 0, self.last + 1]
        counts = cv2.calcHist([distances, self.margins], [0, 1], None, [self.last + 2, self.last + 1], ranges)
        background = counts[1:].astype(np.float64)
        return np.array([background[:r, r:].sum() / background[:, r:].sum() for r in range(1, self.last + 1)])


if __name__ == "__main__":
    image = read_square_mask()
    contact = Contact(len(image), int(sys.argv[1]))
    report(lambda: contact(image))
