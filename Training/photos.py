"""The clean photos that everything is learned from. Pictures are RGB floats from 0 to 1, by row, column and channel."""
from collections.abc import Iterable
from copy import copy
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

SET_ASIDE_EVERY = 10


def log_uniform(rng: Generator, least: float, most: float) -> float:
    return float(least * (most / least) ** rng.random())


def blur(image: np.ndarray, sigma: float) -> np.ndarray:
    return cv2.GaussianBlur(image, (0, 0), sigma) if sigma > 0.25 else image


def to_bytes(image: np.ndarray) -> np.ndarray:
    return np.clip(255 * image + 0.5, 0, 255).astype(np.uint8)


def to_floats(pixels: np.ndarray) -> np.ndarray:
    return pixels.astype(np.float32) / 255


def turned(rng: Generator, image: np.ndarray) -> np.ndarray:
    """One of the eight flips and quarter turns."""
    return np.ascontiguousarray(np.rot90(image[:, ::rng.choice([1, -1])], rng.integers(4)))


class Photos:
    """The photos to learn from, or the tenth that is set aside for choosing the weights."""

    def __init__(self, data: Path, are_set_aside: bool) -> None:
        self.are_set_aside = are_set_aside
        self.by_name = self.read(data / "camera-train") | self.read(data / "open-train")
        self.photos = list(self.by_name.values())

    def read(self, folder: Path) -> dict[str, np.ndarray]:
        paths = sorted(folder.glob("*.jpg"))
        if not paths:
            raise SystemExit(f"{folder} holds no JPEG file. docs/data.md says where each set comes from.")
        return {path.name: cv2.cvtColor(cv2.imread(str(path)), cv2.COLOR_BGR2RGB)
                for index, path in enumerate(paths) if (index % SET_ASIDE_EVERY == 0) == self.are_set_aside}

    def only(self, names: Iterable[str]) -> "Photos":
        chosen = copy(self)
        chosen.photos = [self.by_name[name] for name in names if name in self.by_name]
        return chosen

    def pick(self, rng: Generator) -> np.ndarray:
        """A whole photo, in bytes."""
        return self.photos[rng.integers(len(self.photos))]

    def crop(self, rng: Generator, side: int, zoom: float = 1) -> np.ndarray:
        """A square of some photo, enlarged by `zoom`, and flipped or turned."""
        photo = self.pick(rng)
        length = min(round(side / zoom), *photo.shape[:2])
        top, left = (rng.integers(extent - length + 1) for extent in photo.shape[:2])
        part = to_floats(photo[top:top + length, left:left + length])
        if length != side:
            part = cv2.resize(part, (side, side), interpolation=cv2.INTER_AREA if length > 1.5 * side else cv2.INTER_CUBIC)
        return turned(rng, np.clip(part, 0, 1))

    def busy_crop(self, rng: Generator, side: int, zoom: float) -> np.ndarray:
        """Of two crops, the one with more detail."""
        crops = [self.crop(rng, side, zoom) for _ in range(2)]
        return max(crops, key=lambda crop: np.sqrt(np.abs(np.diff(crop[::4, :, 1]))).mean())

    def crisp_crop(self, rng: Generator, side: int, most_grain: float = 0.01) -> np.ndarray:
        """Detail down to the pixel, as a good scan of film has. Without such crops, a network takes fine texture for noise."""
        photo = self.busy_crop(rng, side, log_uniform(rng, 0.4, 0.9))
        detail = (photo - blur(photo, 0.7)).mean(2, keepdims=True)
        grain = rng.uniform(0, most_grain) * rng.standard_normal(detail.shape, np.float32)
        return np.clip(photo + rng.uniform(0, 1) * detail + grain, 0, 1)


@cache
def photos_of(data: Path, are_set_aside: bool) -> Photos:
    """Read once in each process."""
    return Photos(data, are_set_aside)
