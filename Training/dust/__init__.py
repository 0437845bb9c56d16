"""Dust: from a scan to the log odds of a bright mark and of a dark one. Core/Dust/MarkNetwork.cs makes the same planes."""
import cv2
import numpy as np
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from detector import Detector
from dust.scans import Scan, grey, scanned
from dust.scenes import LIKE_DUST, with_lookalike
from photos import Photos, blur, log_uniform, to_floats
from task import Example, Task

SIDE = 128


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
    fine, coarse = detail(light, 1), detail(light, 6)
    contrasts = [3 * part / (np.abs(part) + 5 * box(np.abs(part), 10) + 0.01) for part in (fine, coarse)]
    return cv2.merge([3 * (light - 0.5), 16 * fine, *contrasts, 6 * top_hats(light, 2), 4 * top_hats(light, 6),
                      3 * (red - blue), 6 * (green - light)])


def likeness_to_dust(photo: np.ndarray) -> float:
    """How far the thinnest things stand out from the rest."""
    light = grey(photo)
    standing = np.abs(light - cv2.medianBlur(light, 5))
    return float(standing.max() - 4 * standing.mean())


def dusty_scan(rng: Generator, photos: Photos) -> Scan:
    zoom = rng.choice([1, log_uniform(rng, 0.5, 1), log_uniform(rng, 1.2, 4)], p=[0.27, 0.12, 0.61])
    has_lookalike = rng.random() < 0.2
    tries = 1 if has_lookalike else rng.choice([1, 3, 7])

    # A camera's own pixels are soft. Only a reduced photo has stones, joints and leaves as small as dust.
    reduction = log_uniform(rng, 0.3, 0.8) if zoom > 1 and rng.random() < 0.7 else 1
    photo = max((photos.crop(rng, round(SIDE / max(1, zoom)), reduction * min(1, zoom)) for _ in range(tries)),
                key=likeness_to_dust)
    photo = np.clip(cv2.resize(photo, (SIDE, SIDE), interpolation=cv2.INTER_CUBIC), 0, 1)
    if rng.random() < 0.1:
        photo = 1 - photo  # Shadows and crevices become highlights.
    if has_lookalike:
        photo = with_lookalike(rng, photo, max(1, zoom), LIKE_DUST)
    elif zoom > 1 and rng.random() < 0.2:
        photo, zoom = blur(photo, zoom * rng.uniform(0.3, 2)), 1  # Out of focus, under fine grain and fine dust.
    sides = [(), (True,), (False,), (True, False)][rng.choice(4, p=[0.12, 0.42, 0.42, 0.04])]
    return scanned(rng, photo, zoom, int(log_uniform(rng, 1.5, 32 / max(1, zoom) ** 0.7)), sides)


def labelled(scan: Scan, *kinds: np.ndarray) -> Example:
    """The inputs, where each kind of mark lies, and what a mistake costs there."""
    labels = np.stack(kinds, -1).astype(np.float32)

    # A mistake costs what it leaves or destroys. The faint rim of a mark, or a mark too faint to count, may go either way.
    is_mark = scan.marks != 0
    at_stake = np.where(is_mark, np.abs(scan.marks), 2 * np.abs(detail(grey(scan.clean), 5)))
    is_near = cv2.dilate(is_mark.view(np.uint8), np.ones((3, 3), np.uint8)) > 0
    costs = np.where(~is_mark & (is_near | (np.abs(grey(scan.dusty - scan.clean)) > 0.012)), 0.2, 1) * (1 + 8 * at_stake)
    costs /= np.sqrt(0.7 + 7 * np.mean(costs * is_mark))  # Or the few crops that are full of hair would count for most.
    return inputs(to_floats(scan.stored(scan.dusty))), labels, costs[..., None].astype(np.float32)


class DustTask(Task):
    weights = "Core/Dust/dust.prnet"
    cycles: tuple[tuple[int, float], ...] = (14000, 6e-3), (19000, 5e-3)
    batch = 16
    uses = 3
    is_symmetric = True

    def network(self) -> Detector:
        return Detector(inputs=8, outputs=2, widths=(16, 32, 32, 48, 48), down=(1, 1, 2, 3, 2), up=(0, 1, 1, 0), prior_odds=-4.5)

    def example(self, rng: Generator, photos: Photos) -> Example:
        scan = dusty_scan(rng, photos)
        return labelled(scan, scan.marks > 0, scan.marks < 0)

    def losses(self, output: Tensor, *targets: Tensor) -> Tensor:
        labels, costs = targets
        return 100 * functional.binary_cross_entropy_with_logits(output, labels, costs, reduction="none").mean((1, 2, 3))


TASK = DustTask
