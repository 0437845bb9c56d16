"""Draws what people wear that looks like cracks and must stay: spectacles, braid, lace, chains and buttons."""
import cv2
import numpy as np
from numpy.random import Generator

from dust.cracks import clouds, way
from dust.marks import FINE, blank, ink, paint, stroke, wander
from photos import log_uniform


def thread(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """Mostly a pale colour, as a crack has."""
    return ink(rng, photo) if rng.random() < 0.4 else rng.uniform(0.55, 1) * (1 - rng.uniform(0, 0.15) * np.array([0, 0.4, 1]))


def worn(rng: Generator, photo: np.ndarray, cover: np.ndarray) -> np.ndarray:
    """Lays a pattern on cloth, whose folds bend and shade it."""
    side = len(cover)
    y, x = np.mgrid[:side, :side].astype(np.float32)
    depth, size = FINE * log_uniform(rng, 0.3, 4), FINE * rng.uniform(25, 70)
    cover = cv2.remap(cover, x + depth * clouds(rng, side, size), y + depth * clouds(rng, side, size), cv2.INTER_LINEAR)
    shading = np.clip(rng.uniform(0.5, 1.1) + rng.uniform(0, 0.3) * clouds(rng, side, size / 2), 0.1, 1)
    return paint(photo, (cover * shading).astype(np.uint8), thread(rng, photo))


def spectacles(rng: Generator, photo: np.ndarray, between_eyes: np.ndarray, face_width: float) -> np.ndarray:
    rims, shine = blank(photo), blank(photo)
    middle, unit = FINE * between_eyes, FINE * face_width
    axes, squareness = unit * rng.uniform(0.12, 0.17) * np.array([1, rng.uniform(0.65, 1)]), rng.uniform(0.55, 1)
    width, circle = max(2, int(unit * log_uniform(rng, 0.007, 0.03))), way(np.linspace(0, 2 * np.pi, 40)).T
    for side in (-1, 1):
        centre = middle + (side * 0.19 * unit, 0)
        rim = (centre + axes * np.sign(circle) * np.abs(circle) ** squareness).astype(np.int32)
        arm = np.array([centre + (side * axes[0], -0.02 * unit), middle + unit * np.array([side * 0.44, rng.normal(-0.03, 0.02)])])
        bridge = np.array([centre - (side * axes[0], 0), middle - (0, 0.03 * unit)])
        cv2.polylines(rims, [rim, arm.astype(np.int32), bridge.astype(np.int32)], False, 255, width)
        for first in rng.integers(0, 36, rng.integers(0, 4)):
            cv2.polylines(shine, [rim[first:first + rng.integers(2, 14)] - width // 2], False, rng.uniform(120, 255), width)
    return paint(paint(photo, rims, np.full(3, rng.choice([rng.uniform(0, 0.3), rng.uniform(0.5, 1)]))), shine, np.ones(3))


def braid(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Even stripes side by side, as on a sailor's collar, a cuff or a shirt. They turn corners together."""
    cover, side = blank(photo), len(photo)
    for _ in range(rng.integers(1, 3)):
        width, heading = zoom ** 0.7 * log_uniform(rng, 0.8, 3.5), rng.uniform(0, 7)
        length, pitch = side * rng.uniform(0.3, 1.6), width * rng.uniform(1.8, 5)
        path = wander(rng, rng.uniform(0.2, 0.8, 2) * side - way(heading) * length / 2, heading, length, rng.uniform(0.05, 0.7))
        if rng.random() < 0.35:
            heading += rng.uniform(0.5, 1.1)
            path = np.vstack([path[:len(path) // 2], wander(rng, path[len(path) // 2], heading + 0.8, length / 2, 0.2)])
        for row in range(rng.choice([2, 3, 3, 4, 12])):
            stroke(rng, cover, path + row * pitch * way(heading + np.pi / 2), width, 1, 0.02)
    return worn(rng, photo, cover)


def lace(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """A motif that repeats over a band or a piece of cloth: lace, embroidery, a check or a print."""
    side, pitch = FINE * len(photo), int(FINE * zoom ** 0.7 * log_uniform(rng, 5, 26))
    motif = np.zeros((pitch, pitch), np.uint8)
    for _ in range(rng.integers(1, 5)):
        start, end = rng.integers(0, pitch, (2, 2)).tolist()
        width = int(FINE * rng.uniform(0.6, 1.6))
        if rng.random() < 0.6:
            cv2.circle(motif, start, int(pitch * rng.uniform(0.08, 0.45)), 255, int(rng.choice([width, width, -1])))
        else:
            cv2.line(motif, start, end if rng.random() < 0.5 else (start[0], pitch), 255, width)
    motif = np.maximum(motif, motif[::-1] if rng.random() < 0.5 else motif.T)
    turn = cv2.getRotationMatrix2D((0, 0), rng.uniform(0, 360), 1)
    cover = cv2.warpAffine(motif, turn, (side, side), borderMode=cv2.BORDER_WRAP)
    relief = clouds(rng, side, side * rng.uniform(0.6, 1.5))
    relief -= relief[tuple(rng.integers(side // 4, 3 * side // 4, 2))]
    cloth = (relief > 0 if rng.random() < 0.5 else np.abs(relief) < rng.uniform(0.1, 0.5)).astype(np.uint8)
    return worn(rng, paint(photo, cloth * np.uint8(rng.uniform(0, 220)), rng.uniform(0, 0.7) * np.ones(3)), cover * cloth)


def chains(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """A necklace or a watch chain, which hangs in a smooth curve, or a row of buttons or buckles."""
    cover, shadow, side = blank(photo), blank(photo), len(photo)
    heading, length = rng.uniform(0, 7), side * rng.uniform(0.4, 1.1)
    along, radius = np.arange(-0.5, 0.5, 0.5 / length), zoom ** 0.7 * log_uniform(rng, 0.6, 4)
    are_buttons, are_buckles = radius > 1.6 and rng.random() < 0.8, rng.random() < 0.25
    sag = length * (rng.normal(0, 0.15) if are_buttons else rng.uniform(0.5, 3))
    path = np.outer(length * along, way(heading)) + np.outer(sag * along ** 2, way(heading + np.pi / 2))
    steps = np.cumsum(np.linalg.norm(np.gradient(path, axis=0), axis=1))
    gap = radius * (rng.uniform(4, 12) if are_buttons else rng.uniform(1, 2.6))
    for place in FINE * (rng.uniform(0.3, 0.7, 2) * side + path[np.searchsorted(steps, np.arange(0, steps[-1], gap))]):
        centre, size = place.astype(int), int(FINE * radius)
        cv2.circle(shadow, (centre + size // 3).tolist(), size + 2, 170, -1)
        if are_buttons and are_buckles:
            cv2.rectangle(cover, (centre - 3 * size // 2).tolist(), (centre + 3 * size // 2).tolist(), 255, FINE)
        else:
            cv2.circle(cover, centre.tolist(), size, rng.uniform(170, 255), -1)
            cv2.circle(cover, (centre + size // 3).tolist(), size // 2, rng.uniform(90, 255), -1)
    return paint(paint(photo, shadow, np.zeros(3)), cover, thread(rng, photo))
