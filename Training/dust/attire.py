"""Draws what people wear and show in old portraits, which looks like cracks and must stay."""
import cv2
import numpy as np
from numpy.random import Generator

from dust.marks import FINE, wander
from dust.painting import blank, ink, mottling, paint, reduced
from photos import blur, log_uniform


def thread(rng: Generator, photo: np.ndarray, cover: np.ndarray) -> np.ndarray:
    """Paints a pattern that lies on cloth, and so is lit unevenly."""
    light = cv2.resize(rng.uniform(rng.uniform(0.3, 0.9), 1, (5, 5)).astype(np.float32), cover.shape[::-1])
    colour = np.full(3, rng.uniform(0.6, 1)) if rng.random() < 0.75 else ink(rng, photo)
    return paint(photo, cover * light, colour)


def ribbon(rng: Generator, side: int, length: float) -> tuple[np.ndarray, np.ndarray]:
    """Points a pixel apart along a smooth curve, and the normal at each, as complex numbers."""
    path = wander(rng, rng.uniform(0.1, 0.9, 2) * side, rng.uniform(0, 7), length, rng.uniform(0.1, 1)) @ (1, 1j)
    points = np.interp(np.linspace(0, len(path) - 1, int(length)), np.arange(len(path)), path)
    return points, 1j * np.exp(1j * np.angle(np.gradient(points)))


def corners(points: np.ndarray) -> np.ndarray:
    return np.rint(FINE * np.stack([points.real, points.imag], 1)).astype(np.int32)


def draw(cover: np.ndarray, points: np.ndarray, width: float) -> None:
    cv2.polylines(cover, [corners(points)], False, 255, max(1, round(FINE * width) - 1))


