#!/usr/bin/python3
"""Runs "deblur --kernel auto" on the set focus, whose photos are partly out of focus, to see that none gets worse.

  focus.py --data DATA 'dotnet path/to/patchrestore.dll' [--half tuning] [--keep FOLDER]

Prints each photo's gain in PSNR against a sharp shot of its scene. Every second photo, from the first, was in view while the
search and the finish were tuned, so the halves are summed up apart.
"""
import argparse
import shlex
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from cases import read
from data import add_data_option, find, one
from measures import psnr

HALVES = ["tuning", "checking"]


def gain(cli: list[str], path: Path, folder: Path) -> float:
    soft, sharp = read(path), read(one(path.parent, path.name.replace("_soft", "_sharp"))).astype(float)
    source, output = folder / f"{path.stem}.png", folder / f"{path.stem}_restored.png"
    Image.fromarray(soft).save(source)  # So that only the deblurring differs, and not the JPEG decoder.
    done = subprocess.run([*cli, "deblur", source, "--kernel", "auto", "-o", output], check=True, capture_output=True, text=True)
    decibels = psnr(read(output) - sharp) - psnr(soft - sharp)
    print(f"{path.stem} {decibels:+6.2f} dB  {done.stderr.rpartition(f'{source}: ')[2].strip()}", flush=True)
    return decibels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_data_option(parser)
    parser.add_argument("cli", type=shlex.split)
    parser.add_argument("--half", choices=HALVES, help="default: both")
    parser.add_argument("--keep", type=Path, help="folder for each input and result")
    options = parser.parse_args()
    paths = find(options.data, "focus/*_soft.jpg")
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for half in [options.half] if options.half else HALVES:
            gains = np.array([gain(options.cli, path, folder) for path in paths[HALVES.index(half)::2]])
            unchanged = f"{(gains == 0).sum()} of {len(gains)} unchanged"
            print(f"{half}: mean {gains.mean():+.2f} dB, worst {gains.min():+.2f} dB, {unchanged}")


if __name__ == "__main__":
    main()
