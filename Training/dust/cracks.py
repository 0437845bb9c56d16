"""Draws what breaks on a print: cracks, crazing, creases and scuffs. Sizes are in pixels, and a cover runs from 0 to 1."""
import cv2
import numpy as np
from numpy.random import Generator

from dust.marks import FINE, reduced, speck, stroke, wander
from photos import blur, log_uniform


def clouds(rng: Generator, side: int, size: float) -> np.ndarray:
    """Smooth noise with a spread of about 1, whose blotches are `size` across."""
    cells = int(side / size) + 2
    return cv2.resize(rng.standard_normal((cells, cells), np.float32), (side, side), interpolation=cv2.INTER_CUBIC)


def way(heading: float | np.ndarray) -> np.ndarray:
    return np.array([np.cos(heading), np.sin(heading)])


def jagged(rng: Generator, start: np.ndarray, heading: float, length: float, step: float) -> np.ndarray:
    """A random walk that drifts, kinks and trembles, and keeps returning to its heading."""
    steps = max(3, int(length / step))
    kinks = rng.normal(0, 0.7, steps) * (rng.random(steps) < log_uniform(rng, 0.01, 0.2))
    turns = np.convolve(rng.normal(0, log_uniform(rng, 0.02, 0.2), steps) + kinks, 0.92 ** np.arange(40))[:steps]
    headings = heading + turns + rng.normal(0, log_uniform(rng, 0.05, 0.5), steps) + np.linspace(0, rng.normal(0, 0.4), steps)
    return start + step * np.cumsum(np.stack([np.cos(headings), np.sin(headings)], 1), 0)


def flake(rng: Generator, cover: np.ndarray, centre: np.ndarray, radius: float, heading: float) -> None:
    """A piece of the emulsion that has come off, with corners."""
    corners = int(rng.integers(4, 12))
    outline = radius * np.exp(rng.normal(0, 0.35, corners) + 1j * np.sort(rng.uniform(0, 2 * np.pi, corners)))
    outline = (outline.real * rng.uniform(1, 2.5) + 1j * outline.imag) * np.exp(1j * heading)
    cv2.fillPoly(cover, [np.rint((centre + np.stack([outline.real, outline.imag], 1)) * FINE).astype(np.int32)], 255)


def fissure(rng: Generator, cover: np.ndarray, path: np.ndarray, width: float, scale: float) -> None:
    """One line of a crack. It swells, narrows to its ends, and may close for a stretch."""
    count, places = len(path), np.arange(len(path))

    def wave(period: float) -> np.ndarray:
        knots = int(count / period) + 2
        return np.interp(places, np.linspace(0, count, knots), rng.normal(size=knots))

    taper = np.minimum(1, (1 + np.minimum(places, count - 1 - places)) / rng.uniform(1, 8))
    widths = width * taper * np.exp(rng.uniform(0.05, 0.45) * wave(9) + rng.uniform(0, 0.35) * wave(1))
    shades = np.clip(rng.uniform(0.6, 1.4) + rng.uniform(0, 0.45) * wave(rng.uniform(1, 8)), 0, 1) * np.minimum(1, 2 * widths)
    points = np.rint(path * FINE).astype(int).tolist()
    for start, end, across, shade in zip(points, points[1:], widths.tolist(), shades.tolist()):
        cv2.line(cover, start, end, 255 * shade, max(1, round(across * FINE) - 1))
    for place in path[rng.random(count) < rng.choice([0, 0.02, 0.1])]:
        flake(rng, cover, place + rng.normal(0, width / 2, 2), width * log_uniform(rng, 0.4, 1.3) + 0.4 * scale, rng.uniform(0, 7))


def crack(rng: Generator, cover: np.ndarray, centre: np.ndarray, scale: float) -> None:
    heading, length = rng.uniform(0, 7), scale * log_uniform(rng, 25, 330)
    width = scale * log_uniform(rng, 0.55, 6 if rng.random() < 0.4 else 2)
    path = jagged(rng, centre - way(heading) * length / 2, heading, length, 2 * scale)
    fissure(rng, cover, path, width, scale)
    for fork in rng.choice(path, rng.poisson(length / scale * rng.choice([0, 0.008, 0.03]))):
        turn = rng.choice([1, -1]) * rng.uniform(0.2, 1.7)
        branch = jagged(rng, fork, heading + turn, scale * log_uniform(rng, 6, 90), 2 * scale)
        fissure(rng, cover, branch, width * rng.uniform(0.35, 1), scale)
    if rng.random() < 0.12:
        flake(rng, cover, rng.choice(path), scale ** 0.5 * log_uniform(rng, 3, 9), heading)


