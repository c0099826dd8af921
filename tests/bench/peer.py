"""Times SciPy and NumPy on the raster case, for tools/bench, and leaves the input and the answer in the folder.

Usage: peer.py FOLDER
"""

import sys
import time
from pathlib import Path

import numpy as np
from scipy import fft, ndimage, signal

SIDE = 2048


def main(folder: Path) -> None:
    random = np.random.default_rng(1)
    shared, own = (ndimage.gaussian_filter(random.normal(size=(SIDE, SIDE)), 10) for _ in range(2))
    rasters = [np.exp(field / field.std()) for field in (shared, shared + 2 * own)]
    for number, raster in enumerate(rasters, 1):
        raster.tofile(folder / f"raster{number}")

    start = time.perf_counter()
    rasters = [raster / raster.mean() for raster in rasters]
    answer = np.zeros((2, 2, 26))
    with fft.set_workers(2):
        for step in range(26):
            radius = 8 * step
            offsets = np.arange(-radius, radius + 1)
            ball = (offsets[:, None] ** 2 + offsets**2 <= radius**2).astype(float)
            for first in range(2):
                sums = signal.fftconvolve(rasters[1 - first], ball, mode="valid")
                mass = rasters[first][radius:SIDE - radius, radius:SIDE - radius]
                emptiness = np.exp((sums.min() - sums) / (SIDE / 10) ** 2)
                answer[0, first, step] = (mass * emptiness).sum() / mass.sum() / emptiness.mean()
                answer[1, first, step] = (mass * sums).sum() / mass.sum()
    print(time.perf_counter() - start)
    answer.tofile(folder / "theirs")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