def braid(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Stripes, zigzags, loops, cords and chains, on a collar or a cuff."""
    cover, band = blank(photo), blank(photo)
    for _ in range(rng.integers(1, 4)):
        points, normals = ribbon(rng, len(photo), zoom ** 0.5 * log_uniform(rng, 25, 130))
        width, kind = zoom ** 0.7 * log_uniform(rng, 0.9, 3), rng.integers(5)
        pitch, half = width * rng.uniform(1.7, 3.2), width * rng.uniform(1.5, 4)
        phase = np.pi * np.arange(len(points)) / pitch
        draw(band, points, 3 * half)
        if kind == 0:
            for row in range(rng.integers(2, 5)):
                draw(cover, points + (row - 1) * pitch * normals, width)
        elif kind == 1:
            draw(cover, points + half * normals * np.arcsin(np.sin(phase)) / 1.5, width)
        elif kind == 2:
            draw(cover, points + half * normals * (np.sin(phase / 2) + 1j * rng.uniform(0, 1) * np.cos(phase / 2)), width)
        else:
            reach = half * normals * (1 + 1j * rng.normal(0, 0.5)) if kind == 3 else width * normals / 8
            for at in np.arange(0, len(points), pitch if kind == 3 else 0.65 * pitch).astype(int):
                draw(cover, np.array([points[at] - reach[at], points[at] + reach[at]]), width)
        for side in (-1.4, 1.4) if kind in (1, 2, 3) and rng.random() < 0.4 else ():
            draw(cover, points + side * half * normals, width)
    return thread(rng, paint(photo, band * np.float32(rng.uniform(0, 0.9)), np.full(3, rng.uniform(0, 0.3))), cover)


def lace(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """A motif that repeats over a piece of cloth, which folds bend."""
    size = int(FINE * zoom ** 0.6 * log_uniform(rng, 2.5, 11))
    motif = blur(rng.standard_normal((size, size), np.float32), FINE * rng.uniform(0.5, 1.4))
    motif = np.uint8(255) * ((np.abs(motif) if rng.random() < 0.5 else motif) < motif.std() * rng.uniform(-0.1, 0.7))
    piece, side = blank(photo), FINE * len(photo)
    draw(piece, ribbon(rng, len(photo), rng.uniform(30, 140))[0], zoom ** 0.5 * log_uniform(rng, 8, 60))
    turn = np.exp(1j * rng.uniform(0, 7)) * (np.add.outer(1j * np.arange(7), np.arange(7)) + rng.normal(0, 0.15, (7, 7)))
    places = [cv2.resize((part * side / 7).astype(np.float32), (side, side), interpolation=cv2.INTER_CUBIC)
              for part in (turn.real, turn.imag)]
    return thread(rng, photo, cv2.remap(motif, *places, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REFLECT) & piece)


def drapery(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Folds of a dress or a curtain, with a sheen along their ridges, or locks of hair."""
    side, pitch = len(photo), zoom * log_uniform(rng, 5, 26)
    places = (np.add.outer(1j * np.arange(side), np.arange(side)) - side * (0.5 + 0.5j)) * np.exp(1j * rng.uniform(0, 7))
    across = places.real * (1 + rng.normal(0, 0.4) * places.imag / side) + rng.uniform(0, 7) * mottling(rng, side, 45)
    maps = [(side / 2 + part).astype(np.float32) for part in (across, places.imag / log_uniform(rng, 3, 12))]
    waves = [cv2.remap(mottling(rng, side, size), *maps, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REFLECT)
             for size in (pitch, pitch / 3)]
    folds = waves[0] + rng.uniform(0, 0.4) * waves[1]
    ridges = np.exp(-np.square(folds / rng.uniform(0.3, 0.9))) * (0.5 + 0.4 * mottling(rng, side, 25)).clip(0)
    shade = 1 + rng.uniform(0.1, 0.35) * np.tanh(rng.uniform(0.5, 3) * folds) + rng.uniform(-0.6, 0.9) * ridges
    cloth = blur(shade, 0.8)[..., None] * (log_uniform(rng, 0.15, 0.8) + 0.3 * (blur(photo, 3) - photo.mean()))
    return photo + np.clip(20 * (mottling(rng, side, 90) + 0.6), 0, 1)[..., None] * (cloth.clip(0, 1) - photo)


def spectacles(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Two rims round two eyes, with a bridge and arms, and teeth below."""
    skin, dark, rims, bright = (blank(photo) for _ in range(4))
    radius, middle = zoom ** 0.5 * log_uniform(rng, 5, 22), rng.uniform(0.25, 0.75, 2) @ (1, 1j) * len(photo)
    unit, circle = radius * np.exp(1j * rng.uniform(0, 7)), np.exp(1j * np.linspace(0, 2 * np.pi, 40))
    oval, width = circle.real + 1j * circle.imag * rng.uniform(0.65, 1), max(0.7, radius * rng.uniform(0.05, 0.16))
    draw(skin, middle + unit * np.array([-0.5j, 2j]), 5.6 * radius)
    for side in (-1, 1):
        eye, start = middle + 1.3 * side * unit, rng.integers(30)
        draw(dark, eye + unit * (0.55 * circle.real + 0.25j * circle.imag)[18:], 0.14 * radius)
        draw(dark, eye + unit * oval / 20, 0.4 * radius)
        draw(bright, eye + unit * (0.08 + oval / 99), 0.1 * radius)
        draw(rims, eye + unit * oval, width)
        draw(rims, eye + side * unit * np.array([1, 1.6]), width)
        draw(bright, (eye + unit * oval)[start:start + rng.integers(2, 14)], width)
    draw(rims, middle + unit * np.array([-0.3, -0.15j, 0.3]), width)
    smile = middle + unit * (2.6j + np.linspace(-1, 1, 9) - 0.3j * np.linspace(-1, 1, 9) ** 2)
    draw(dark, smile, 0.55 * radius)
    draw(bright, smile[1:-1], radius * rng.uniform(0.1, 0.3))
    photo = paint(photo, blur(skin, 5) * np.float32(rng.uniform(0.6, 1)), rng.uniform(0.4, 0.85) * np.array([1, 0.85, 0.75]))
    photo = paint(photo, blur(dark, 0.15 * radius), np.full(3, rng.uniform(0.05, 0.3)))
    return thread(rng, paint(photo, rims, np.full(3, rng.choice([0.1, 0.2, 0.9]))), bright)


def petals(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Bows, flowers and the points of a collar: pale shapes round a knot, which look like flakes."""
    cover, size = blank(photo), zoom ** 0.5 * log_uniform(rng, 4, 22)
    outline = np.array([0.05, 0.5 + 0.3j, 0.9 + 0.3j, 1, 0.9 - 0.3j, 0.5 - 0.3j])
    for middle in rng.uniform(0.1, 0.9, (rng.integers(1, 6), 2)) @ (1, 1j) * len(photo):
        count = rng.integers(2, 7)
        for heading in rng.uniform(0, 7) + 2 * np.pi * (np.arange(count) + rng.normal(0, 0.12, count)) / count:
            points = middle + size * rng.uniform(0.7, 1.3) * np.exp(1j * heading) * (outline + rng.normal(0, 0.07, 6))
            cv2.fillPoly(cover, [corners(points)], int(rng.uniform(190, 255)))
    return thread(rng, photo, blur(cover, FINE * log_uniform(rng, 0.2, 1.5)))


def chains(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Necklaces, watch chains and embroidered curls. They bend smoothly and keep their width, which a crack does not."""
    cover, width, is_embroidery = blank(photo), zoom ** 0.7 * log_uniform(rng, 1, 3.2), rng.random() < 0.4
    size, centre = zoom ** 0.5 * log_uniform(rng, *((4, 12) if is_embroidery else (12, 45))), rng.uniform(0.25, 0.75, 2)
    for middle in rng.normal(centre * len(photo), 2.5 * size * is_embroidery, (rng.integers(8, 30) if is_embroidery else 1, 2)):
        along, bend = np.linspace(-1, 1, int(4 * size)), rng.uniform(0.5, 2)
        curve = np.exp(2j * bend * along + along / 2) if is_embroidery else along + 1j * bend * along ** 2
        draw(cover, middle @ (1, 1j) + size * np.exp(1j * rng.uniform(0, 7)) * curve, width)
    links = cv2.resize(rng.uniform(rng.uniform(0.3, 1), 1, (len(photo) // 2,) * 2).astype(np.float32), cover.shape)
    shadow = np.roll(cover, rng.integers(-2 * FINE, 2 * FINE + 1, 2), (0, 1)) * np.float32(rng.uniform(0, 0.7))
    return thread(rng, paint(photo, shadow, np.zeros(3)), cover * links)


def smile(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """A row of teeth between two lips, with nostrils and the whites of two eyes above."""
    skin, lips, dark, white, gaps = (blank(photo) for _ in range(5))
    half, middle = zoom ** 0.5 * log_uniform(rng, 5, 32), rng.uniform(0.25, 0.75, 2) @ (1, 1j) * len(photo)
    unit, along = half * np.exp(1j * rng.uniform(0, 7)), np.linspace(-1, 1, 15)

    def lens(cover: np.ndarray, centre: complex, width: float, top: float, bottom: float) -> None:
        edges = [side * along + 1j * bulge * (1 - along ** 2) for side, bulge in ((1, top), (-1, bottom))]
        cv2.fillPoly(cover, [corners(middle + unit * (centre + width * np.concatenate(edges)))], 255)

    top, depth = rng.uniform(-0.1, 0.4), rng.uniform(0.15, 0.45)
    draw(skin, middle + unit * np.array([-2.2j, -0.4j]), 4.2 * half)
    lens(lips, 0, rng.uniform(1, 1.2), top - rng.uniform(0.05, 0.25), top + depth + rng.uniform(0.15, 0.4))
    lens(dark, 0, 1, top, top + depth)
    lens(white, 0, rng.uniform(0.7, 0.92), top + 0.02, top + depth * rng.uniform(0.7, 1.1))
    for place in np.sin(np.arange(-4, 5) / 4 + rng.normal(0, 0.1)):
        draw(gaps, middle + unit * (place + np.array([-0.3j, 0.8j])), 0.04 * half)
    for side in (-1, 1):
        lens(lips, 0.35 * side - 0.8j, rng.uniform(0.12, 0.28), -0.5, 0.5)
        draw(gaps, middle + unit * np.array([0.7 * side, side]) + unit * 0.1j, 0.3 * half)
    for eye in (-1.1 - 2.1j, 1.1 - 2.1j):
        lens(dark, eye, 0.6, -0.45, 0.3)
        lens(white, eye, 0.5, -0.3, 0.33)
        draw(lips, middle + unit * (eye - 0.55j + 0.6 * along + 0.15j * along ** 2), 0.12 * half)
        iris = middle + unit * (eye + rng.normal(0, 0.08))
        cv2.circle(white, corners(np.array([iris]))[0].tolist(), int(FINE * 0.22 * half), 0, -1)
    tone, softness = rng.uniform(0.35, 0.98) * np.array([1, 0.85, 0.75]), FINE * half * log_uniform(rng, 0.012, 0.06)
    edge = cv2.resize(blur(reduced(skin), half * log_uniform(rng, 0.1, 1)), skin.shape)
    photo = paint(photo, edge * np.float32(255 * rng.uniform(0.75, 1)), tone)
    lipstick = tone * rng.uniform(0.4, 0.9) * (1 - rng.uniform(0, 0.3) * np.array([0, 1, 1]))
    teeth = white * (1 - gaps * np.float32(rng.uniform(0, 0.6) / 255))
    for cover, colour in ((lips, lipstick), (dark, tone * rng.uniform(0.15, 0.6)),
                          (teeth, tone + rng.uniform(-0.2, 0.9) * (1 - tone))):
        photo = paint(photo, blur(cover, softness), colour)
    return photo
