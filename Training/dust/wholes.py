"""Whole photos, damaged or not, on which the decision on cracks and sensor spots is fitted."""
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from dust.cracks import cracks, scratches
from dust.painting import blank, reduced
from dust.prints import digital, open_sky, scanned_print, spotted
from dust.scans import Scan, saved, scanned
from dust.scenes import LIKE_CRACKS, LIKE_DUST, Lookalike, lamps, lattice, markings, page, stars, twigs, wires, with_lookalike
from photos import Photos, blur, log_uniform

LONGEST = 800  # Core reduces a larger photo to this.

# These fill a frame, and so mislead the sums over it.
THROUGHOUT: dict[Lookalike, float] = {page: 3, stars: 1, lamps: 2, markings: 1.5, lattice: 1, twigs: 1, wires: 1}


def nightfall(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """Stars over darker land."""
    side, sky = len(photo), log_uniform(rng, 0.03, 0.25)
    scene = sky * (1 + rng.uniform(0, 0.4) * (blur(photo, 9) - 0.5)) + stars(rng, photo, 1)
    hills = rng.uniform(0.45, 0.9) + rng.uniform(0, 0.08) * np.sin(np.arange(side) / side * rng.uniform(2, 12))
    land = sky * rng.uniform(0.1, 1) * (1 + rng.uniform(0, 1) * (photo - 0.5))
    return np.where((np.arange(side)[:, None] > side * hills)[..., None], land, scene).astype(np.float32)


def furnished(rng: Generator, photo: np.ndarray, zoom: float, kinds: dict[Lookalike, float]) -> np.ndarray:
    """Draws things that look like damage into some parts of a photo."""
    side = min(len(photo), int(128 * zoom))
    for top, left in rng.integers(0, len(photo) - side + 1, (rng.choice([0, 1, 2, 4], p=[0.45, 0.25, 0.2, 0.1]), 2)):
        part = photo[top:top + side, left:left + side]
        part[:] = with_lookalike(rng, part.copy(), zoom, kinds)
    return photo


def colourfulness(photo: np.ndarray) -> float:
    """How much of its colour does not follow from its brightness."""
    red, green, blue = photo[::8, ::8].reshape(-1, 3).T
    return float(np.std(red - blue - np.polyval(np.polyfit(green, red - blue, 1), green)))


def veined(rng: Generator, photos: Photos) -> Scan:
    """River beds branch as cracks do, and whiskers run like scratches. But they are in a camera's colours."""
    side = int(rng.uniform(280, 640))
    photo = max((photos.crop(rng, side, log_uniform(rng, 0.5, 1.3)) for _ in range(4)), key=colourfulness)
    cover, part, kind = blank(photo), rng.uniform(0.3, 0.8), cracks if rng.random() < 0.45 else scratches
    for _ in range(rng.integers(1, 6)):
        kind(rng, cover, int(side * part), 2)
    veins = np.rot90(blur(reduced(cover), rng.uniform(0.3, 1.2)), rng.integers(4))
    photo = photo + rng.uniform(0.15, 0.6) * veins[..., None] * (photo if kind is cracks else 1 - photo / 2)
    return saved(rng, photo, photo, 0, 1)


def on_a_table(rng: Generator, photos: Photos, scan: Scan) -> Scan:
    """A print that was photographed where it lay, or scanned with a margin."""
    margin = int(len(scan.marks) * rng.uniform(0.03, 0.25))
    side = len(scan.marks) + 2 * margin
    if side > LONGEST:
        return scan
    table = rng.random() * photos.crop(rng, side, log_uniform(rng, 1, 5))
    table += (1 - table.max()) * rng.random() * (1 - rng.uniform(0, 0.6) * np.array([0, 0.5, 1], np.float32))
    clean, dusty = table, table.copy()
    clean[margin:-margin, margin:-margin], dusty[margin:-margin, margin:-margin] = scan.clean, scan.dusty
    return replace(scan, clean=clean, dusty=dusty, marks=np.pad(scan.marks, margin))


def whole_photo(rng: Generator, photos: Photos) -> tuple[Scan, bool]:
    """A square photo, and whether it is on film."""
    kind = rng.choice(["digital", "film", "print", "sensor"], p=[0.32, 0.1, 0.5, 0.08])
    side = int(log_uniform(rng, 120 if rng.random() < 0.2 else 240, 680))
    if kind == "sensor":
        return spotted(rng, open_sky(rng, photos, side), int(log_uniform(rng, 1, 30))), False
    photo, layout = photos.crop(rng, side, log_uniform(rng, 0.25, 1.3)), rng.random()
    if kind == "print":
        enlargement = log_uniform(rng, 1, LONGEST / side) if side < 400 and rng.random() < 0.2 else 1
        amount = (rng.random() < 0.85) * (side / 128) ** 1.2 * log_uniform(rng, 0.05, 2)
        scan = scanned_print(rng, furnished(rng, photo, 1, LIKE_CRACKS), min(enlargement, 3), amount)
        return on_a_table(rng, photos, scan) if layout < 0.15 else scan, False
    if layout < 0.07:
        photo = nightfall(rng, photo)
    elif layout < 0.27:
        photo = with_lookalike(rng, photo, 1, THROUGHOUT)
    else:
        photo = furnished(rng, photo, 1, LIKE_DUST)
    if kind == "digital":
        return digital(rng, photo), False
    sides = [(), (True,), (False,)][rng.choice(3, p=[0.15, 0.55, 0.3])]
    return scanned(rng, photo, 1, 2 + int(side * log_uniform(rng, 0.015, 0.5)), sides), True
