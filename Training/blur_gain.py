#!/usr/bin/env python3
"""Fits Remove Shake's decision on generated photos, and writes Core/Deblurring/Finish/gain.prdense.

  blur_gain.py --data DATA

Core searches and deblurs each photo, so train the finish and build first. The outcomes are kept in the folder: empty it when
the finish, the search or the measurements change.
"""
import tempfile
from functools import partial
from itertools import product
from multiprocessing import Pool
from pathlib import Path

import cv2
import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

import blur_core
from blur_extremes import bare_shot, grille_shot, misleading_shot, railing_shot, shallow_shot
from blur_scenes import Shot, moved, shot_of
from command import ARTIFACTS, ROOT, parser_for, use_one_core
from dense import Dense, fit
from photos import Photos, log_uniform, photos_of

LAYOUTS = 0.36, 0.27, 0.14, 0.23  # More photos are sharp, wholly or in their subject, than the finish is shown.
MIXED, SHALLOW = 5600, 900  # Photos.
NARROW_SHARE = 0.25  # Of the searches: those for a narrow kernel, as in Core/Deblurring/ShakeDecision.cs.
HARM = 3.3  # What a lost decibel costs, over one that is missed.
CHANGE = 0.6  # In decibels: what a photo must gain for the change to be worth seeing.
MOST_GAIN = 2.5  # In decibels. Beyond it, a photo is simply better.
BORDER = 12  # In pixels. It is not scored.
CHECK_EVERY, JITTER = 5, 0.2


def usual_shot(rng: Generator, photos: Photos) -> Shot:
    return shot_of(rng, photos, int(rng.integers(256, 352)), log_uniform(rng, 5, 40), LAYOUTS)


def long_shot(rng: Generator, photos: Photos) -> Shot:
    return shot_of(rng, photos, 512, rng.uniform(25, 70), LAYOUTS)


def any_shot(rng: Generator, photos: Photos) -> Shot:
    makers = usual_shot, long_shot, grille_shot, misleading_shot, railing_shot, lambda *_: bare_shot(rng)
    return makers[rng.choice(len(makers), p=[0.66, 0.09, 0.04, 0.05, 0.03, 0.13])](rng, photos)


def decibels(photo: np.ndarray, sharp: np.ndarray) -> float:
    """At the best shift, since a found kernel has no true middle. Errors of under two grey levels do not show."""
    inner = (slice(BORDER, -BORDER),) * 2

    def error(shift: tuple[float, float]) -> float:
        return float(np.square(moved(photo, np.array(shift)) - sharp)[inner].mean())

    place = cv2.minMaxLoc(cv2.matchTemplate(photo, sharp[inner].astype(np.float32), cv2.TM_SQDIFF))[2]
    near = ([BORDER - whole + part for part in (-0.35, 0, 0.35)] for whole in place)
    return -10 * np.log10(min(map(error, product(*near))) + (2 / 255) ** 2)


def outcome(index: int, photos: Photos) -> np.ndarray:
    """The decibels gained, and then the measurements. It is empty where the search has no evidence."""
    rng = np.random.default_rng([3, index])
    taken = (any_shot if index < MIXED else shallow_shot)(rng, photos)
    most_side = max(5, len(taken.blurred) // int(rng.integers(12, 21))) if rng.random() < NARROW_SHARE else 255
    with tempfile.TemporaryDirectory() as scratch:
        weighed = blur_core.weigh(Path(scratch, "shot"), taken.blurred, most_side)
    if weighed is None:
        return np.zeros(0)
    measurements, result = weighed
    gain = decibels(result, taken.sharp) - decibels(taken.blurred, taken.sharp)
    has_blur = any(share.any() for share, _ in taken.layers)  # Without one, only noise has gone, which nobody asked for.
    return np.append(gain if has_blur else min(gain, 0), measurements)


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

    return fit(measurements, torch.ones(len(rows)), torch.full(measurements.shape[1:], JITTER), (12, 1), 1200, loss)


def summary(network: Dense, rows: Tensor) -> str:
    is_taken, gains = network(rows[:, 1:])[:, 0] > 0, rows[:, 0]
    return (f"of {len(rows)} blurs, {int((gains > 1).sum())} could gain 1 dB. {int(is_taken.sum())} are taken, of which "
            f"{int((is_taken & (gains > 1)).sum())} gain that, and {int((is_taken & (gains < -0.3)).sum())} lose 0.3 dB")


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--folder", type=Path, default=ARTIFACTS / "blur-gain", help="for the outcomes")
    parser.add_argument("--count", type=int, default=MIXED + SHALLOW)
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
