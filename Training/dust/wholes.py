"""Whole photos, damaged or not, on which the decision on each mark is fitted."""
from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from blur_kernels import any_kernel
from dust.cracks import cracks, scratches
from dust.marks import FINE, speck
from dust.painting import blank, mottling, paint, reduced
from dust.prints import PEOPLE, digital, open_sky, scanned_print, spotted
from dust.scans import Scan, grain, grey, saved, scanned
from dust.scenery import furnished, nightfall, scenery
from dust.scenes import LIKE_CRACKS, page
from photos import Photos, blur, log_uniform

LONGEST = 800  # Core reduces a larger photo to this.


def colourfulness(photo: np.ndarray) -> float:
    """How much of its colour does not follow from its brightness."""
    red, green, blue = photo[::8, ::8].reshape(-1, 3).T
    return float(np.std(red - blue - np.polyval(np.polyfit(green, red - blue, 1), green)))


def veined(rng: Generator, photos: Photos, side: int) -> Scan:
    """River beds branch as cracks do, and whiskers run like scratches. But they are in a camera's colours."""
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


def worn_in_part(rng: Generator, scan: Scan) -> Scan:
    """A print was bent at one corner, or rubbed along one side, and is whole elsewhere."""
    side, turn = len(scan.marks), rng.uniform(0, 2 * np.pi)
    ramp = np.add.outer(np.cos(turn) * np.linspace(-2, 2, side), np.sin(turn) * np.linspace(-2, 2, side))
    wear = ramp + rng.uniform(0, 1) * mottling(rng, side, side / 3)
    is_worn = wear > np.quantile(wear, rng.uniform(0.3, 0.75))
    return replace(scan, dusty=np.where(is_worn[..., None], scan.dusty, scan.clean), marks=scan.marks * is_worn)


def on_film(rng: Generator, photos: Photos, side: int) -> Scan:
    zoom = 1 if rng.random() < 0.35 else log_uniform(rng, 1.2, 3.2)
    sides = [(), (True,), (False,), (True, False)][rng.choice(4, p=[0.2, 0.41, 0.36, 0.03])]
    count = int(rng.integers(1, 4)) if rng.random() < 0.08 else 5 + int(side * log_uniform(rng, 0.015, 0.6) / zoom ** 0.5)
    return scanned(rng, scenery(rng, photos, side, zoom), zoom, count, sides)


def lightly_dusted(rng: Generator, photos: Photos, side: int) -> Scan:
    """A handful of specks, anywhere on a small part of a plain picture."""
    side = min(side, int(log_uniform(rng, 96, 320)))
    photo = blur(open_sky(rng, photos, side), rng.uniform(1, 12))
    photo = np.dstack(3 * [grey(photo)]) if rng.random() < 0.4 else photo
    cover, radius, level = blank(photo), log_uniform(rng, 1, 2.5), rng.choice([0.05, 0.95])
    for place in side * rng.random((rng.integers(5, 16), 2)):
        speck(rng, cover, place, radius * rng.uniform(0.7, 1.3), rng.uniform(0.7, 1))
    noise = log_uniform(rng, 0.003, 0.02)
    clean = photo + noise * grain(rng, photo.shape, 1)
    return saved(rng, clean, paint(clean, cover, np.full(3, level)), noise, 1)


def on_paper(rng: Generator, photos: Photos, side: int) -> Scan:
    photo = (photos.only(PEOPLE) if rng.random() < 0.35 else photos).crop(rng, side, log_uniform(rng, 0.25, 1.3))
    enlargement = log_uniform(rng, 1, LONGEST / side) if side < 400 and rng.random() < 0.2 else 1
    amount = (rng.random() < 0.85) * (side / 128) ** 1.2 * log_uniform(rng, 0.05, 2)
    scan = scanned_print(rng, furnished(rng, photo, 1, LIKE_CRACKS), min(enlargement, 3), amount)
    scan = on_a_table(rng, photos, scan) if rng.random() < 0.15 else scan
    return worn_in_part(rng, scan) if rng.random() < 0.4 else scan


def from_camera(rng: Generator, photos: Photos, side: int) -> Scan:
    photo = scenery(rng, photos, side, 1)
    if rng.random() < 0.3:  # Partly out of focus, where highlights spread.
        soft = np.sqrt(blur(np.square(photo), log_uniform(rng, 0.7, 3)))
        photo = photo + np.clip(0.6 + mottling(rng, side, side), 0, 1)[..., None] * (soft - photo)
    return digital(rng, photo * min(1, rng.uniform(0.35, 3)))


def at_dusk(rng: Generator, photos: Photos, side: int) -> Scan:
    return digital(rng, nightfall(rng, photos.crop(rng, side, 1), rng.uniform(0.15, 0.55)))


