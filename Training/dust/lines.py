"""Photos with straight lines from side to side: transport scratches, and what looks like them."""
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from dust.painting import mottling, plain
from dust.scans import developed, grain, saved
from dust.scenery import scenery
from photos import Photos, blur, log_uniform


@dataclass(frozen=True)
class Line:
    row: float  # At the middle of the picture.
    is_bright: bool
    opacity: float
    sigma: float  # Of its profile, in pixels.


@dataclass
class LinedPhoto:
    pixels: np.ndarray
    scratches: list[Line]
    wires: list[Line]  # Lone lines of the scene, which a user who names their kind gives up.


def below(photo: np.ndarray, row: float, slope: float) -> np.ndarray:
    """How far each pixel lies below a line that passes the middle of the picture at that row."""
    rows, columns = np.ogrid[:photo.shape[0], :photo.shape[1]]
    return rows - row - slope * (columns - photo.shape[1] / 2)


def veiled(rng: Generator, photo: np.ndarray, lines: list[Line], unevenness: float, slope: float) -> np.ndarray:
    for line in lines:
        along = np.interp(np.arange(photo.shape[1]), np.linspace(0, photo.shape[1], 6), np.exp(rng.normal(0, unevenness, 6)))
        away = below(photo, line.row, slope) / line.sigma
        cover = np.minimum(line.opacity * along * np.exp(-np.square(away) / 2), 1).astype(np.float32)
        photo = photo + cover[..., None] * ((rng.uniform(0.9, 1) if line.is_bright else rng.uniform(0, 0.1)) - photo)
    return photo


def scattered(rng: Generator, height: int, count: int, is_bright: bool, opacities: tuple[float, float]) -> list[Line]:
    sigma = log_uniform(rng, 0.5, 1.4)
    return [Line(rng.uniform(8, height - 8), is_bright, log_uniform(rng, *opacities), sigma * rng.uniform(0.8, 1.2))
            for _ in range(count)]


def ruling(rng: Generator, height: int) -> list[Line]:
    """A lined page, a staff, a blind or a fence."""
    pitch, look = log_uniform(rng, 9, height / 5), (rng.random() < 0.35, log_uniform(rng, 0.04, 0.9), rng.uniform(0.5, 1.5))
    rows = np.arange(rng.uniform(0, pitch), height, pitch)
    first = rng.integers(len(rows) - 4)
    return [Line(row, *look) for row in (rows if rng.random() < 0.6 else rows[first:first + rng.integers(5, 12)])]


def with_horizon(rng: Generator, photo: np.ndarray, slope: float) -> np.ndarray:
    """Or a print's border. Sharpening has left a halo beside it."""
    height, is_border = len(photo), rng.random() < 0.5
    row = height * (rng.uniform(0.02, 0.1) if is_border else rng.uniform(0.2, 0.8))
    cover = np.clip(-below(photo, row, slope), 0, 1).astype(np.float32)[..., None]
    photo = photo + cover * (1 if is_border else rng.uniform(0.3, 1)) * (rng.choice([0.03, 0.6, 0.9]) - photo)
    halo = Line(row + rng.uniform(-3, 3), rng.random() < 0.6, rng.uniform(0.03, 0.25), rng.uniform(0.7, 1.3))
    return veiled(rng, photo, [halo], 0.1, slope)


def with_road(rng: Generator, photo: np.ndarray, slope: float) -> np.ndarray:
    """White or yellow paint, which may be worn, blurred or dimly lit."""
    photo, width = plain(rng, photo, 0.85) * rng.uniform(0.3, 1), rng.uniform(1.5, 4)
    for row in len(photo) * rng.uniform(0.1, 0.95, rng.integers(1, 4)):
        cover = np.clip(width - np.abs(below(photo, row, slope)), 0, 1).astype(np.float32)
        paint = log_uniform(rng, 0.06, 0.7) * np.array([1, 0.75, 0.15] if rng.random() < 0.5 else [1, 1, 1], np.float32)
        photo = photo + blur(cover, rng.uniform(0.5, 1.5))[..., None] * paint
    return photo


def lined_photo(rng: Generator, photos: Photos) -> LinedPhoto:
    side = int(log_uniform(rng, 256, 640) if rng.random() < 0.85 else log_uniform(rng, 640, 2400))
    photo = plain(rng, scenery(rng, photos, min(side, 640), 1), 0.2)
    photo = np.pad(photo, [(0, 0), (0, side - len(photo)), (0, 0)], "reflect")
    if rng.random() < 0.25:  # Soft light and shade, with no detail.
        shade = rng.uniform(0.02, 0.25) * mottling(rng, side, log_uniform(rng, 30, 200))
        photo = photo.mean((0, 1)) + shade[:len(photo), :, None]
    height, layout, wires = len(photo), rng.random(), []
    slope = float(np.clip(rng.normal(0, rng.choice([0.001, 0.012])), -0.03, 0.03))
    if layout < 0.12:
        photo = veiled(rng, photo, ruling(rng, height), rng.uniform(0, 0.15), slope)
    elif layout < 0.24:
        photo = with_horizon(rng, photo, slope)
    elif layout < 0.42:  # A dark wire veils what lies behind it just as a scratch does. Bright paint covers it.
        is_bright = rng.random() < 0.25
        wires = scattered(rng, height, rng.integers(1, 5), is_bright, (0.9, 3) if is_bright else (0.04, 1.5))
    elif layout < 0.47:  # A trail in the sky, or a ripple on still water.
        photo = plain(rng, blur(photo, 9) / 2 + rng.uniform(0.1, 0.4), 1)
        wires = scattered(rng, height, rng.integers(1, 3), True, (0.04, 0.6))
    elif layout < 0.55:
        photo = with_road(rng, photo, slope)
    photo = veiled(rng, photo, wires, rng.uniform(0, 0.25), slope)
    photo, level = developed(rng, blur(photo, rng.uniform(0.1, 0.8)))[0], log_uniform(rng, 0.002, 0.03)
    photo = photo + level * grain(rng, photo.shape, 1)
    count = int(log_uniform(rng, 1, 7)) * (rng.random() < (0.7 if layout > 0.55 else 0.1))
    scratches = scattered(rng, height, count, rng.random() < 0.6, (0.04, 0.35) if rng.random() < 0.75 else (0.3, 1.2))
    photo = veiled(rng, photo, scratches, rng.uniform(0, 0.4), float(np.clip(rng.normal(0, 0.012), -0.03, 0.03)))
    return LinedPhoto(saved(rng, photo, photo, level, 1).stored(photo), scratches, wires)
