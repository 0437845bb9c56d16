"""Lays drawn things on a square photo. A cover is drawn FINE times too large, from 0 to 255. Colours run from 0 to 1."""
import cv2
import numpy as np
from numpy.random import Generator

from dust.marks import FINE
from photos import blur, log_uniform


def reduced(fine_cover: np.ndarray) -> np.ndarray:
    return cv2.resize(fine_cover, None, fx=1 / FINE, fy=1 / FINE, interpolation=cv2.INTER_AREA).astype(np.float32) / 255


def mottling(rng: Generator, side: int, size: float) -> np.ndarray:
    """Noise with a spread of about 1, in blobs of a size."""
    cells = int(side / size) + 2
    return cv2.resize(rng.standard_normal((cells, cells), np.float32), (side, side), interpolation=cv2.INTER_CUBIC)


def paint(photo: np.ndarray, fine_cover: np.ndarray, colour: np.ndarray) -> np.ndarray:
    return photo + blur(reduced(fine_cover), 0.45)[..., None] * (colour.astype(np.float32) - photo)


def plain(rng: Generator, photo: np.ndarray, chance: float) -> np.ndarray:
    """Sometimes a sky, a wall or a lawn in place of the photo, since that is where a lone thing looks most like dust."""
    if rng.random() > chance:
        return photo
    keeps = rng.uniform(0, 0.25)
    return keeps * photo + (1 - keeps) * np.clip(photo.mean((0, 1)) + rng.normal(0, 0.08, 3), 0, 1).astype(np.float32)


def blank(photo: np.ndarray) -> np.ndarray:
    return np.zeros((photo.shape[0] * FINE, photo.shape[1] * FINE), np.uint8)


def ink(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """A colour that stands out."""
    level = rng.uniform(0.7, 1) if photo.mean() < rng.uniform(0.3, 0.6) else rng.uniform(0, 0.25)
    return np.clip(level + rng.normal(0, log_uniform(rng, 0.005, 0.15), 3), 0, 1)