def shaken(rng: Generator, photos: Photos, side: int) -> Scan:
    """Every lamp and glint has drawn the same thin streak, which looks like a hair."""
    photo = np.maximum(scenery(rng, photos, side, 1), 0) ** 2.2 / log_uniform(rng, 1, 12)
    places = rng.integers(0, side, (2, int(log_uniform(rng, 5, 150))))
    places[0] = np.interp(places[0], (0, side), np.sort(rng.uniform(0, side - 1, 2))) if rng.random() < 0.5 else places[0]
    lights, length = np.zeros_like(photo), log_uniform(rng, 5, 40)
    lights[*places] = length * np.exp(rng.normal(0, 1.2, (places.shape[1], 1)) + rng.normal(0, 0.2, (places.shape[1], 3)))
    light = photo + blur(lights, rng.uniform(0.4, 1.2))
    return digital(rng, np.clip(cv2.filter2D(light, -1, any_kernel(rng, rng.choice(["shake", "line"]), length)), 0, 1) ** 0.45)


def behind_a_fence(rng: Generator, photos: Photos, side: int) -> Scan:
    """Sharp wires before a scene that is out of focus are as crisp as hairs on a film."""
    photo, pitch = blur(photos.crop(rng, side, 1), rng.uniform(2, 7)), side / rng.uniform(4, 14)
    rows, columns = (axis + rng.uniform(0.5, 3) * mottling(rng, side, pitch / 2) for axis in np.indices((side, side)))
    away = np.minimum(*(np.abs((rows + slope * columns) % pitch - pitch / 2) for slope in (1, -1)))
    wires = np.clip(rng.uniform(1.5, 5) - away, 0, 1)[..., None]
    return digital(rng, (photo + wires * (rng.choice([0.05, 0.1, 0.15, 0.8]) - photo)).astype(np.float32))


def dotted(rng: Generator, photos: Photos, side: int) -> Scan:
    """Full stops, rivets and printed dots, on plain ground where a sensor's spots would show."""
    photo = photos.crop(rng, side, 1)
    if rng.random() < 0.3:
        return digital(rng, page(rng, photo, 1))
    cover, pitch, radius = blank(photo), FINE * rng.uniform(6, 40, 2), round(FINE * log_uniform(rng, 0.8, 3))
    corner = len(cover) * rng.uniform(0, 0.6, 2)
    for cell in np.ndindex(rng.integers(1, 20), rng.integers(2, 20)):
        cv2.circle(cover, (corner + pitch * cell).astype(int).tolist(), radius, 255, -1)
    ground = page(rng, photo, 1) if rng.random() < 0.4 else rng.uniform(0.5, 0.95) + 0.1 * (blur(photo, 9) - 0.5)
    return digital(rng, blur(paint(ground, cover, np.full(3, rng.uniform(0, 0.4))), rng.uniform(0.3, 1)))


def from_dusty_camera(rng: Generator, photos: Photos, side: int) -> Scan:
    """A small aperture shows many small spots. Often a sharp subject stands against the sky."""
    photo, radius = open_sky(rng, photos, side), 0.9 + 8 * rng.random() ** 3
    if rng.random() < 0.6:
        sky = rng.uniform(0.3, 0.95) * (1 - rng.uniform(0, 0.7) * np.array([1, 0.5, 0])) + 0.1 * (blur(photo, 20) - 0.5)
        is_subject = mottling(rng, side, side / 3) + 0.3 * mottling(rng, side, 6) > rng.uniform(0, 1.5)
        photo = np.where(is_subject[..., None], photos.crop(rng, side, 0.5), sky).astype(np.float32)
    return spotted(rng, photo, 1 + int(side / 5 / radius * rng.random() ** 1.5), radius)


Source = Callable[[Generator, Photos, int], Scan]

# How often each network's decision meets each.
SOURCES: dict[str, dict[Source, float]] = {
    "dust": {from_camera: 0.28, on_film: 0.47, on_paper: 0.1, at_dusk: 0.05, lightly_dusted: 0.04, behind_a_fence: 0.02,
             shaken: 0.04},
    "print": {from_camera: 0.27, on_film: 0.07, on_paper: 0.47, from_dusty_camera: 0.11, veined: 0.03, dotted: 0.05}}


def whole_photo(rng: Generator, photos: Photos, network: str) -> tuple[Scan, bool]:
    """A square photo, and whether it is on film."""
    sources = SOURCES[network]
    source = list(sources)[rng.choice(len(sources), p=list(sources.values()))]
    side = int(log_uniform(rng, 96, 240) if rng.random() < 0.2 else log_uniform(rng, 240, LONGEST))
    if network == "dust" and source is not on_paper and rng.random() < 0.05:  # More pixels give more chance marks.
        side = int(log_uniform(rng, LONGEST, 2 * LONGEST))
    return source(rng, photos, side), source in (on_film, lightly_dusted)
