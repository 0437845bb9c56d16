"""What a whole photo shows before it is damaged: a scene, with things in it that look like damage."""
import cv2
import numpy as np
from numpy.random import Generator

from dust.marks import speck
from dust.painting import blank, ink, paint
from dust.prints import open_sky
from dust.scenes import (LIKE_DUST, Lookalike, dapples, lamps, lattice, markings, page, scribbles, stars, streaks, twigs, wires,
                         with_lookalike)
from photos import Photos, blur, log_uniform

# These fill a frame, and so mislead the sums over it.
THROUGHOUT: dict[Lookalike, float] = {page: 4, stars: 1, lamps: 2, markings: 1.5, lattice: 1, twigs: 1, wires: 1,
                                      streaks: 1.5, scribbles: 1.5, dapples: 1.5}


def nightfall(rng: Generator, photo: np.ndarray, sky: float) -> np.ndarray:
    """A sky over darker land, mostly with stars. At dusk, only the brightest show."""
    side = len(photo)
    scene, kind = sky * (1 + rng.uniform(0, 0.4) * (blur(photo, 9) - 0.5)), rng.random()
    if kind < 0.4:
        scene = scene + stars(rng, photo, 1)
    elif kind < 0.8:
        points, radius = blank(photo), log_uniform(rng, 2, 6)
        for place in rng.integers(0, len(points), (int(log_uniform(rng, 8, 120)), 2)):
            cv2.circle(points, place.tolist(), round(radius * rng.uniform(0.7, 1.2)), 255 * rng.random() ** 0.3, -1)
        scene = paint(scene, points, np.ones(3))
    hills = rng.uniform(0.45, 0.9) + rng.uniform(0, 0.08) * np.sin(np.arange(side) / side * rng.uniform(2, 12))
    land = min(sky, 0.15) * rng.uniform(0.1, 1) * (1 + rng.uniform(0, 1) * (photo - 0.5))
    return np.where((np.arange(side)[:, None] > side * hills)[..., None], land, scene).astype(np.float32)


def speckled(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """Specks that belong to the picture: a lone bird, mole or glint, or a patch of spray, crumbs or pits."""
    cover, side, radius = blank(photo), len(photo), log_uniform(rng, 0.7, 2.5)
    if rng.random() < 0.6:
        places = side * rng.random((rng.integers(1, 4), 2))
    else:
        places = side * rng.normal(rng.uniform(0.1, 0.9, 2), log_uniform(rng, 0.02, 0.12), (int(log_uniform(rng, 5, 80)), 2))
    for place in places:
        speck(rng, cover, place, radius * log_uniform(rng, 0.5, 1.5), rng.uniform(0.4, 1))
    return paint(photo, cover, ink(rng, photo))


def furnished(rng: Generator, photo: np.ndarray, zoom: float, kinds: dict[Lookalike, float]) -> np.ndarray:
    """Draws things that look like damage into some parts of a photo."""
    side = min(len(photo), int(128 * zoom))
    for top, left in rng.integers(0, len(photo) - side + 1, (rng.choice([0, 1, 2, 4], p=[0.45, 0.25, 0.2, 0.1]), 2)):
        part = photo[top:top + side, left:left + side]
        part[:] = with_lookalike(rng, part.copy(), zoom, kinds)
    return photo


def scenery(rng: Generator, photos: Photos, side: int, zoom: float) -> np.ndarray:
    """A photo for a camera or for film, which a scanner has enlarged by `zoom`."""
    layout = rng.random()
    if layout > 0.88:
        return open_sky(rng, photos, side)
    photo = photos.crop(rng, side, zoom * log_uniform(rng, 0.25 if zoom == 1 else 0.4, 1.3 if zoom == 1 else 1))
    if layout < 0.13:
        return nightfall(rng, photo, log_uniform(rng, 0.03, 0.5))
    if layout < 0.33:
        return with_lookalike(rng, photo, zoom ** 0.5, THROUGHOUT)
    photo = furnished(rng, photo, zoom ** 0.5, LIKE_DUST)
    return speckled(rng, photo) if layout < 0.44 else photo
