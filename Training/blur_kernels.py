"""Point spread functions, and the ways in which a found or chosen one is wrong. All are square, odd, centred and sum to 1."""
import cv2
import numpy as np
from numpy.random import Generator

from photos import blur, log_uniform

POINT = np.ones((1, 1), np.float32)


def tidied(light: np.ndarray) -> np.ndarray:
    """In the smallest square about the pixel nearest to its centre of light."""
    light = np.pad(np.where(light > 2e-3 * light.max(), light, 0), len(light))
    rows, columns = np.nonzero(light)
    y, x = (round(float(np.average(places, weights=light[rows, columns]))) for places in (rows, columns))
    reach = max(abs(rows - y).max(), abs(columns - x).max())
    square = light[y - reach:y + reach + 1, x - reach:x + reach + 1]
    return (square / square.sum()).astype(np.float32)


def smooth_field(rng: Generator, side: int, cells: int) -> np.ndarray:
    return cv2.resize(rng.standard_normal((cells, cells), np.float32), (side, side), interpolation=cv2.INTER_CUBIC)


def traced(path: np.ndarray) -> np.ndarray:
    """The time that a path of complex numbers spends at each pixel."""
    path = path - path.mean()
    reach = int(abs(path).max()) + 4
    light, y, x = np.zeros((2 * reach + 1,) * 2, np.float32), path.imag + reach, path.real + reach
    for row in (np.floor(y), np.floor(y) + 1):
        for column in (np.floor(x), np.floor(x) + 1):
            np.add.at(light, (row.astype(int), column.astype(int)), (1 - abs(y - row)) * (1 - abs(x - column)))
    return light


def shake(rng: Generator, length: float) -> np.ndarray:
    """A hand's velocity is a drift and a few slow tremors."""
    time = np.linspace(0, 1, 600)
    cycles = rng.uniform(0.2, rng.uniform(0.8, 3), (5, 1)) * rng.choice([-1, 1], (5, 1))
    tremors = rng.normal(size=(5, 1)) * np.exp(2j * np.pi * (cycles * time + rng.random((5, 1))))
    path = np.cumsum(tremors.sum(0) + log_uniform(rng, 0.2, 6) * np.exp(2j * np.pi * rng.random()))
    return tidied(blur(traced(path * length / max(np.ptp(path.real), np.ptp(path.imag))), rng.uniform(0.2, 0.7 + length / 100)))


def line(rng: Generator, length: float) -> np.ndarray:
    return tidied(traced(np.linspace(0, length, 400) * np.exp(2j * np.pi * rng.random())))


def distances(reach: float) -> np.ndarray:
    return np.hypot(*np.mgrid[-int(reach):int(reach) + 1, -int(reach):int(reach) + 1])


def disc(radius: float) -> np.ndarray:
    return tidied(np.clip(radius + 0.5 - distances(radius + 1), 0, 1))


def gaussian(sigma: float) -> np.ndarray:
    return tidied(np.exp(-(distances(4 * sigma + 1) / sigma) ** 2 / 2))


def any_kernel(rng: Generator, kind: str, length: float) -> np.ndarray:
    if kind in ("shake", "line"):
        return shake(rng, length) if kind == "shake" else line(rng, length)
    return disc(0.6 + length / 5) if kind == "disc" else gaussian(0.4 + length / 12)


def widened(kernel: np.ndarray, sigma: float) -> np.ndarray:
    return tidied(blur(np.pad(kernel, 4), sigma)) if sigma else kernel


def warped(kernel: np.ndarray, scale: float, degrees: float, stretch: float = 1) -> np.ndarray:
    kernel = np.pad(kernel, int(len(kernel) * max(scale * stretch - 0.7, 0.1)) + 1)
    middle = len(kernel) // 2
    turn = cv2.getRotationMatrix2D((0, 0), degrees, max(scale, 0.15))[:, :2] * [stretch, 1 / stretch]
    moved = cv2.warpAffine(blur(kernel, 0.4 / scale - 0.3), np.c_[turn, middle - turn @ [middle, middle]], kernel.shape)
    return tidied(moved) if moved.any() else POINT


