"""Whole photos, damaged or not, on which the decision is fitted."""
import cv2
import numpy as np
from numpy.random import Generator

from dust.marks import FINE
from dust.painting import blank, paint
from dust.prints import open_sky, scanned_print, spotted
from dust.scans import Scan, grain, grey, saved, scanned
from dust.scenes import LIKE_CRACKS, LIKE_DUST, Lookalike, lamps, lattice, markings, page, stars, with_lookalike
from photos import Photos, blur, log_uniform

# These fill a frame, and so mislead the sums over it.
THROUGHOUT: dict[Lookalike, float] = {page: 3, stars: 1, lamps: 2, markings: 1, lattice: 1}


def nightfall(rng: Generator, photo: np.ndarray, has_stars: bool) -> np.ndarray:
    """A plain sky over darker land. Stars stop at the horizon, and dust does not."""
    side, sky = len(photo), log_uniform(rng, 0.06, 0.5)
    scene = sky * (1 + rng.uniform(0, 0.4) * (blur(photo, 9) - 0.5))
    if has_stars and rng.random() < 0.5:
        scene = scene / 2 + stars(rng, photo, 1)
    elif has_stars:  # Only the brightest show, and all are burnt out.
        cover, radius = blank(photo), FINE * rng.uniform(0.8, 2.2)
        for place in rng.integers(0, len(cover), (int(log_uniform(rng, 12, 150)), 2)):
            cv2.circle(cover, place.tolist(), round(radius * rng.uniform(0.8, 1.2)), rng.uniform(200, 255), -1)
        scene = paint(scene, cover, np.ones(3))
    hills = rng.uniform(0.45, 0.8) + rng.uniform(0, 0.08) * np.sin(np.arange(side) / side * rng.uniform(2, 12))
    land = sky * rng.uniform(0.1, 1) * (1 + rng.uniform(0, 1) * (photo - 0.5))
    return np.where((np.arange(side)[:, None] > side * hills)[..., None], land, scene).astype(np.float32)


def furnished(rng: Generator, photo: np.ndarray, zoom: float, kinds: dict[Lookalike, float]) -> np.ndarray:
    """Draws things that look like damage into some parts of a photo."""
    side = min(len(photo), int(128 * zoom))
    for top, left in rng.integers(0, len(photo) - side + 1, (rng.choice([0, 1, 2, 4], p=[0.45, 0.25, 0.2, 0.1]), 2)):
        part = photo[top:top + side, left:left + side]
        part[:] = with_lookalike(rng, part.copy(), zoom, kinds)
    return photo


def pinholed(rng: Generator, photo: np.ndarray, extent: np.ndarray) -> Scan:
    """Bubbles in the developer leave round holes, all of a size. Only their places tell them from stars."""
    cover, radius = blank(photo), FINE * rng.uniform(0.8, 2.4)
    for place in (len(cover) * extent * rng.random((int(log_uniform(rng, 2, 70)), 2))).astype(int):
        cv2.circle(cover, place.tolist(), round(radius * rng.uniform(0.85, 1.15)), rng.uniform(220, 255), -1)
    level = log_uniform(rng, 0.002, 0.018)
    photo = photo + level * grain(rng, photo.shape, 0)
    colour = np.full(3, rng.uniform(0.8, 1) if photo.mean() < rng.uniform(0.3, 1) else rng.uniform(0, 0.1))
    return saved(rng, photo, paint(photo, cover, colour), level, 1)


def digital(rng: Generator, photo: np.ndarray, zoom: float) -> Scan:
    """Straight from a camera, and undamaged."""
    photo = np.dstack(3 * [grey(photo)]) if rng.random() < 0.05 else photo
    photo = photo + log_uniform(rng, 0.001, 0.015) * grain(rng, photo.shape, zoom - 1)
    return saved(rng, photo, photo, 0, zoom)


def dusk(rng: Generator, photos: Photos) -> Scan:
    """Points over a plain landscape: pinholes if they lie all over it, and stars if they keep to the sky."""
    photo = nightfall(rng, photos.crop(rng, int(rng.integers(160, 290))), has_stars=False)
    if rng.random() < 0.35:
        return pinholed(rng, photo, np.ones(2))
    scan = pinholed(rng, photo, np.array([1, rng.uniform(0.35, 0.7)]))
    are_stars = scan.marks.max() > 0 and rng.random() < 0.85  # Damage too can keep to one part.
    return saved(rng, scan.dusty, scan.dusty, 0, 1) if are_stars else scan


def whole_photo(rng: Generator, photos: Photos) -> tuple[Scan, bool]:
    """A square photo, and whether it is a print, on which all damage counts as cracks."""
    kind = rng.choice(["digital", "film", "print", "sensor", "pinholes"], p=[0.24, 0.33, 0.31, 0.04, 0.08])
    least, most = {"print": (150, 720), "pinholes": (90, 400)}.get(kind, (100, 760))
    side = int(log_uniform(rng, least, most) if rng.random() < 0.98 or kind == "pinholes" else rng.uniform(900, 1300))
    zoom = max(side / 700, log_uniform(rng, *{"film": (0.6, 3), "print": (0.25, 1.2)}.get(kind, (0.5, 1.6))))
    if kind == "sensor":
        return spotted(rng, open_sky(rng, photos, side), int(log_uniform(rng, 1, 30))), False
    photo, layout, is_damaged = photos.crop(rng, side, zoom), rng.random(), rng.random() < 0.9
    if kind == "pinholes":
        photo = nightfall(rng, photo, has_stars=False) if layout < 0.45 else blur(photo, 4 * layout)
        return pinholed(rng, photo, np.where(rng.random(2) < 0.12, rng.uniform(0.3, 0.8), 1)), False
    if kind == "print":
        photo = furnished(rng, photo, 1, LIKE_CRACKS)
        enlargement = log_uniform(rng, 1, 3) if side < 300 and rng.random() < 0.25 else 1
        return scanned_print(rng, photo, enlargement, is_damaged * (side / 128) ** 1.3 * log_uniform(rng, 0.1, 2)), True
    if layout < 0.1:
        has_stars = rng.random() < 0.75
        photo, is_damaged = nightfall(rng, photo, has_stars), is_damaged and not has_stars
    elif layout < 0.25 and side < 900:
        photo = with_lookalike(rng, photo, max(1, zoom), THROUGHOUT)
    else:
        photo = furnished(rng, blur(photo, rng.uniform(0, 12) * (layout > 0.92)), max(1, zoom), LIKE_DUST)
    if kind == "digital":
        return digital(rng, photo, max(1, zoom)), False
    sides = [(True,), (False,), (True, False)][rng.choice(3, p=[0.55, 0.39, 0.06])] if is_damaged else ()
    return scanned(rng, photo, zoom, 2 + int(side * log_uniform(rng, 0.015, 0.6)), sides), False
