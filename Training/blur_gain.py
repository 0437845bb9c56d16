#!/usr/bin/env python3
"""Fits Remove Shake's decision on generated photos, and writes Core/Deblurring/Finish/gain.prdense.

  blur_gain.py --data DATA

Core searches and deblurs each photo, so train the finish and build first. The outcomes are kept in the folder: empty it when
the finish, the search or the measurements change.
"""
import tempfile
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import blur_core
from blur_extremes import bare_shot, grille_shot, misleading_shot, railing_shot
from blur_scenes import shot_of
from command import ARTIFACTS, ROOT, parser_for, use_one_core
from dense import Dense, fit
from photos import Photos, log_uniform, photos_of

LAYOUTS = 0.36, 0.27, 0.14, 0.23  # More photos are sharp, wholly or in their subject, than the finish is shown.
MIXED, RAILINGS, BARE = 1100, 90, 200  # Photos.
LONG_SHARE, MISLEADING_SHARE = 0.07, 0.15
HARM = 3.3  # What a lost decibel costs, over one that is missed.
CHANGE = 0.6  # In decibels: what a photo must gain for the change to be worth seeing.
MOST_GAIN = 2.5  # In decibels. Beyond it, a photo is simply better.
CHECK_EVERY, JITTER = 5, 0.15


def decibels(photo: np.ndarray, sharp: np.ndarray) -> float:
    """At the best shift, and without the border. Errors of under two grey levels do not show."""
    def error(shift: tuple[float, ...]) -> float:
        moved = cv2.warpAffine(photo, np.c_[np.eye(2), shift], photo.shape[:2], flags=cv2.INTER_LANCZOS4).reshape(photo.shape)
        return float(np.square(moved - sharp)[12:-12, 12:-12].mean())

    return -10 * np.log10(min(error((x, y)) for x in (-0.6, 0, 0.6) for y in (-0.6, 0, 0.6)) + (2 / 255) ** 2)


def outcome(index: int, photos: Photos) -> np.ndarray:
    """The decibels gained, and then the measurements. It is empty where the search has no evidence."""
    rng = np.random.default_rng([3, index])
    side, length = (512, rng.uniform(25, 70)) if rng.random() < LONG_SHARE else (rng.integers(256, 352), log_uniform(rng, 5, 40))
    if index >= MIXED:
        taken = railing_shot(rng, photos) if index < MIXED + RAILINGS else bare_shot(rng)
    elif rng.random() < MISLEADING_SHARE:
        taken = (grille_shot if rng.random() < 0.5 else misleading_shot)(rng, photos)
    else:
        taken = shot_of(rng, photos, side, length, LAYOUTS)
    with tempfile.TemporaryDirectory() as scratch:
        weighed = blur_core.weigh(Path(scratch, "shot"), taken.blurred)
    if weighed is None:
        return np.zeros(0)
    measurements, result = weighed
    return np.append(decibels(result, taken.sharp) - decibels(taken.blurred, taken.sharp), measurements)


def measure(folder: Path, data: Path, index: int) -> None:
    if not (path := folder / f"{index:04}.npy").exists():
        np.save(path, outcome(index, photos_of(data, are_set_aside=index % CHECK_EVERY == 0)))


def worth(gains: Tensor) -> Tensor:
    return (torch.where(gains < 0, HARM * gains, gains) - CHANGE).clamp(-HARM * MOST_GAIN, MOST_GAIN)


def fitted_on(rows: Tensor) -> Dense:
    """Each photo counts by what is at stake, so the log odds are those of gain over harm."""
    stakes, measurements = worth(rows[:, :1]), rows[:, 1:]

    def loss(odds: Tensor, batch: Tensor) -> Tensor:
        return functional.binary_cross_entropy_with_logits(odds, (stakes[batch] > 0).float(), stakes[batch].abs())

    return fit(measurements, torch.ones(len(rows)), torch.full(measurements.shape[1:], JITTER), (8, 1), 800, loss)


def summary(network: Dense, rows: Tensor) -> str:
    is_taken, gains = network(rows[:, 1:])[:, 0] > 0, rows[:, 0]
    return (f"of {len(rows)} blurs, {int((gains > 1).sum())} could gain 1 dB. {int(is_taken.sum())} are taken, of which "
            f"{int((is_taken & (gains > 1)).sum())} gain that, and {int((is_taken & (gains < -0.3)).sum())} lose 0.3 dB")


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--folder", type=Path, default=ARTIFACTS / "blur-gain", help="for the outcomes")
    parser.add_argument("--count", type=int, default=MIXED + RAILINGS + BARE)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    use_one_core()
    with Pool() as pool:
        pool.map(partial(measure, options.folder, options.data), range(options.count), chunksize=1)
    outcomes = {index: np.load(options.folder / f"{index:04}.npy") for index in range(options.count)}
    fitted, checked = (torch.tensor(np.array([row for index, row in outcomes.items()
                                              if len(row) and (index % CHECK_EVERY == 0) == is_check], np.float32))
                       for is_check in (False, True))
    network = fitted_on(fitted)
    network.export(ROOT / "Core/Deblurring/Finish/gain.prdense")
    print(f"Fitted: {summary(network, fitted)}\nChecked: {summary(network, checked)}")


if __name__ == "__main__":
    main()
