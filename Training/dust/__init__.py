"""Dust: from a scan to the log odds of a bright mark, a dark one and a sensor spot. Core/Dust/MarkNetwork.cs makes the same planes."""
import cv2
import numpy as np
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from detector import Detector
from drawings import gradient
from dust.faces import portrait
from dust.scans import Scan, grey
from dust.scenes import with_lookalike
from photos import Photos, blur, log_uniform
from task import Example, Task

SIDE = 112


def box(plane: np.ndarray, radius: int) -> np.ndarray:
    """The mean over a square, with zeros outside the picture."""
    return cv2.blur(plane, (2 * radius + 1, 2 * radius + 1), borderType=cv2.BORDER_CONSTANT)


def detail(plane: np.ndarray, radius: int) -> np.ndarray:
    return plane - box(plane, radius) / box(np.ones_like(plane), radius)


def top_hats(plane: np.ndarray, radius: int) -> np.ndarray:
    """What is narrower than a square: positive where it is bright, and negative where it is dark."""
    square = np.ones((2 * radius + 1, 2 * radius + 1), np.uint8)
    return cv2.morphologyEx(plane, cv2.MORPH_TOPHAT, square) - cv2.morphologyEx(plane, cv2.MORPH_BLACKHAT, square)


def inputs(photo: np.ndarray) -> np.ndarray:
    """Each is scaled to a spread of about a half."""
    red, green, blue = cv2.split(photo)
    light = (red + green + blue) / 3
    fine, coarse, wide = detail(light, 1), detail(light, 6), detail(light, 12)
    contrasts = [3 * part / (np.abs(part) + 5 * box(np.abs(part), 10) + 0.01) for part in (fine, coarse)]
    shading = 2 * wide / (np.abs(wide) + 0.25 * (light - wide) + 0.005)
    return cv2.merge([3 * (light - 0.5), 16 * fine, *contrasts, shading, 6 * top_hats(light, 2), 4 * top_hats(light, 6),
                      3 * (red - blue)])


def likeness_to_dust(photo: np.ndarray) -> float:
    """How far the thinnest things stand out from the rest."""
    light = grey(photo)
    standing = np.abs(light - cv2.medianBlur(light, 5))
    return float(standing.max() - 4 * standing.mean())


def scene(rng: Generator, photos: Photos, zoom: float, face_share: float) -> tuple[np.ndarray, float]:
    """A clean square, and by how much it is enlarged."""
    if rng.random() < face_share:
        return portrait(rng, photos, SIDE)
    has_lookalike = rng.random() < 0.3
    tries = 1 if has_lookalike else rng.choice([1, 2, 5])
    photo = max((photos.crop(rng, SIDE, zoom) for _ in range(tries)), key=likeness_to_dust)
    if rng.random() < 0.08:
        photo = 1 - photo  # Shadows and crevices become highlights.
    if has_lookalike:
        return with_lookalike(rng, photo, max(1, zoom)), zoom
    if zoom > 1 and rng.random() < 0.2:
        return blur(photo, zoom * rng.uniform(0.3, 2)), 1  # Out of focus, under fine grain and fine dust.
    return photo, zoom


def dusty_film(rng: Generator, photos: Photos) -> Scan:
    zoom = rng.choice([1, log_uniform(rng, 0.4, 1), log_uniform(rng, 1.2, 4)], p=[0.3, 0.22, 0.48])
    scan = Scan(rng, *scene(rng, photos, zoom, face_share=0.06), is_print=False)
    sides = [(), (True,), (False,), (True, False)][rng.choice(4, p=[0.18, 0.45, 0.33, 0.04])]
    if True not in sides and rng.random() < 0.15:
        scan.to_raw_negative()
    for is_bright in sides:
        scan.add_dust(int(log_uniform(rng, 1.3, 26 / scan.zoom ** 0.7)), is_bright)
    return scan


def cracked_print(rng: Generator, photos: Photos) -> Scan:
    zoom = rng.choice([1, log_uniform(rng, 0.3, 1), log_uniform(rng, 1.1, 2.8)], p=[0.25, 0.45, 0.3])
    scan = Scan(rng, *scene(rng, photos, zoom, face_share=0.24), is_print=True)
    for _ in range(rng.choice(3, p=[0.17, 0.68, 0.15])):
        scan.add_cracks(int(log_uniform(rng, 1, 6)))
    for is_bright, chance in ((True, 0.4), (False, 0.15)):
        if rng.random() < chance:
            scan.add_dust(int(log_uniform(rng, 1, 30)), is_bright)
    return scan


def spotted_shot(rng: Generator, photos: Photos) -> Scan:
    """A digital photo, and mostly a plain part of it, since the spots show only there."""
    crops = (photos.crop(rng, SIDE, log_uniform(rng, 0.5, 2)) for _ in range(rng.choice([2, 6])))
    photo = min(crops, key=lambda crop: np.abs(detail(grey(crop), 6)).mean()) if rng.random() < 0.85 else gradient(rng, SIDE)
    scan = Scan(rng, photo, 1, is_print=False)
    scan.add_sensor_dust(int(log_uniform(rng, 0.8, 7)))
    return scan


class DustTask(Task):
    weights = "Core/Dust/dust.prnet"
    cycles = (9000, 7e-3), (12000, 3.5e-3)
    batch = 7
    uses = 2.3
    checks = 420

    def network(self) -> Detector:
        return Detector(inputs=8, outputs=3, widths=(16, 32, 32, 48, 64), down=(1, 1, 2, 2, 2), up=(0, 1, 1, 1), prior_odds=-4)

    def example(self, rng: Generator, photos: Photos) -> Example:
        scan = [dusty_film, cracked_print, spotted_shot][rng.choice(3, p=[0.44, 0.49, 0.07])](rng, photos)
        marks, spots = scan.marks(), scan.spots()
        labels = np.stack([marks > 0, marks < 0, spots > 0], -1).astype(np.float32)

        # A mistake costs what it leaves or destroys. The faint rim of a mark may go either way.
        is_mark = labels.any(-1)
        at_stake = np.where(is_mark, np.abs(marks), 2 * np.abs(detail(grey(scan.clean), 5)))
        is_rim = (cv2.dilate(is_mark.view(np.uint8), np.ones((3, 3), np.uint8)) > 0) & ~is_mark
        costs = np.where(is_rim, 0.2, 1) * (1 + 8 * at_stake)
        costs /= np.sqrt(0.7 + 7 * np.mean(costs * is_mark))  # Or the few crops that are full of hair would count for most.
        return inputs(scan.stored(scan.damaged)), labels, costs[..., None].astype(np.float32)

    def losses(self, output: Tensor, *targets: Tensor) -> Tensor:
        labels, costs = targets
        return 100 * functional.binary_cross_entropy_with_logits(output, labels, costs, reduction="none").mean((1, 2, 3))


TASK = DustTask
