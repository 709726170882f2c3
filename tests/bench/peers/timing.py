"""How a peer takes its input and gives its result; see peers.hpp."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def read_numbers() -> Array:
    return np.fromfile("input", np.float64)


def read_square_mask() -> Array:
    pixels = read_numbers().astype(np.uint8)
    return pixels.reshape(math.isqrt(pixels.size), -1)


def report(work: Callable[[], Array], summary: Callable[[Array], Array] = np.ravel) -> None:
    """Prints the least CPU time of three tries, and then the summary of the answer, which is not timed."""
    least = math.inf
    for _ in range(3):
        start = time.process_time()
        answer = work()
        least = min(least, time.process_time() - start)
    print(least, *summary(answer).tolist())
