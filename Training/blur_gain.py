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
from blur_scenes import shot_of
from command import ARTIFACTS, ROOT, parser_for, use_one_core
from dense import Dense
from photos import Photos, log_uniform, photos_of

LAYOUTS = 0.36, 0.27, 0.14, 0.23  # More photos are sharp, wholly or in their subject, than the finish is shown.
HARM = 3  # What a lost decibel costs, over one that is missed.
CHANGE = 0.6  # In decibels: what a photo must gain for the change to be worth seeing.
MOST_GAIN = 2.5  # In decibels. Beyond it, a photo is simply better.
CHECK_EVERY = 5


def decibels(photo: np.ndarray, sharp: np.ndarray) -> float:
    """At the best shift, and without the border. Errors of under two grey levels do not show."""
    def error(shift: tuple[float, ...]) -> float:
        moved = cv2.warpAffine(photo, np.c_[np.eye(2), shift], photo.shape[:2], flags=cv2.INTER_LANCZOS4).reshape(photo.shape)
        return float(np.square(moved - sharp)[12:-12, 12:-12].mean())

    return -10 * np.log10(min(error((x, y)) for x in (-0.6, 0, 0.6) for y in (-0.6, 0, 0.6)) + (2 / 255) ** 2)


def outcome(index: int, photos: Photos) -> np.ndarray:
    """The decibels gained, and then the measurements. It is empty where the search has no evidence."""
    rng = np.random.default_rng([3, index])
    taken = shot_of(rng, photos, int(rng.integers(256, 384)), log_uniform(rng, 5, 45), LAYOUTS)
    with tempfile.TemporaryDirectory() as scratch:
        weighed = blur_core.weigh(Path(scratch, "shot"), taken.blurred)
    if weighed is None:
        return np.zeros(0)
    return np.append(decibels(np.ascontiguousarray(weighed[1]), taken.sharp) - decibels(taken.blurred, taken.sharp), weighed[0])


def measure(folder: Path, data: Path, index: int) -> None:
    if not (path := folder / f"{index:04}.npy").exists():
        np.save(path, outcome(index, photos_of(data, are_set_aside=index % CHECK_EVERY == 0)))


def worth(gains: Tensor) -> Tensor:
    return (torch.where(gains < 0, HARM * gains, gains) - CHANGE).clamp(-HARM * MOST_GAIN, MOST_GAIN)


def fit(rows: Tensor) -> Dense:
    """A logistic model in which each photo counts by what is at stake. Its log odds are then those of gain over harm."""
    torch.manual_seed(0)
    network, stakes = Dense(rows[:, 1:], (1,)), worth(rows[:, :1])
    optimiser = torch.optim.Adam(network.parameters(), 0.02)
    for _ in range(1500):
        optimiser.zero_grad()
        loss = functional.binary_cross_entropy_with_logits(network(rows[:, 1:]), (stakes > 0).float(), stakes.abs())
        (loss + 3 / len(rows) * network.layers[0].weight.square().sum()).backward()
        optimiser.step()
    return network


@torch.no_grad()
def summary(network: Dense, rows: Tensor) -> str:
    is_taken, gains = network(rows[:, 1:])[:, 0] > 0, rows[:, 0]
    return (f"of {len(rows)} photos, {int((is_taken & (gains > 1)).sum())} of the {int((gains > 1).sum())} that gain 1 dB are "
            f"taken, and {int((is_taken & (gains < -0.3)).sum())} of the {int((gains < -0.3).sum())} that lose 0.3 dB")


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--folder", type=Path, default=ARTIFACTS / "blur-gain", help="for the outcomes")
    parser.add_argument("--count", type=int, default=440)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    use_one_core()
    with Pool() as pool:
        pool.map(partial(measure, options.folder, options.data), range(options.count), chunksize=1)
    outcomes = {index: np.load(options.folder / f"{index:04}.npy") for index in range(options.count)}
    fitted, checked = (torch.tensor(np.array([row for index, row in outcomes.items()
                                              if len(row) and (index % CHECK_EVERY == 0) == is_check], np.float32))
                       for is_check in (False, True))
    network = fit(fitted)
    network.export(ROOT / "Core/Deblurring/Finish/gain.prdense")
    print(f"Fitted: {summary(network, fitted)}\nChecked: {summary(network, checked)}")


if __name__ == "__main__":
    main()
