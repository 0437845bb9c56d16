"""What the softness networks see of each window. Core/Deblurring/Softness/WindowStatistics.cs does the same."""
import cv2
import numpy as np

SIDE = 48
PASSES = (0, 1, 2, 5)  # Of a 3x3 mean, before edges are measured.
INNER = slice(PASSES[-1] + 1, SIDE - PASSES[-1] - 1)
DIRECTIONS = ((1, 0), (0, 1), (1, 1), (-1, 1))
BANDS = (2, 4, 7, 11, 16, 24)  # Their limits, in cycles per window.
FLOOR = 1e-3  # About what rounding to 8 bits leaves.


def spectral_means() -> np.ndarray:
    """Weights on the half spectrum: the mean of each ring, and how each band varies with the direction."""
    down, across = np.meshgrid(np.arange(SIDE // 2), (np.arange(SIDE) + SIDE // 2) % SIDE - SIDE // 2, indexing="ij")
    radius, angle = np.hypot(across, down), np.arctan2(down, across)
    is_counted = (down > 0) | (across > 0)
    rings = [is_counted & (np.minimum(np.rint(radius), SIDE // 2) == ring) for ring in range(1, SIDE // 2 + 1)]
    bands = [is_counted & (radius >= low) & (radius < high) for low, high in zip(BANDS, BANDS[1:])]
    waves = np.cos(2 * angle), np.sin(2 * angle), np.cos(4 * angle)
    weights = [ring / ring.sum() for ring in rings] + [band * (wave - wave[band].mean()) / band.sum()
                                                       for band in bands for wave in waves]
    return np.reshape(weights, (len(weights), -1)).T.astype(np.float32)


SPECTRAL_MEANS = spectral_means()
HANN = np.outer(*[np.sin(np.pi * (np.arange(SIDE) + 0.5) / SIDE) ** 2] * 2).astype(np.float32)


def sizes(differences: np.ndarray) -> list[np.ndarray]:
    """The greatest, which is the steepest edge's (Delbracio and others 2021), and the mean."""
    flat = abs(differences).reshape(len(differences), -1)
    return [np.log(flat.max(1) + FLOOR), np.log(flat.mean(1) + FLOOR)]


def statistics(windows: np.ndarray) -> np.ndarray:
    """A row for each grey window. All but the last two values are relative to the window's contrast."""
    brightness = windows.mean((1, 2))
    centred = windows - brightness[:, None, None]
    contrast = np.log(np.sqrt(np.square(centred).mean((1, 2))) + FLOOR)
    half = np.fft.rfft2(centred * HANN, axes=(2, 1))[:, :SIDE // 2].reshape(len(windows), -1)
    amplitudes = np.log((half.real ** 2 + half.imag ** 2) / np.square(HANN).sum() + FLOOR ** 2) / 2
    edges, smooth, finer = [], windows, None
    for passes in range(PASSES[-1] + 1):
        if passes in PASSES:
            inner = smooth[:, INNER, INNER]
            for x, y in DIRECTIONS:
                edges += sizes(smooth[:, INNER.start + y:INNER.stop + y, INNER.start + x:INNER.stop + x] - inner)
            edges += [] if finer is None else sizes(finer - inner)
            finer = inner
        smooth = cv2.blur(smooth.reshape(-1, SIDE), (3, 3)).reshape(windows.shape)
    return np.column_stack([(amplitudes - contrast[:, None]) @ SPECTRAL_MEANS, (edges - contrast).T, contrast, brightness])