def misjudged(rng: Generator, kernel: np.ndarray, error: float) -> np.ndarray:
    """As the real blur is to a shape chosen by eye: of another size and angle, with a brighter or a softer rim."""
    kernel = warped(kernel, np.exp(rng.normal(0, 0.15 * error)), rng.normal(0, 6 * error), np.exp(rng.normal(0, 0.06 * error)))
    rim = (distances(len(kernel) // 2) / (len(kernel) / 2)) ** 2
    uneven = kernel * np.exp(error * (rng.normal(0, 0.8) * rim + 0.25 * smooth_field(rng, len(kernel), 4)))
    return tidied(blur(np.pad(uneven, 4), error * rng.uniform(0, 0.6 + len(kernel) / 30)))


def misfound(rng: Generator, kernel: np.ndarray, error: float) -> np.ndarray:
    """As a search finds it: bent, thicker, uneven, hazy, and without its faintest parts."""
    kernel = np.pad(kernel, 3 + len(kernel) // 6)
    side = len(kernel)
    y, x = (axis + error * (0.2 + side / 110) * smooth_field(rng, side, 4) for axis in np.indices((side, side), np.float32))
    found = blur(cv2.remap(kernel, x, y, cv2.INTER_LINEAR), rng.uniform(0, 0.4 + error * (0.4 + side / 100)))
    found = found * np.exp(0.3 * error * smooth_field(rng, side, 4 + side // 5))
    haze = blur(found, side / 8) * np.maximum(smooth_field(rng, side, 3 + side // 3), 0) ** 2
    found = found + rng.uniform(0, 0.25) * error * haze * found.sum() / (haze.sum() + 1e-9)
    return tidied(np.where(found > rng.uniform(0.01, 0.02 + 0.08 * error) * found.max(), found, 0))


def displacement(found: np.ndarray, real: np.ndarray) -> np.ndarray:
    """The x and y by which undoing a found kernel moves the picture. A search cannot know where the real one's middle is."""
    side, fineness = len(found) + len(real) + 7, 8
    spectra = [np.fft.rfft2(np.pad(kernel, (side - len(kernel)) // 2)) for kernel in (real, found)]
    likeness = blur(np.fft.fftshift(np.fft.irfft2(spectra[0] * spectra[1].conj(), (side, side))).astype(np.float32), 1)
    peak = cv2.minMaxLoc(cv2.resize(likeness, None, fx=fineness, fy=fineness, interpolation=cv2.INTER_LANCZOS4))[3]
    return (np.array(peak) + 0.5) / fineness - 0.5 - side // 2


def fit(assumed: np.ndarray, real: np.ndarray) -> float:
    """From 0 to 1, whether one kernel holds for another: by the share of its decibels that Wiener's filter still gains."""
    side = cv2.getOptimalDFTSize(2 * max(len(assumed), len(real), 24))
    squared = np.add.outer(np.fft.fftfreq(side, 1) ** 2, np.fft.rfftfreq(side, 1) ** 2)
    power = 1 / (squared + 1e-4) ** 1.1  # Of photos.

    def response(kernel: np.ndarray) -> np.ndarray:
        return np.fft.rfft2(np.roll(np.pad(kernel, (0, side - len(kernel))), -(len(kernel) // 2), (0, 1)))

    wiener = response(assumed).conj() / (abs(response(assumed)) ** 2 + 0.3 * squared)

    def gain(blurred: np.ndarray) -> float:
        return float(np.log(((power * abs(1 - blurred) ** 2).sum() + 1) / (power * abs(1 - wiener * blurred) ** 2).sum()))

    return float(np.clip((gain(response(real)) / max(gain(response(assumed)), 0.05) - 0.05) / 0.3, 0, 1))
