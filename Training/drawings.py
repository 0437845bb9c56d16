"""Pictures that no camera took: screenshots, cartoons, line art, charts and clear skies."""
import string

import cv2
import numpy as np
from numpy.random import Generator

from photos import log_uniform, to_bytes, to_floats


def colour(rng: Generator) -> list[float]:
    choices = [rng.random(3), rng.integers(0, 2, 3), np.full(3, rng.uniform(0.9, 1.1)), np.full(3, rng.uniform(-0.1, 0.2))]
    return (255 * np.clip(choices[rng.integers(4)], 0, 1).astype(float)).round().tolist()


def gradient(rng: Generator, side: int) -> np.ndarray:
    middle, spread = rng.uniform(0.1, 0.9, 3), log_uniform(rng, 0.005, 0.1)
    corners = middle + spread * (rng.normal(size=(2, 2, 1)) + rng.normal(0, 0.4, (2, 2, 3)))
    wide = cv2.resize(corners.astype(np.float32), (2 * side, 2 * side), interpolation=cv2.INTER_LINEAR)
    return np.clip(wide[side // 2:side // 2 + side, side // 2:side // 2 + side], 0, 1)


def add_shapes(rng: Generator, canvas: np.ndarray) -> None:
    side, edge = len(canvas), int(rng.choice([cv2.LINE_AA, cv2.LINE_AA, cv2.LINE_8]))
    outline, thickness = colour(rng), int(rng.integers(0, 4))
    for _ in range(rng.integers(1, 6)):
        corners, kind = rng.integers(-side // 3, side + side // 3, (4, 2)), rng.integers(3)
        if kind == 0:
            corners = corners[[[0, 0], [1, 0], [1, 1], [0, 1]], [0, 1]]
        elif kind == 1:
            corners = cv2.ellipse2Poly(corners[0].tolist(), rng.integers(3, side, 2).tolist(), int(rng.integers(180)), 0, 360, 6)
        cv2.fillPoly(canvas, [corners.astype(np.int32)], colour(rng), edge if kind else cv2.LINE_8)
        if thickness:
            cv2.polylines(canvas, [corners.astype(np.int32)], True, outline, thickness, edge if kind else cv2.LINE_8)


def add_text(rng: Generator, canvas: np.ndarray) -> None:
    size, ink, font = log_uniform(rng, 0.3, 1.3), colour(rng), int(rng.choice([0, 1, 2, 3, 4]))
    weight, edge = int(rng.integers(1, int(2 + 2 * size))), int(rng.choice([cv2.LINE_AA, cv2.LINE_AA, cv2.LINE_8]))
    for top in range(rng.integers(5, len(canvas) // 2), len(canvas) + 10, int(size * rng.uniform(32, 70))):
        words = "".join(rng.choice(list(string.ascii_letters + string.ascii_lowercase + string.digits + "  .,-/" * 3), 20))
        ink = colour(rng) if rng.random() < 0.3 else ink
        cv2.putText(canvas, words, (int(rng.integers(-10, 20)), top), font, size, ink, weight, edge)


def drawing(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """Shapes and text, on a flat ground, a gradient or the square photo."""
    side = len(photo)
    grounds = [to_bytes(photo), to_bytes(gradient(rng, side)), np.full(photo.shape, colour(rng), np.uint8)]
    canvas = grounds[rng.choice(3, p=[0.2, 0.15, 0.65])]
    kind = rng.integers(3)
    if kind != 0:
        add_shapes(rng, canvas)
    if kind != 1:
        add_text(rng, canvas)
    return to_floats(canvas)


def line_art(rng: Generator, side: int) -> np.ndarray:
    """Thin strokes and hatching, mostly dark on paper."""
    paper, ink = ([255] * 3, [0] * 3) if rng.random() < 0.6 else (colour(rng), colour(rng))
    canvas, edge = np.full((side, side, 3), paper, np.uint8), int(rng.choice([cv2.LINE_AA, cv2.LINE_8]))
    for _ in range(rng.integers(2, 14)):
        turns = rng.uniform(0, 7) + np.cumsum(rng.normal(0, rng.choice([0, 0.25]), rng.integers(4, 30)))
        path = rng.uniform(0, side, 2) + 4 * np.cumsum(np.stack([np.cos(turns), np.sin(turns)], 1), 0)
        pitch = rng.uniform(2.5, 8) * np.array([-np.sin(turns[0]), np.cos(turns[0])])
        strokes = [(16 * (path + copy * pitch)).astype(np.int32) for copy in range(rng.choice([1, 1, 8]))]
        cv2.polylines(canvas, strokes, False, ink, int(rng.choice([1, 1, 2])), edge, shift=4)
    return to_floats(canvas)


def chart(rng: Generator, side: int) -> np.ndarray:
    """Small patches of plain colour, a little tilted, with lines between them."""
    y, x = np.indices((side, side))
    places = (x + 1j * y) * np.exp(1j * rng.normal(0, 0.05)) / log_uniform(rng, 10, 50) + 50 + 50j
    patches = rng.uniform(0.1, 0.9, (200, 200, 3))[places.real.astype(int), places.imag.astype(int)]
    patches[np.minimum(places.real % 1, places.imag % 1) < rng.uniform(0, 0.25)] = rng.random()
    return patches.astype(np.float32)


def small_print(rng: Generator, side: int) -> np.ndarray:
    """Close lines of tiny signs on paper."""
    pitch, (height, width) = rng.integers(9, 26), rng.integers(1, 4, 2)
    ink = (rng.random((side, side)) < rng.uniform(0.15, 0.45)).repeat(height, 0).repeat(width, 1)[:side, :side]
    ink &= (np.arange(side) % pitch < pitch * rng.uniform(0.4, 0.7))[:, None]
    return np.where(ink[..., None], rng.uniform(0, 0.3), rng.uniform(0.7, 1) - rng.uniform(0, 0.05, 3)).astype(np.float32)
