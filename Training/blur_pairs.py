#!/usr/bin/env python3
"""Makes what the task "blur" learns from: generated shots, and the product's own recovery of each. Build in Release first.

  blur_pairs.py --data DATA

Run it again to resume.
"""
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import Generator

import blur_core
from blur import MIDDLE_TONE, PHOTO_SCALE
from blur_extremes import harsh_shot, misleading_shot
from blur_kernels import displacement, fit
from blur_scenes import LAYOUTS, SIDE, Shot, moved, shot, shot_of
from command import ARTIFACTS, parser_for, use_one_core
from photos import Photos, log_uniform

EVERYDAY, HARSH, MISLEADING, SEARCHED = 5500, 1900, 300, 800  # Shots. Among everyday ones, a search's errors are imitated.
SET_ASIDE_EVERY = 16
ADAPTED_SHARE = 0.22
DECIDED_SHARE = 0.3  # Of the shots, Core decides on the light itself, and may be wrong. That takes longer too.


def searched_shot(rng: Generator, photos: Photos, stem: Path) -> Shot:
    """With the kernel that Core finds in it, and the truth moved to where that puts the result. The search sees more of it."""
    found = None
    while found is None:
        is_misleading = rng.random() < 0.05
        taken = misleading_shot(rng, photos) if is_misleading else shot_of(rng, photos, 288, log_uniform(rng, 6, 40), LAYOUTS)
        found = blur_core.search(stem, taken.blurred)
    kernel, origin = found
    sharp = moved(taken.sharp, displacement(kernel, max((real for _, real in taken.layers), key=lambda real: fit(kernel, real))))
    middle = (slice((len(sharp) - SIDE) // 2, (len(sharp) + SIDE) // 2),) * 2
    layers = [(share[middle], real) for share, real in taken.layers]
    return Shot(taken.blurred[middle], sharp[middle], layers, kernel, origin, taken.is_light)


def pair(stem: Path, index: int, photos: Photos) -> np.ndarray:
    """The finish's inputs, the change that is wanted, and how far the kernel holds."""
    rng = np.random.default_rng([2, index])
    makers = shot, harsh_shot, misleading_shot, partial(searched_shot, stem=stem)
    taken = makers[int(np.searchsorted(np.cumsum([EVERYDAY, HARSH, MISLEADING]), index, "right"))](rng, photos)
    light = "Auto" if rng.random() < DECIDED_SHARE else "Linear" if taken.is_light else "Stored"
    inputs, gain = blur_core.recover(stem, taken.blurred, taken.told, light, taken.origin, adapts=rng.random() < ADAPTED_SHARE)
    holds = taken.holds()
    wanted = np.minimum(gain * (taken.sharp - taken.blurred), 1 - MIDDLE_TONE - inputs[..., :3] / PHOTO_SCALE)
    return np.dstack([inputs, holds * wanted, holds]).astype(np.float16)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--folder", type=Path, default=ARTIFACTS / "blur")
    parser.add_argument("--count", type=int, default=EVERYDAY + HARSH + MISLEADING + SEARCHED)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    use_one_core()
    sets = {"learn": Photos(options.data, are_set_aside=False), "check": Photos(options.data, are_set_aside=True)}
    with tempfile.TemporaryDirectory() as scratch:
        for index in range(options.count):
            use = "learn" if index % SET_ASIDE_EVERY else "check"
            if not (path := options.folder / f"{use}{index:04}.npy").exists():
                np.save(path, pair(Path(scratch, "shot"), index, sets[use]))


if __name__ == "__main__":
    main()
