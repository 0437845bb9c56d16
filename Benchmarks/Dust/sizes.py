#!/usr/bin/env python3
"""Scores the dust command on simulated scans of 1 to 20 MP, made from a folder of large JPEG photos.

  PYTHONPATH=Training Benchmarks/Dust/sizes.py DATA/large --cli 'dotnet path/to/patchrestore.dll' [--keep FOLDER]

Prints the PSNR of each scan before and after, and that of the same scan without dust after the command (60 dB at most).
The scans are simulated as in training, so it needs the same packages.
"""
import argparse
import shlex
import subprocess
import tempfile
from pathlib import Path

import cv2
import numpy as np

from dust.scans import scanned


def psnr(picture: np.ndarray, truth: np.ndarray) -> float:
    return min(60.0, float(cv2.PSNR(picture, truth)))


def cleaned(cli: str, scan: np.ndarray, stem: Path) -> np.ndarray:
    cv2.imwrite(f"{stem}.bmp", scan)
    subprocess.run([*shlex.split(cli), "dust", f"{stem}.bmp", "-o", f"{stem}-out.bmp"], check=True, capture_output=True)
    return cv2.imread(f"{stem}-out.bmp")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("photos", type=Path)
    parser.add_argument("--cli", required=True)
    parser.add_argument("--keep", type=Path, help="folder for the scans and the results")
    options = parser.parse_args()
    paths = sorted(options.photos.glob("*.jpg"))
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for index, megapixels in enumerate((1, 2, 6, 20)):
            rng, photo = np.random.default_rng(index), cv2.imread(str(paths[index % len(paths)]))
            scale = (megapixels * 1e6 / photo[..., 0].size) ** 0.5
            photo = cv2.resize(photo, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
            scan = scanned(rng, photo.astype(np.float32) / 255, megapixels ** 0.42, 300, (index % 2 == 1,))
            clean, dusty = (scan.stored(picture) for picture in (scan.clean, scan.dusty))
            after = psnr(cleaned(options.cli, dusty, folder / f"{megapixels}-dusty"), clean)
            dustless = psnr(cleaned(options.cli, clean, folder / f"{megapixels}-clean"), clean)
            print(f"{megapixels:2} MP: {psnr(dusty, clean):.1f} dB to {after:.1f}; without dust {dustless:.1f}", flush=True)


if __name__ == "__main__":
    main()
