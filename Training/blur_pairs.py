#!/usr/bin/env python3
"""Makes what the task "blur" learns from: generated shots, and the product's own recovery of each. Build in Release first.

  blur_pairs.py --data DATA

Run it again to resume.
"""
import tempfile
from pathlib import Path

import numpy as np

import blur_core
from blur import MIDDLE_TONE, PHOTO_SCALE
from blur_extremes import harsh_shot, misleading_shot
from blur_kernels import aligned
from blur_scenes import shot
from command import ARTIFACTS, parser_for, use_one_core
from photos import Photos

EVERYDAY, HARSH, MISLEADING = 6500, 1500, 360  # Shots.
SET_ASIDE_EVERY = 16
ADAPTED_SHARE = 0.22
SEARCHED_SHARE = 0.4  # Of the shots whose kernel counts as found, Core really searches. The others imitate its errors.
DECIDED_SHARE = 0.3  # Of the shots, Core decides on the light itself, and may be wrong. That takes longer too.


def pair(stem: Path, index: int, photos: Photos) -> np.ndarray:
    """The finish's inputs, the change that is wanted, and how far the kernel holds."""
    rng = np.random.default_rng([2, index])
    taken = (shot if index < EVERYDAY else harsh_shot if index < EVERYDAY + HARSH else misleading_shot)(rng, photos)
    kernel, origin = taken.told, taken.origin
    if origin != "given" and rng.random() < SEARCHED_SHARE and (found := blur_core.search(stem, taken.blurred)):
        kernel, origin = aligned(found[0], taken.told), found[1]
    light = "Auto" if rng.random() < DECIDED_SHARE else "Linear" if taken.is_light else "Stored"
    inputs, gain = blur_core.recover(stem, taken.blurred, kernel, light, origin, adapts=rng.random() < ADAPTED_SHARE)
    holds = taken.holds(kernel)
    wanted = np.minimum(gain * (taken.sharp - taken.blurred), 1 - MIDDLE_TONE - inputs[..., :3] / PHOTO_SCALE)
    return np.dstack([inputs, holds * wanted, holds]).astype(np.float16)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--folder", type=Path, default=ARTIFACTS / "blur")
    parser.add_argument("--count", type=int, default=EVERYDAY + HARSH + MISLEADING)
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
