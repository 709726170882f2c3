"""covariance.py LAG: the share of the pairs of pixels that are both foreground, for every lag up to that one."""

import sys

import numpy as np
from scipy import fft
from timing import Array, read_square_mask, report

last = int(sys.argv[1])
mask = read_square_mask().astype(np.float64)
lags = np.arange(-last, last + 1)
pairs = np.outer(len(mask) - abs(lags), len(mask) - abs(lags))
padded = fft.next_fast_len(len(mask) + last, real=True)


def covariance() -> Array:
    spectrum = fft.rfft2(mask, (padded, padded))
    spectrum *= spectrum.conj()
    shares: Array = fft.irfft2(spectrum, (padded, padded), overwrite_x=True)[np.ix_(lags, lags)] / pairs
    return shares


report(covariance)
