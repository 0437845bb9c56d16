#!/usr/bin/env python3
"""Makes what the task "blur" learns from: generated shots, and the product's own recovery of each. Build in Release first.

  blur_pairs.py --data DATA

Run it again to resume.
"""
import argparse
import shlex
import subprocess
from pathlib import Path

import cv2
import numpy as np

from blur_scenes import shot
from photos import Photos, to_bytes

ROOT = Path(__file__).resolve().parent.parent
SET_ASIDE_EVERY = 16
REFINED_SHARE = 0.13  # Refining takes five times as long.
DECIDED_SHARE = 0.3  # Of the shots, the product decides on the light itself, and may be wrong. That takes longer too.


def order(stem: Path, index: int, photos: Photos) -> str:
    """Writes a shot, and returns the line that asks Benchmarks/Training/Recoveries.cs for its recovery."""
    rng = np.random.default_rng([2, index])
    taken = shot(rng, photos)
    cv2.imwrite(f"{stem}.png", to_bytes(taken.blurred[..., ::-1]))
    np.savetxt(f"{stem}.txt", taken.kernel, "%.4g")
    correction = np.broadcast_to(taken.wanted - taken.blurred, (*taken.holds.shape[:2], 3))
    np.save(stem, np.dstack([correction, taken.holds]).astype(np.float16))
    light = "Auto" if rng.random() < DECIDED_SHARE else "Linear" if taken.is_light else "Stored"
    return "\t".join([str(stem), light, taken.origin, "refined" if rng.random() < REFINED_SHARE else "plain"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True, help="folder with camera-train and open-train")
    parser.add_argument("--folder", type=Path, default=ROOT / "artifacts/training/blur")
    parser.add_argument("--count", type=int, default=1400)
    parser.add_argument("--benchmarks", type=shlex.split, help="the command that runs the project Benchmarks",
                        default=["dotnet", ROOT / "Benchmarks/bin/Release/net10.0/PatchRestore.Benchmarks.dll"])
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    cv2.setNumThreads(1)
    sets = {"learn": Photos(options.data, are_set_aside=False), "check": Photos(options.data, are_set_aside=True)}
    with subprocess.Popen([*options.benchmarks, "recoveries"], stdin=subprocess.PIPE, text=True) as recoveries:
        for index in range(options.count):
            use = "learn" if index % SET_ASIDE_EVERY else "check"
            stem = options.folder / f"{use}{index:04}"
            if not stem.with_suffix(".planes").exists():
                print(order(stem, index, sets[use]), file=recoveries.stdin, flush=True)
    raise SystemExit(recoveries.returncode)


if __name__ == "__main__":
    main()
