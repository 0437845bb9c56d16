#!/usr/bin/python3
"""Scores the command line, or a peer, on seeded cases. Needs Debian's python3-opencv and python3-skimage.

  score.py --data DATA --cli 'dotnet path/to/patchrestore.dll' [--flags=--adapt] [--blind] [--keep FOLDER] SUITE ...
  score.py --data DATA --peer fsr-best scratches text

Prints the mean PSNR (60 dB at most): inside the hole for inpainting, else over the whole frame, borders too.
"texture" is the gradient energy inside the hole over the original's: 1 is as sharp as the original, a smear is near 0.
"mismatch" is how far the detail in each hole is from the original's, in octaves: a bald patch and added noise both raise it.
"worst" is the least that any one case gained over its input, and "gain" the mean.
"halves" are the means of every second case, which settings were tuned on, and of the others, which only check.
The levin suite, and every suite under --blind (which passes "--kernel auto"), is aligned first and scored without its border.
So is koehler, which is always blind. noiseless, dustless and never-jpeg are clean photos, which should come back as they were.
"""
import argparse
import shlex
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from cases import DEBLUR, DENOISE, DUST, HEAL, INPAINT, JPEG, SUITES, Case, cases, to_bytes
from data import add_data_option
from measures import aligned_psnr, mismatch, psnr, texture, warped_psnr
from peers import PEERS, Tool


def command_line(cli: str, flags: str, suite: str, blind: bool = False) -> Tool:
    def run(case: Case, folder: Path) -> Iterator[np.ndarray]:
        source, output = folder / "in.png", folder / "out.png"
        output.unlink(missing_ok=True)
        Image.fromarray(case.damaged).save(source)
        job: list[str | Path]
        if suite in INPAINT + HEAL:
            Image.fromarray(to_bytes(255 * case.known_hole())).save(folder / "mask.png")
            job = ["inpaint", source, "--mask", folder / "mask.png"]
        elif suite in DENOISE + DUST + JPEG:
            job = ["denoise" if suite in DENOISE else "dust" if suite in DUST else "dejpeg", source]
        elif blind or case.kernel is None:
            job = ["deblur", source, "--kernel", "auto"]
        else:
            np.savetxt(folder / "kernel.txt", case.kernel)
            job = ["deblur", source, "--kernel", folder / "kernel.txt"]
        done = subprocess.run([*shlex.split(cli), *job, "-o", output, *shlex.split(flags)], capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(f"exit {done.returncode}: {done.stderr.strip()}")
        yield np.asarray(Image.open(output).convert("RGB" if case.damaged.ndim == 3 else "L"))
    return run


def quality(suite: str, case: Case, result: np.ndarray, blind: bool) -> float:
    result, truth = result.astype(float), case.truth.astype(float)
    if suite in INPAINT + HEAL:
        return psnr((result - truth)[case.known_hole()])
    if suite == "koehler":
        return warped_psnr(result, truth)
    if suite == "levin" or blind and suite in DEBLUR:
        return aligned_psnr(result, truth)
    return psnr(result - truth)


def second_figure(suite: str, case: Case, result: np.ndarray, blind: bool) -> float:
    """The texture, the mismatch, or the input's own PSNR."""
    result, truth = result.astype(float), case.truth.astype(float)
    if suite in HEAL:
        return mismatch(result, truth, case.known_hole())
    if suite in INPAINT:
        hole = case.known_hole()
        return texture(result, truth, ndimage.binary_erosion(hole, iterations=4) if suite == "object" else hole)
    return quality(suite, case, case.damaged, blind)


def half_of(suite: str, index: int) -> int:
    """0 for the cases that were in view during tuning, and 1 for the others. Three cases of sidd are one shot."""
    return (index // 3 if suite == "sidd" else index) % 2


def score(suite: str, tool: Tool, photos: Path, seed: int, blind: bool, data: Path,
          keep: Path | None = None) -> tuple[np.ndarray, np.ndarray, float]:
    """Returns each case's PSNR and second figure at the tool's best setting, and the seconds per case."""
    rows, seconds = [], 0.0
    with tempfile.TemporaryDirectory() as folder:
        for index, case in enumerate(cases(suite, photos, seed, data)):
            start = time.perf_counter()
            results = list(tool(case, Path(folder)))
            seconds += (time.perf_counter() - start) / len(results)
            rows.append([[figure(suite, case, result, blind) for figure in (quality, second_figure)] for result in results])
            if keep:
                keep.mkdir(parents=True, exist_ok=True)
                Image.fromarray(np.hstack([case.damaged, results[0], case.truth])).save(keep / f"{suite}-{index:02}.png")
    decibels, second = max(np.transpose(rows, (1, 2, 0)), key=lambda setting: setting[0].mean())
    return decibels, second, seconds / len(rows)


def summary(suite: str, decibels: np.ndarray, second: np.ndarray, seconds: float) -> str:
    halves = np.array([half_of(suite, index) for index in range(len(decibels))])
    rest = (f"texture {second.mean():.2f}" if suite in INPAINT else f"mismatch {second.mean():.2f}" if suite in HEAL
            else f"worst {(decibels - second).min():.2f}  gain {(decibels - second).mean():.2f}")
    apart = " ".join(f"{decibels[halves == half].mean():.2f}" for half in np.unique(halves))
    return f"{suite:14} {decibels.mean():6.2f} dB  {seconds:6.2f} s/case  {rest}  halves {apart}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_data_option(parser)
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("--cli")
    which.add_argument("--peer", choices=PEERS)
    parser.add_argument("--flags", default="")
    parser.add_argument("--blind", action="store_true")
    parser.add_argument("--photos", type=Path, help="folder of PNGs, each at least 420 px a side; by default DATA/photos")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="folder for pictures of each input, result and original")
    parser.add_argument("suites", nargs="*", default=INPAINT + DEBLUR, help=" ".join(SUITES))
    options = parser.parse_args()
    photos = options.photos or options.data / "photos"
    for suite in options.suites:
        if suite not in SUITES:
            parser.error(f"no suite named {suite}")
        tool = PEERS[options.peer] if options.peer else command_line(options.cli, options.flags, suite, options.blind)
        print(summary(suite, *score(suite, tool, photos, options.seed, options.blind, options.data, options.keep)), flush=True)


if __name__ == "__main__":
    main()
