"""The whole photo, reduced: from it to the log odds of a crack and of a sensor spot."""
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from detector import Detector
from dust import SIDE, DustTask, labelled, likeness_to_dust
from dust.cracks import cracked
from dust.painting import mottling
from dust.scans import Scan, developed, grain, grey, saved
from dust.scenes import LIKE_CRACKS, LIKE_DUST, with_lookalike
from photos import Photos, blur, log_uniform
from task import Example

PEOPLE = Path(__file__).with_name("people.txt").read_text().splitlines()[1:]


def printed(rng: Generator, photo: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The photo as an old print, mostly in one tone, and the colour of its paper."""
    if rng.random() < 0.35:
        photo, white = developed(rng, photo)
    else:
        tone = np.clip(photo @ rng.dirichlet([2, 2, 2]).astype(np.float32), 0, 1) ** log_uniform(rng, 0.6, 1.6)
        warmth = (rng.random() < 0.8) * log_uniform(rng, 0.3, 2.2) * np.array([0, rng.uniform(0.15, 0.6), 1])
        white = (1 - rng.uniform(0, 0.22) * warmth) * (1 - np.abs(rng.normal(0, 0.02, 3)))
        photo = (tone[..., None] ** (1 + rng.uniform(0.1, 0.6) * warmth) * white).astype(np.float32)
    if rng.random() < 0.15:  # It has paled, until only the eyes and the lips are dark.
        photo = np.maximum(photo, 0) ** rng.uniform(0.4, 0.8)
    black, top = rng.uniform(0, 0.55) ** 2, rng.uniform(0.72, 1.05)
    stains = log_uniform(rng, 0.002, 0.025) * mottling(rng, len(photo), log_uniform(rng, 3, 40))[..., None]
    yellowing = log_uniform(rng, 0.002, 0.025) * mottling(rng, len(photo), log_uniform(rng, 8, 200))[..., None]
    stains = stains + yellowing * np.array([0.5, 0, -1], np.float32)
    return (black * white + (top - black) * photo + stains).astype(np.float32), white.astype(np.float32)


def scanned_print(rng: Generator, photo: np.ndarray, zoom: float, amount: float) -> Scan:
    """`zoom` is how much the scan has been enlarged, damage and all. An amount of 0 leaves the print whole."""
    photo, white = printed(rng, blur(photo, log_uniform(rng, 0.25, 1.6)))
    level = log_uniform(rng, 0.002, 0.028)
    clean = photo + level * grain(rng, photo.shape, 0.7)
    pair = [clean, cracked(rng, clean, white, amount) if amount else clean]
    softness, exposure, side = 0.9 * rng.random() ** 1.6, min(1, rng.uniform(0.6, 1.8)), round(zoom * len(photo))
    pair = [cv2.resize(exposure * blur(part, softness), (side, side), interpolation=cv2.INTER_CUBIC) for part in pair]
    noise = log_uniform(rng, 0.001, 0.008) * rng.standard_normal((side, side, 1), np.float32)
    scan = saved(rng, pair[0] + noise, pair[1] + noise, level / 2, zoom)
    return replace(scan, quality=int(rng.integers(45, 85))) if rng.random() < 0.15 else scan


def digital(rng: Generator, photo: np.ndarray) -> Scan:
    """Straight from a camera, and undamaged."""
    photo = np.dstack(3 * [grey(photo)]) if rng.random() < 0.08 else photo
    photo = photo + log_uniform(rng, 0.001, 0.012) * grain(rng, photo.shape, 0)
    return saved(rng, photo, photo, 0, 1)


def spotted(rng: Generator, photo: np.ndarray, count: int, radius: float) -> Scan:
    """Dust on a sensor casts round, soft shadows, all about as wide, which show only where the picture is plain."""
    shade = np.zeros(photo.shape[:2], np.float32)
    softness, deepest = radius * rng.uniform(0.2, 0.55), log_uniform(rng, 0.04, 0.28)
    for place in rng.random((count, 2)) * shade.shape[::-1]:
        axes = 16 * radius * rng.uniform(0.7, 1.25) * np.array([1, rng.uniform(0.8, 1)])
        cv2.ellipse(shade, (16 * place).astype(int).tolist(), axes.astype(int).tolist(), rng.uniform(0, 180), 0, 360,
                    deepest * rng.uniform(0.35, 1), -1, shift=4)
    noise = log_uniform(rng, 0.001, 0.012) * grain(rng, photo.shape, 0)
    loss = photo * blur(shade, softness)[..., None]
    depth, light = grey(loss), blur(grey(photo + noise), radius / 3)
    texture = np.sqrt(blur(np.square(light - blur(light, 1.5 * radius)), 2 * radius))
    peak = cv2.dilate(depth, np.ones((int(2 * radius) | 1,) * 2))
    shows = (depth > 0.2 * peak) & (peak > 0.007 + 3 * texture)
    return Scan(photo + noise, photo + noise - loss, -depth * shows, 0, int(rng.integers(75, 99)) if rng.random() < 0.5 else None)


def open_sky(rng: Generator, photos: Photos, side: int) -> np.ndarray:
    """The plainer of some crops, and sometimes out of focus too."""
    crops = [photos.crop(rng, side, log_uniform(rng, 0.5, 1.5)) for _ in range(2)]
    photo = min(crops, key=lambda crop: np.abs(np.diff(crop[::4, :, 1])).mean() / (0.05 + crop.mean()))
    return photo if rng.random() < 0.6 else 0.25 + 0.6 * cv2.blur(photo, (int(rng.integers(9, 50)),) * 2)


def warped(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """Turned a little and stretched."""
    linear, middle = np.eye(2) * 0.9 + rng.normal(0, 0.15, (2, 2)), np.full(2, len(photo) / 2)
    return cv2.warpAffine(photo, np.column_stack([linear, middle - linear @ middle]), photo.shape[:2],
                          flags=cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP, borderMode=cv2.BORDER_REFLECT)


class PrintTask(DustTask):
    weights = "Core/Dust/Prints/print.prnet"
    cycles = (12000, 5e-3), (27000, 5e-3), (8000, 2e-3)
    uses = 4
    checks = 400

    def network(self) -> Detector:
        return Detector(inputs=8, outputs=2, widths=(16, 32, 48, 64, 64), down=(1, 2, 3, 3, 2), up=(0, 1, 1, 1), prior_odds=-4)

    def example(self, rng: Generator, photos: Photos) -> Example:
        if rng.random() < 0.05:
            scan = spotted(rng, open_sky(rng, photos, SIDE), int(rng.integers(1, 7)), log_uniform(rng, 1.6, 9))
            return labelled(scan, np.zeros(scan.marks.shape, bool), scan.marks != 0)
        side = int(rng.choice([128, 96, 68, 48], p=[0.88, 0.07, 0.03, 0.02]))
        source, closest = (photos.only(PEOPLE), 0.8) if rng.random() < 0.3 else (photos, 1.3)
        is_digital = side == SIDE and rng.random() < 0.1
        tries = 3 if is_digital else 1 + (rng.random() < 0.25)
        crops = [source.crop(rng, side, log_uniform(rng, 0.22, closest)) for _ in range(tries)]
        photo = max(crops, key=likeness_to_dust)
        if rng.random() < 0.5:  # There are few photos, and the network must not know their own lines by heart.
            photo = warped(rng, photo)
        if rng.random() < 0.38:
            photo = with_lookalike(rng, photo, rng.uniform(1, 1.6), LIKE_DUST if is_digital else LIKE_CRACKS)
        amount = (side / SIDE) ** 2 * (rng.random() < 0.92)
        scan = digital(rng, photo) if is_digital else scanned_print(rng, photo, SIDE / side, amount)
        # The line between a crack and its shadow belongs to it.
        is_damage = cv2.morphologyEx((scan.marks != 0).view(np.uint8), cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8)) > 0
        return labelled(scan, is_damage, np.zeros(scan.marks.shape, bool))


TASK = PrintTask
