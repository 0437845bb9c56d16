"""Draws dust, hairs and scratches. Sizes are in pixels, and a cover runs from 0 (clear) to 1 (opaque)."""
import cv2
import numpy as np
from numpy.random import Generator

from photos import log_uniform

FINE = 3  # Marks are drawn this many times too large, so that they can be thinner than a pixel.
KINDS = {"speck": 2.4, "blot": 0.4, "flake": 0.5, "fibre": 0.9, "hair": 1, "scratch": 0.75,
         "crack": 0.08, "lint": 0.08, "grit": 0.15}


def wander(rng: Generator, start: np.ndarray, heading: float, length: float, bend: float, jitter: float = 0) -> np.ndarray:
    """A path whose curvature drifts, so that it turns by about `bend` radians in all."""
    steps = int(np.clip(length / 2.5, 4, 40))
    curvature = rng.normal() + 2 * np.cumsum(rng.normal(size=steps)) / steps ** 0.5
    headings = heading + np.cumsum(curvature) * bend / steps + rng.normal(size=steps) * jitter
    return start + np.cumsum(np.stack([np.cos(headings), np.sin(headings)], 1), 0) * length / steps


def stroke(rng: Generator, cover: np.ndarray, path: np.ndarray, width: float, opacity: float, unevenness: float) -> None:
    """Draws in short pieces, whose width and opacity vary."""
    points = np.rint(path * FINE).astype(int).tolist()
    waves = np.convolve(rng.normal(size=len(points) + 2), [0.5, 0.7, 0.5], "valid") * unevenness
    for start, end, wave in zip(points, points[1:], waves.tolist()):
        shade = min(1.0, max(0.0, opacity * (1 + wave)))
        cv2.line(cover, start, end, 255 * shade, max(1, round(width * FINE * (1 + wave / 2)) - 1))


def speck(rng: Generator, cover: np.ndarray, centre: np.ndarray, radius: float, opacity: float) -> None:
    angles = np.linspace(0, 2 * np.pi, 14, endpoint=False)
    orders = np.arange(1, 6)[:, None]
    lobes = (rng.normal(size=(5, 1)) * np.cos(orders * angles + rng.uniform(0, 7, (5, 1))) / orders ** 0.7).sum(0)
    outline = radius * np.exp(rng.uniform(0.05, 0.35) * lobes + 1j * angles)
    stretch = log_uniform(rng, 1, 1.7)
    outline = (outline.real * stretch + 1j * outline.imag / stretch) * np.exp(1j * rng.uniform(0, 7))
    cv2.fillPoly(cover, [np.rint((centre + np.stack([outline.real, outline.imag], 1)) * FINE).astype(np.int32)], 255 * opacity)


def dashes(rng: Generator, height: int, width: int, count: int) -> np.ndarray:
    """The cover of the hairlines that a gritty gate leaves on a film: short, all along its length, and often in swarms."""
    cover, heading = np.zeros((height * FINE, width * FINE), np.uint8), rng.integers(2) * np.pi / 2 + rng.normal(0, 0.01)
    swarms = rng.random((1 + count // 12, 2)) * (width, height)
    for _ in range(count):
        place = rng.normal(rng.choice(swarms), 9) if rng.random() < 0.4 else rng.random(2) * (width, height)
        path = wander(rng, place, heading, 1.5 + 45 * rng.random() ** 5, 0.01)
        stroke(rng, cover, path, rng.uniform(0.5, 1.4), rng.uniform(0.25, 1), 0.25)
    return cv2.resize(cover, (width, height), interpolation=cv2.INTER_AREA).astype(np.float32) / 255


def scatter(rng: Generator, height: int, width: int, count: int, scale: float) -> np.ndarray:
    """The cover of some marks. At a scale of 1, a typical speck is 2 pixels across and a hair 1 wide."""
    cover = np.zeros((height * FINE, width * FINE), np.uint8)
    shares = rng.dirichlet(list(KINDS.values()))
    transport = rng.integers(2) * np.pi / 2 + rng.normal(0, 0.02)  # Film is scratched along its length.
    faintest = rng.uniform(0.2, 0.8)
    for kind in rng.choice(list(KINDS), count, p=shares):
        place, heading, opacity = rng.random(2) * (width, height), rng.uniform(0, 7), min(1, rng.uniform(faintest, 1.15))
        if kind == "speck":
            speck(rng, cover, place, scale * log_uniform(rng, 0.45, 4.5 if rng.random() < 0.3 else 1.3), opacity)
        elif kind == "blot":
            speck(rng, cover, place, scale ** 0.7 * rng.uniform(2, 6), opacity)
        elif kind == "flake":
            radius = scale * log_uniform(rng, 0.7, 2.4)
            for centre in wander(rng, place, heading, radius * rng.uniform(1.5, 7), 1, jitter=0.6)[:6]:
                speck(rng, cover, centre, radius * rng.uniform(0.5, 1.1), opacity)
        elif kind == "fibre":
            path = wander(rng, place, heading, scale * log_uniform(rng, 3, 18), rng.uniform(0.2, 2))
            stroke(rng, cover, path, scale * log_uniform(rng, 0.6, 4.5), opacity, rng.uniform(0, 0.3))
        elif kind == "hair":
            path = wander(rng, place, heading, scale * log_uniform(rng, 14, 90), rng.uniform(0.5, 3.5), rng.uniform(0, 0.25))
            stroke(rng, cover, path, scale * log_uniform(rng, 0.6, 2.8), opacity, rng.uniform(0, 0.25))
        elif kind == "scratch":
            heading = transport + np.pi * rng.integers(2) if rng.random() < 0.7 else heading
            path = wander(rng, place, heading, scale ** 0.5 * log_uniform(rng, 6, 100), log_uniform(rng, 0.005, 0.15))
            stroke(rng, cover, path, scale * log_uniform(rng, 0.4, 2.8), opacity * 0.9, rng.uniform(0, 0.45))
        elif kind == "lint":
            for _ in range(rng.integers(2, 5)):
                start = place + scale * rng.normal(0, 4, 2)
                path = wander(rng, start, rng.uniform(0, 7), scale * log_uniform(rng, 15, 60), rng.uniform(1, 5), jitter=0.2)
                stroke(rng, cover, path, scale * log_uniform(rng, 0.6, 1.4), opacity, 0.25)
        elif kind == "grit":
            for centre in place + scale * rng.normal(0, rng.uniform(3, 9), (rng.integers(3, 10), 2)):
                speck(rng, cover, centre, scale * log_uniform(rng, 0.5, 1.5), opacity * rng.uniform(0.5, 1))
        else:
            path = wander(rng, place, heading, log_uniform(rng, 25, 130), 0.4, jitter=0.35)
            stroke(rng, cover, path, min(scale, 2) * log_uniform(rng, 0.7, 2.2), opacity * 0.8, 0.35)
    return cv2.resize(cover, (width, height), interpolation=cv2.INTER_AREA).astype(np.float32) / 255
