"""Simulates the scanning of a dusty photo. Pictures are RGB, from 0 to 1."""
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from dust.marks import dashes, scatter
from photos import blur, log_uniform, to_bytes


@dataclass
class Scan:
    clean: np.ndarray
    dusty: np.ndarray
    marks: np.ndarray  # How far a mark has moved each pixel's brightness, or 0 where that cannot be seen.
    sharpening: float
    quality: int | None  # Of the JPEG file, if it is one.

    def stored(self, photo: np.ndarray) -> np.ndarray:
        """The clean or the dusty picture as the scanner's software saves it, in bytes."""
        pixels = to_bytes(photo + self.sharpening * (photo - blur(photo, 0.9)) if self.sharpening else photo)
        if self.quality:
            pixels = cv2.imdecode(cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, self.quality])[1], cv2.IMREAD_COLOR)
        return pixels


def grey(photo: np.ndarray) -> np.ndarray:
    return cv2.transform(photo, np.full((1, 3), 1 / 3))


def developed(rng: Generator, photo: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The photo on another film or paper, and the colour of its white."""
    white = 1 - rng.uniform(0, log_uniform(rng, 0.01, 0.3), 3).astype(np.float32)
    saturation = 0 if rng.random() < 0.2 else rng.uniform(0.6, 1.3)
    photo = cv2.transform(photo, saturation * np.eye(3) + (1 - saturation) / 3)
    black = rng.uniform(-0.04, 0.08)
    return np.clip((black + rng.uniform(0.8, 1.3) * np.maximum(photo, 0) ** log_uniform(rng, 0.7, 1.4)) * white, 0, 1), white


def grain(rng: Generator, shape: tuple[int, ...], zoom: float) -> np.ndarray:
    colour = rng.choice([0, rng.uniform(0.1, 1)])
    noise = cv2.transform(rng.standard_normal((*shape[:2], 3), np.float32), colour * np.eye(3) + (1 - colour) / 3)
    noise = blur(noise, rng.uniform(0.1, 0.55 + 0.3 * zoom))
    return noise / noise.std()


def negative(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """Colour film with its orange mask, with the gamma that Core gives a raw scan, or a scanner's own."""
    base = rng.uniform(0.6, 0.95) * np.array([1, rng.uniform(0.35, 0.7), rng.uniform(0.15, 0.45)])
    light = base * (1 + log_uniform(rng, 20, 100) * np.maximum(photo, 0) ** 2.2) ** -rng.uniform(0.45, 0.75)
    return (light ** rng.choice([1 / 2, 1 / 2.2, 1 / 2.2])).astype(np.float32)


def scanned(rng: Generator, photo: np.ndarray, zoom: float, count: int, sides: tuple[bool, ...]) -> Scan:
    """Scans a photo that has been enlarged by `zoom`, with `count` marks for each side: True is bright, and False dark."""
    photo, white = developed(rng, blur(photo, rng.uniform(0.15, 0.65) * zoom if zoom > 1 else rng.uniform(0.1, 0.7)))
    level = log_uniform(rng, 0.0015, 0.022) if zoom <= 1 else rng.uniform(0.04, 0.2) ** 2
    clean = dusty = photo + level * grain(rng, photo.shape, zoom)
    darkest = 0.12
    if sides in ((), (False,)) and rng.random() < 0.08:
        clean = dusty = negative(rng, clean)
        level, darkest = level / 2, 0.02
    for bright in sides:
        scale = log_uniform(rng, 0.6, 1.4) * max(1, zoom) ** rng.uniform(0.4, 1)
        softness = rng.uniform(0.25, 1) * (0.45 * zoom if zoom > 1 else 0.5) ** 0.8  # Dust lies on the film: no lens blurred it.
        if zoom < 1.5 and rng.random() < 0.5:  # A reduced scan: many marks, each finer than a pixel and so faint.
            cover = scatter(rng, len(photo), photo.shape[1], 2 * count, rng.uniform(0.45, 0.9))
            cover *= min(1, rng.uniform(0.25, 1.3))
        else:
            cover = blur(scatter(rng, len(photo), photo.shape[1], count, scale), softness)
        if rng.random() < 0.1:
            cover = np.maximum(cover, blur(dashes(rng, len(photo), photo.shape[1], 3 * count), softness))
        tint = rng.normal(0, log_uniform(rng, 0.003, 0.07), 3)
        colour = white ** rng.random() * rng.uniform(0.85, 1.08) + tint if bright else darkest * (rng.random() + 4 * tint)
        depth = colour.astype(np.float32) - dusty
        if bright and rng.random() < 0.4:  # On a negative, dust adds density: it shows as much in the lights as in the shadows.
            depth = colour.astype(np.float32) * rng.uniform(0.3, 0.9) * (1 + rng.uniform(-0.3, 1) * (dusty - 0.5))
        dusty = dusty + cover[..., None] * depth
    if rng.random() < 0.12:  # A soft scanner blurs the dust with the picture, and adds noise of its own.
        softness, noise = rng.uniform(0.5, 1.2), rng.uniform(0.003, 0.018) * grain(rng, photo.shape, 0)
        clean, dusty = blur(clean, softness) + noise, blur(dusty, softness) + noise
    return saved(rng, clean, dusty, level, zoom)


def saved(rng: Generator, clean: np.ndarray, dusty: np.ndarray, level: float, zoom: float) -> Scan:
    """`level` is the grain's, under which no mark shows."""
    change = grey(np.clip(dusty, 0, 1) - np.clip(clean, 0, 1))
    peak = cv2.dilate(np.abs(change), np.ones((5, 5)))
    visible = (np.abs(change) > np.maximum(0.012 + level / 2, 0.12 * peak)) & (peak > 0.03 + 2 * level)
    sharpening = rng.uniform(0.2, 1.6) if rng.random() < (0.6 if zoom < 1.5 else 0.25) else 0
    quality = int(rng.integers(65, 99)) if rng.random() < 0.4 else None
    return Scan(clean, dusty, change * visible, sharpening, quality)