def crease(rng: Generator, cover: np.ndarray, centre: np.ndarray, scale: float) -> None:
    """A fold: a nearly straight band of cracks that run side by side, and of crumbs."""
    heading = rng.choice([0, np.pi / 2, rng.uniform(0, 7)]) + rng.normal(0, 0.06)
    length, band = scale * log_uniform(rng, 120, 600), scale ** 0.7 * log_uniform(rng, 0.5, 5)
    steps = int(length / 2 / scale)
    spine = centre + way(heading) * np.linspace(-length / 2, length / 2, steps)[:, None]
    spine = spine + np.cumsum(rng.normal(0, scale * rng.uniform(0.05, 0.4), (steps, 2)), 0)
    for strand in range(rng.integers(1, 5)):
        swing = np.convolve(rng.normal(0, 0.3 * band, steps + 20), np.hanning(21), "valid") * min(strand, 1)
        path = spine + swing[:, None] * way(heading + np.pi / 2) + rng.normal(0, scale * rng.uniform(0, 0.5), (steps, 2))
        first = rng.integers(steps // 2) if strand else 0
        width = scale * log_uniform(rng, 0.6, 2.5) if strand else band * rng.uniform(0.8, 2.2) + 0.4
        fissure(rng, cover, path[first:first + rng.integers(steps // 2, steps + 1)] if strand else path, width, scale)
    for place in rng.choice(spine, int(steps * rng.choice([0, 0.1, 0.4]))):
        speck(rng, cover, place + rng.normal(0, band + scale, 2), scale * log_uniform(rng, 0.4, 1.5), rng.uniform(0.4, 1))


def scuff(rng: Generator, cover: np.ndarray, centre: np.ndarray, scale: float) -> None:
    """Thin straight scratches, alone or side by side."""
    heading, spread = rng.uniform(0, 7), log_uniform(rng, 0.02, 0.5)
    for _ in range(int(log_uniform(rng, 1, 14))):
        length, course = scale * log_uniform(rng, 12, 170), heading + rng.normal(0, spread)
        start = centre + scale * rng.normal(0, 20, 2) - way(course) * length / 2
        path = wander(rng, start, course, length, log_uniform(rng, 0.01, 0.3))
        stroke(rng, cover, path, scale * log_uniform(rng, 0.5, 1.6), rng.uniform(0.3, 1), rng.uniform(0.1, 0.5))


def crazing(rng: Generator, side: int, scale: float) -> np.ndarray:
    """The net of a shrunken emulsion: the walls of bent and stretched Voronoi cells, some of them missing."""
    pitch, stretch = scale * log_uniform(rng, 9, 45), rng.choice([1, log_uniform(rng, 1.3, 5)])
    wide = 3 * side
    rows = max(8, int(wide / stretch))
    seeds = np.ones((rows, wide), np.uint8)
    count = int(rows * wide / (2 * pitch) ** 2 * stretch) + 3
    seeds[rng.integers(0, rows, count), rng.integers(0, wide, count)] = 0
    cells = cv2.distanceTransformWithLabels(seeds, cv2.DIST_L2, 5, labelType=cv2.DIST_LABEL_PIXEL)[1].astype(np.float32)
    turn = np.exp(1j * rng.choice([0, np.pi / 2, rng.uniform(0, 7)]))
    y, x = np.mgrid[-side:side, -side:side].astype(np.float32)
    x, y = (wide / 2 + x * part.real - y * part.imag + 0.2 * pitch * clouds(rng, 2 * side, 2 * pitch)
            + scale * rng.uniform(0.2, 1) * clouds(rng, 2 * side, 7 * scale) for part in (turn, -1j * turn))
    cells = cv2.remap(cells, x.astype(np.float32), (y / stretch).astype(np.float32), cv2.INTER_NEAREST, None, cv2.BORDER_REFLECT)
    square = np.ones((max(2, round(scale * log_uniform(rng, 1.6, 4.5))),) * 2, np.uint8)
    high, low = cv2.dilate(cells, square), cv2.erode(cells, square)
    walls = (high != low) * np.clip(rng.uniform(0.1, 0.9) + 0.6 * np.sin(37 * high + 91 * low), 0, 1).astype(np.float32)
    presence = rng.uniform(0.4, 1.4) + 0.5 * clouds(rng, side, 90 * scale) + 0.25 * clouds(rng, side, 4 * scale)
    return cv2.resize(walls, (side, side), interpolation=cv2.INTER_AREA) * np.clip(presence, 0, 1)


def breakage(rng: Generator, side: int, count: int, scale: float) -> np.ndarray:
    """The cover of some cracks on a square print. At a scale of 1, the print is about 600 pixels long."""
    cover, kinds = np.zeros((side * FINE, side * FINE), np.uint8), [crack, crease, scuff]
    for kind in rng.choice(3, count, p=rng.dirichlet([2.2, 0.6, 0.6])):
        kinds[kind](rng, cover, rng.uniform(0, side, 2), scale)
    broken = reduced(cover)
    if rng.random() < 0.2:
        broken = np.maximum(broken, crazing(rng, side, scale) * rng.uniform(0.4, 1))
    fibres = 1 + rng.uniform(0, 0.25) * clouds(rng, side, scale * rng.uniform(1.2, 3))  # The paper under the emulsion is rough.
    return blur(np.clip(broken * fibres, 0, 1), scale ** 0.7 * rng.uniform(0.15, 0.8))
