"""Draws the damage of a paper print, as it looks when the whole print is 250 to 800 pixels long. Covers run from 0 to 1."""
import cv2
import numpy as np
from numpy.random import Generator

from dust.marks import FINE, scatter, speck, stroke, wander
from dust.painting import mottling, reduced
from dust.scans import grey
from photos import blur, log_uniform


def crack_path(rng: Generator, start: np.ndarray, heading: float, length: float, roughness: float) -> np.ndarray:
    """A walk that drifts, trembles, and now and then kinks."""
    steps = max(3, int(length / 2.5))
    kinks = rng.normal(0, 0.55, steps) * (rng.random(steps) < 0.15 * roughness)
    jogs = np.convolve(rng.normal(0, 0.2 * roughness, steps + 3), np.ones(4), "valid")
    headings = heading + np.cumsum(kinks + rng.normal(0, 0.06 * roughness, steps)) + jogs + rng.normal(0, 0.25 * roughness, steps)
    return np.vstack([start, start + 2.5 * np.cumsum(np.stack([np.cos(headings), np.sin(headings)], 1), 0)])


def crack(rng: Generator, cover: np.ndarray, path: np.ndarray, width: float, branches: float) -> None:
    """It widens and narrows, sheds flakes, and branches."""
    swell = np.exp(rng.uniform(0.15, 0.5) * rng.normal(size=len(path) // 4 + 1))
    swell[-1] *= rng.uniform(0.3, 1)
    for piece, factor in enumerate(swell):
        stroke(rng, cover, path[4 * piece:4 * piece + 5], width * factor, min(1.1, 0.6 + 0.4 * width * factor), 0.25)
    for place in rng.choice(path, rng.poisson(len(path) * rng.choice([0, 0.03, 0.15]))):
        speck(rng, cover, place + rng.normal(0, 0.7 * width, 2), width ** 0.7 * log_uniform(rng, 0.3, 1.5), 1)
    for at in rng.integers(1, len(path), rng.poisson(branches * len(path))):
        heading = np.arctan2(*(path[at] - path[max(0, at - 4)])[::-1]) + rng.choice([1, -1]) * rng.uniform(0.3, 1.5)
        twig = crack_path(rng, path[at], heading, log_uniform(rng, 6, 60), rng.uniform(0.5, 1.2))
        crack(rng, cover, twig, max(0.6, width * rng.uniform(0.3, 0.8)), branches / 3)


def crossing(rng: Generator, side: int, heading: float, length: float, roughness: float) -> np.ndarray:
    """A path whose middle lies in the picture."""
    path = crack_path(rng, np.zeros(2), heading, length, roughness)
    return path - path[len(path) // 2] + side * rng.uniform(0.03, 0.97, 2)


def cracks(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    usual, roughness = log_uniform(rng, 0.6, 3), rng.uniform(0.3, 1.2)
    for _ in range(1 + rng.poisson(amount * log_uniform(rng, 0.4, 4))):
        path = crossing(rng, side, rng.uniform(0, 7), log_uniform(rng, 14, 260), roughness)
        crack(rng, cover, path, usual * log_uniform(rng, 0.55, 1.5), rng.choice([0, 0.02, 0.07]))


def creases(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """A fold runs nearly straight, and breaks the emulsion in a bundle of cracks."""
    for _ in range(1 + rng.poisson(0.3 * amount)):
        heading = rng.choice([0, np.pi / 2, rng.uniform(0, 7)]) + rng.normal(0, 0.06)
        path = crossing(rng, side, heading, side * rng.uniform(0.7, 2), log_uniform(rng, 0.03, 0.4))
        width = log_uniform(rng, 0.7, 6.5)
        crack(rng, cover, path + rng.normal(0, 0.15 * width ** 0.5, path.shape), width, rng.choice([0, 0.03]))
        for place in rng.choice(path, rng.poisson(len(path) * rng.choice([0, 0.05, 0.15]))):
            along = heading + np.pi * rng.integers(2) + rng.normal(0, 0.2)
            beside = crack_path(rng, place + rng.normal(0, 1 + width / 2, 2), along, rng.uniform(8, 35), 0.6)
            crack(rng, cover, beside, rng.uniform(0.6, 1.6), 0)


def crazing(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """Patches of many fine cracks, which run alike or close into cells."""
    for _ in range(1 + rng.poisson(0.3 * amount)):
        middle, reach, width = side * rng.random(2), rng.uniform(0.2, 0.6) * min(side, 128), log_uniform(rng, 0.5, 1.6)
        heading, spread, pitch = rng.uniform(0, 7), rng.choice([0.15, 0.4, 3]), log_uniform(rng, 7, 26)
        for start in middle + reach * rng.uniform(-1, 1, (min(70, int((2 * reach / pitch) ** 2) + 3), 2)):
            turn = rng.normal(0, spread) + rng.choice(4, p=[0.4, 0.1, 0.4, 0.1]) * np.pi / 2
            path = crack_path(rng, start, heading + turn, pitch * rng.uniform(0.8, 3), rng.uniform(0.6, 1))
            stroke(rng, cover, path, width * log_uniform(rng, 0.6, 1.5), rng.uniform(0.5, 1.1), 0.3)


def scratches(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """Thin and nearly straight, often side by side. They come and go, which a wire does not."""
    heading, spread = rng.uniform(0, 7), rng.choice([0.1, 3])
    for _ in range(1 + rng.poisson(amount * log_uniform(rng, 1, 7))):
        path = wander(rng, np.zeros(2), heading + rng.normal(0, spread), log_uniform(rng, 15, 150), log_uniform(rng, 0.02, 0.5))
        path += side * rng.random(2) - path.mean(0)
        stroke(rng, cover, path, log_uniform(rng, 0.4, 1.5), rng.uniform(0.5, 1.1), rng.uniform(0.08, 0.5))


def scores(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """A hard point has been drawn right across the print, and left even lines that pass over whatever they meet."""
    heading, spread = rng.choice([0, np.pi / 2, rng.uniform(0, 7)]), rng.choice([0.03, 0.2, 3])
    for _ in range(1 + rng.poisson(amount * log_uniform(rng, 0.3, 3))):
        length = side * log_uniform(rng, 0.5, 2.5)
        path = wander(rng, np.zeros(2), heading + rng.normal(0, spread), length, log_uniform(rng, 0.005, 0.25))
        path += side * rng.uniform(0.05, 0.95, 2) - path.mean(0)
        stroke(rng, cover, path, log_uniform(rng, 0.6, 2.6), rng.uniform(0.6, 1.1), rng.uniform(0.02, 0.15))


def polishing(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """Wiping has left sheaves of hairlines."""
    for middle in side * rng.random((1 + rng.poisson(amount), 2)):
        heading, reach, length = rng.uniform(0, 7), log_uniform(rng, 4, 45), log_uniform(rng, 15, 130)
        for _ in range(int(reach * rng.uniform(0.25, 0.7)) + 2):
            path = wander(rng, np.zeros(2), heading + rng.normal(0, 0.06), length * log_uniform(rng, 0.4, 1.5), 0.08)
            path += rng.normal(middle, reach) - path.mean(0)
            stroke(rng, cover, path, rng.uniform(0.4, 1.2), rng.uniform(0.25, 1), 0.2)


def tears(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """Along a crack, the emulsion has peeled off in ragged strips."""
    path = crossing(rng, side, rng.uniform(0, 7), side * rng.uniform(0.6, 1.8), log_uniform(rng, 0.1, 0.7))
    crack(rng, cover, path, log_uniform(rng, 1, 3), 0.03)
    width, pitch = log_uniform(rng, 2, 6), log_uniform(rng, 4, 18)
    swell = np.interp(np.arange(len(path)) / pitch, np.arange(len(path)), rng.uniform(-0.6, 1.2, len(path))).clip(0)
    normal = np.diff(path[[0, -1]], axis=0)[:, ::-1] * (1, -1) / np.linalg.norm(path[-1] - path[0])
    rims = [path + way * width * (swell * np.exp(rng.normal(0, 0.25, len(path))))[:, None] * normal for way in (1, -1)]
    cv2.fillPoly(cover, [np.rint(FINE * np.vstack([rims[0], rims[1][::-1]])).astype(np.int32)], 255)


def scuffs(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """Grit has rubbed over the print, and left trails of tiny dashes."""
    for _ in range(1 + rng.poisson(2 * amount)):
        heading, reach = rng.uniform(0, 7), log_uniform(rng, 1, 14)
        trail = crossing(rng, side, heading, log_uniform(rng, 15, 120), 0.2)
        for place in rng.choice(trail, int(len(trail) * log_uniform(rng, 0.3, 2))):
            dash = log_uniform(rng, 0.5, 9) * np.outer([0, 0.5, 1], np.cos(rng.normal(heading, 0.5) - np.array([0, np.pi / 2])))
            stroke(rng, cover, place + rng.normal(0, reach, 2) + dash, log_uniform(rng, 0.5, 1.5), rng.uniform(0.4, 1), 0.2)


def flakes(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """Pieces of the emulsion have come off, with crumbs around."""
    for middle in side * rng.random((1 + rng.poisson(amount), 2)):
        radius = log_uniform(rng, 1.2, 4)
        for size in radius * rng.random(rng.integers(4, 14)) ** 2 + 0.4:
            speck(rng, cover, middle + rng.normal(0, 1.5 * radius - size + 0.5, 2), size, 1)


def sprays(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """Clouds of pits, most of them smaller than a pixel."""
    for middle in side * rng.random((1 + rng.poisson(amount), 2)):
        reach = log_uniform(rng, 5, 40)
        for place in rng.normal(middle, reach * rng.uniform(0.4, 1, 2), (int(reach * log_uniform(rng, 0.7, 3)), 2)):
            speck(rng, cover, place, 0.25 + 1.2 * rng.random() ** 4, rng.uniform(0.5, 1))


def abrasion(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """The emulsion has crumbled along a band, in grains of all sizes."""
    band, width = np.zeros_like(cover), log_uniform(rng, 1.5, 12)
    for _ in range(1 + rng.poisson(amount)):
        path = crossing(rng, side, rng.uniform(0, 7), log_uniform(rng, 15, 250), log_uniform(rng, 0.05, 0.6))
        stroke(rng, band, path, width, 1, 0.3)
    grains = mottling(rng, len(cover), FINE * rng.uniform(0.7, 2)) + rng.uniform(0.3, 1) * mottling(rng, len(cover), FINE * 5)
    chance = cv2.resize(blur(reduced(band), width / 2.5), cover.shape)
    cover[(grains > 3.5 - rng.uniform(3, 5.5) * chance) & (chance > 0.05)] = 255


def shattering(rng: Generator, cover: np.ndarray, side: int, amount: float) -> None:
    """The emulsion has broken into cells, which are longer one way."""
    pitch, stretch = log_uniform(rng, 9, 45), log_uniform(rng, 1, 2.5)
    turn = np.exp(1j * rng.uniform(0, 7))
    middle, reach, width = side * rng.random(2), side * rng.uniform(0.3, 1), log_uniform(rng, 0.5, 1.8)
    cells = cv2.Subdiv2D((-2 * side, -2 * side, 4 * side, 4 * side))
    cells.insert(rng.uniform(-reach, reach, (min(int((2 * reach / pitch) ** 2) + 4, side), 2)).tolist())
    for corners in cells.getVoronoiFacetList([])[0]:
        for ends in zip(corners, corners[1:]):
            start, end = (turn * (x + 1j * y / stretch) for x, y in ends)
            edge = np.linspace(start, end, 5)
            if np.abs(ends).max() < reach and rng.random() < 0.45:
                path = middle + np.stack([edge.real, edge.imag], 1) + rng.normal(0, pitch / 40, (5, 2))
                stroke(rng, cover, path, width * log_uniform(rng, 0.6, 1.6), rng.uniform(0.6, 1.1), 0.25)


KINDS = {cracks: 0.24, creases: 0.17, crazing: 0.09, shattering: 0.06, scratches: 0.12, scores: 0.09, polishing: 0.03,
         tears: 0.04, scuffs: 0.05, abrasion: 0.05, sprays: 0.04, flakes: 0.02}


def damage(rng: Generator, side: int, amount: float) -> np.ndarray:
    """The cover of one kind. An amount of 1 suits 128 pixels square."""
    fine = np.zeros((FINE * side, FINE * side), np.uint8)
    list(KINDS)[rng.choice(len(KINDS), p=list(KINDS.values()))](rng, fine, side, amount)
    cover = reduced(fine)
    ragged = 4 * cover * (1 - cover) * rng.uniform(0, 0.3) * mottling(rng, side, 1.3)

    # A real crack glints here and fades there, from pixel to pixel and over its length.
    sheen = sum(rng.uniform(0.05, most) * mottling(rng, side, size)
                for most, size in ((0.45, rng.uniform(1, 2.5)), (0.45, rng.uniform(4, 9)), (0.6, rng.uniform(15, 50))))
    cover = np.clip(cover + ragged, 0, 1) * np.minimum(np.exp(sheen), 1.5)
    if rng.random() < 0.4:
        cover = blur(cover, rng.uniform(0.3, 0.9)) * rng.uniform(1, 1.4)
    if rng.random() < 0.25:  # Fibres of the paper stand up beside it.
        cover = cover + rng.uniform(0.2, 0.8) * blur(cover, rng.uniform(1, 2.2)) * np.exp(0.4 * mottling(rng, side, 2))
    return np.minimum(cover, 1)


def shifted(plane: np.ndarray, distance: float, heading: float) -> np.ndarray:
    shift = np.array([[1, 0, distance * np.cos(heading)], [0, 1, distance * np.sin(heading)]])
    return cv2.warpAffine(plane, shift, plane.shape[::-1])


def cracked(rng: Generator, photo: np.ndarray, white: np.ndarray, amount: float) -> np.ndarray:
    """A crack shows the paper, often has a shadow on one side, and may be stained or filled with dirt."""
    side, lamp = len(photo), rng.uniform(0, 7)
    for _ in range(rng.choice([1, 2, 3], p=[0.5, 0.35, 0.15])):
        cover = damage(rng, side, amount)
        paper = white ** rng.uniform(0, 1.2) * rng.uniform(0.85, 1.05) * (1 - rng.uniform(0, 0.3) ** 2 * np.array([0, 1, 2.5]))
        paper *= 1 - (rng.random() < 0.25) * rng.uniform(0, 0.2) * np.array([1, 0.4, 0])  # Broken gloss mirrors a cold lamp.
        is_dent = rng.random() < 0.09  # The emulsion holds, and only the lamp shows the ridge.
        opacity = rng.uniform(0.12, 0.35) if is_dent else min(1, rng.uniform(0.35, 1.5))
        if is_dent or rng.random() < 0.5:
            shadow = blur(shifted(cover, rng.uniform(0.8, 2), lamp), rng.uniform(0.3, 1))
            shadow *= np.clip(1 + rng.uniform(0, 0.7) * mottling(rng, side, 12), 0, 1.4)
            photo = photo * (1 - rng.uniform(0.1, 0.25 if is_dent else 0.6) * shadow[..., None])
        if rng.random() < 0.07:
            stain = np.minimum(1, 3 * blur(cover, rng.uniform(1, 2)))[..., None]
            photo = photo + stain * rng.uniform(0.2, 1) * np.array([0.14, 0.04, -0.06], np.float32)
        if rng.random() < (0.2 if grey(photo).mean() > 0.6 else 0.05):
            paper, opacity = rng.uniform(0.1, 0.4) * np.array([1, 0.85, 0.7]), rng.uniform(0.25, 0.8)
            cover = np.clip(cover - 1.5 * cv2.erode(cover, np.ones((3, 3))), 0, 1)
        elif rng.random() < 0.25:  # The picture shows through, with all its contrast.
            paper = photo + rng.uniform(0.4, 1) * (paper - np.minimum(photo.mean(), 0.65))
        photo = photo + opacity * cover[..., None] * (paper.astype(np.float32) - photo)
    if rng.random() < 0.6:
        specks = scatter(rng, side, side, int(amount * log_uniform(rng, 3, 50)), log_uniform(rng, 0.3, 0.8))
        photo = photo + rng.uniform(0.5, 1) * specks[..., None] * (white ** rng.random() - photo)
    return photo
