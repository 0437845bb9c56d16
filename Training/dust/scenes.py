"""Draws the things that look like dust and must stay, of which the photos hold too few. Colours run from 0 to 1."""
from collections.abc import Callable

import cv2
import numpy as np
from numpy.random import Generator

from dust.attire import braid, chains, drapery, lace, petals, smile, spectacles
from dust.marks import FINE, speck, stroke, wander
from dust.pages import writing
from dust.painting import blank, ink, mottling, paint, plain, reduced
from photos import blur, log_uniform


def lettering(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """A sign, a caption or a date: a few lines of writing."""
    cover, band = writing(rng, len(photo) * FINE, zoom ** 0.6, is_caption=True), blank(photo)
    top = int(rng.uniform(0, 0.7) * len(band))
    band[top:top + int(rng.uniform(0.15, 0.6) * len(band)), int(rng.uniform(0, 0.4) * len(band)):] = 1
    _, letters, _, centres = cv2.connectedComponentsWithStats(cover)
    cover *= band[tuple(np.nan_to_num(centres).astype(int).T[::-1])][letters]
    photo = plain(rng, photo, 0.3)
    return paint(photo, np.ascontiguousarray(np.rot90(cover, rng.choice([0, 0, 0, 1, 3]))), ink(rng, photo))


def page(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Ink or pencil on paper, or now and then chalk on a board or a page's negative."""
    paper = rng.uniform(0.7, 1) * (1 - rng.uniform(0, 0.15) * np.array([0, 0.4, 1]))
    colour = np.clip(log_uniform(rng, 0.04, 0.5) + rng.normal(0, log_uniform(rng, 0.003, 0.12), 3), 0, 1)
    sheet = paper.astype(np.float32) + log_uniform(rng, 0.005, 0.15) * (blur(photo, 2) - 0.5)
    cover = np.rot90(writing(rng, len(photo) * FINE, zoom ** 0.6, is_caption=False), rng.choice([0, 0, 0, 0, 1, 2, 3]))
    sheet = sheet + reduced(np.ascontiguousarray(cover))[..., None] * (colour.astype(np.float32) - sheet)
    return 1 - sheet if rng.random() < 0.2 else sheet


def scribbles(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """A dim wall that many hands have written on, small, faintly and askew."""
    wall = plain(rng, photo, 1) * log_uniform(rng, 0.4, 1.2)
    for _ in range(rng.integers(1, 4)):
        cover = writing(rng, len(photo) * FINE, zoom ** 0.6 * rng.uniform(0.5, 1), is_caption=True)
        turn = cv2.getRotationMatrix2D((len(photo) / 2, len(photo) / 2), rng.uniform(0, 360), 1)
        ink_left = cv2.warpAffine(blur(reduced(cover), rng.uniform(0.3, 1)), turn, photo.shape[:2])
        ink_left *= np.clip(0.3 + 0.6 * mottling(rng, len(photo), log_uniform(rng, 8, 60)), 0, 1)
        wall = wall * (1 - ink_left[..., None] * rng.uniform(0.2, 0.9) * rng.uniform(0.6, 1, 3).astype(np.float32))
    return wall


def dapples(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Glimpses of sky and glossy leaves in a dark hedge, a little out of focus."""
    side, size = len(photo), zoom * log_uniform(rng, 1.5, 5)
    gaps = mottling(rng, side, size) + rng.uniform(0.3, 0.7) * mottling(rng, side, log_uniform(rng, 20, 120))
    light = np.clip(gaps - rng.uniform(1.6, 2.9), 0, 1)[..., None] ** 2 * log_uniform(rng, 1, 8) * (1 - 0.3 * rng.random(3))
    leaves = np.square(photo * rng.uniform(0.15, 0.6) * np.exp(0.3 * mottling(rng, side, 2 * size))[..., None])
    return np.sqrt(np.minimum(1, blur((leaves + light).astype(np.float32), zoom * rng.uniform(0.5, 1.6))))


def stars(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Round points on a night sky, the faint far outnumbering the bright."""
    count = int(log_uniform(rng, 60, 900) / zoom)
    light = np.zeros_like(photo)
    heights = log_uniform(rng, 0.02, 0.12) * rng.random((count, 1)) ** -0.8 * (1 + rng.normal(0, 0.12, (count, 3)))
    light[rng.integers(0, len(photo), count), rng.integers(0, photo.shape[1], count)] = heights
    sigma = rng.uniform(0.6, 1) * zoom ** 0.7
    sky = blur(photo[::4, ::4], 4) * rng.uniform(0, 0.4) + rng.uniform(0, 0.1, 3).astype(np.float32)
    return np.minimum(1, cv2.resize(sky, photo.shape[1::-1]) + 6 * sigma ** 2 * blur(light, sigma))


def clouds(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """White wisps on a pale sky, which may be burnt out."""
    roughness = rng.uniform(0.6, 1.2)
    vapour = sum(mottling(rng, len(photo), zoom * size) * (size / 32) ** roughness for size in (2, 4, 8, 16, 32))
    cover = np.clip(log_uniform(rng, 0.3, 1.5) * (vapour - rng.uniform(-0.5, 1.3)), 0, 1)[..., None]
    sky = (rng.uniform(0.55, 0.95) * (1 - rng.uniform(0, 0.3) * np.array([1, 0.6, 0]))).astype(np.float32)
    return np.minimum(1, sky + cover * (rng.uniform(0.9, 1.1) - sky))


def eyes(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    white, iris, glint = blank(photo), blank(photo), blank(photo)
    for centre in rng.uniform(0.1, 0.9, (4, 2)) * len(white):
        radius, tilt = FINE * zoom * log_uniform(rng, 2, 9), rng.normal(0, 15)
        middle, spot = centre.astype(int).tolist(), (centre + rng.uniform(-0.45, 0.45, 2) * radius).astype(int).tolist()
        cv2.ellipse(white, middle, (int(2 * radius), int(0.85 * radius)), tilt, 0, 360, rng.uniform(0, 200), -1)
        cv2.ellipse(iris, middle, (int(2 * radius), int(0.9 * radius)), tilt, 180, 360, rng.uniform(0, 255), int(radius / 3) + 1)
        cv2.circle(iris, middle, int(radius), rng.uniform(170, 255), -1)
        cv2.circle(iris, middle, int(radius / 2), 255, -1)
        cv2.circle(glint, spot, max(2, int(radius * rng.uniform(0.1, 0.3))), rng.uniform(130, 255), -1)
    photo = paint(paint(photo, white, np.full(3, 0.8)), iris, rng.uniform(0, 0.12, 3))
    return paint(photo, glint, np.ones(3))


def twigs(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    cover, heading = blank(photo), rng.uniform(0, 7)
    root = len(photo) * (0.5 - 0.6 * np.array([np.cos(heading), np.sin(heading)]))
    growing = [(root, heading, len(photo) * rng.uniform(0.6, 1), zoom * rng.uniform(1.2, 3))]
    for _ in range(rng.integers(5, 22)):
        start, heading, length, width = growing.pop(0)
        path = np.vstack([start, wander(rng, start, heading, length, 0.3, jitter=0.12)])
        stroke(rng, cover, path, width, 1, 0.03)
        growing += [(fork, heading + rng.normal(0, 0.7), 0.55 * length, 0.65 * width) for fork in rng.choice(path, 3)]
    return paint(photo, cover, rng.uniform(0, 0.3) + rng.normal(0, 0.03, 3))


def whiskers(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Smooth lines that fan out from one place: whiskers, stalks or spokes."""
    cover, heading, spread = blank(photo), rng.uniform(0, 7), rng.uniform(0.1, 0.5)
    root = len(photo) * (0.5 - rng.uniform(0.4, 1.2) * np.array([np.cos(heading), np.sin(heading)]))
    for _ in range(rng.integers(4, 12)):
        length, width = len(photo) * rng.uniform(0.9, 2), zoom * rng.uniform(0.7, 2)
        path = wander(rng, root + rng.normal(0, 6, 2), heading + rng.normal(0, spread), length, 0.25)
        for share in (1, 0.8, 0.5):
            stroke(rng, cover, path[:int(share * len(path))], width * (1.4 - share), 1.4 - share, 0.02)
    return paint(photo, cover, ink(rng, photo))


def discs(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """The moon, a ball, or a highlight out of focus."""
    cover, radius = blank(photo), int(FINE * log_uniform(rng, 4 * zoom ** 0.5, 16))
    for centre in rng.integers(0, len(cover), (rng.integers(1, 5), 2)):
        cv2.circle(cover, centre.tolist(), radius, rng.uniform(100, 255), -1)
    return paint(photo, blur(cover, rng.uniform(0, 4)), 1 - rng.uniform(0, 0.2, 3))


def lamps(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Points and tubes of light beyond white, which glow on what is around them."""
    cover, radius = blank(photo), log_uniform(rng, 0.8, 4.5) * zoom ** 0.3
    places = rng.random((int(log_uniform(rng, 2, 12)), 2)) * len(photo)
    if rng.random() < 0.4:
        places = wander(rng, places[0], rng.uniform(0, 7), len(photo), 0.4)[::rng.integers(2, 8)]
    for place in places:
        size, strength = radius * rng.uniform(0.7, 1.3), rng.uniform(0.5, 1)
        if rng.random() < 0.7:
            cv2.circle(cover, (FINE * place).astype(int).tolist(), round(FINE * size), 255 * strength, -1)
        elif rng.random() < 0.6:
            speck(rng, cover, place, size, strength)
        else:
            stroke(rng, cover, wander(rng, place, rng.uniform(0, 7), size * rng.uniform(3, 10), 0.1), size, strength, 0)
    bulbs = reduced(cover)
    glow = blur(bulbs, radius * rng.uniform(0.8, 2.2) + 1.2)
    light = log_uniform(rng, 0.7, 10) * blur(bulbs, rng.uniform(0.5, 1.2))
    light += log_uniform(rng, 0.1, 0.7) * glow / (glow.max() + 1e-6)
    tint = (1 - rng.choice([0, 0.3, 0.8]) * rng.random(3) * (0.3, 0.6, 1)).astype(np.float32)
    night = np.maximum(plain(rng, photo, 0.15), 0) * rng.uniform(0.15, 0.8)
    return np.sqrt(np.minimum(night ** 2 + light[..., None] * tint, rng.choice([1, 1, 1.3])))


def streaks(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """In a shaken night shot, every lamp draws the same curl, and all else is smeared along it."""
    reach = int(log_uniform(rng, 3, 13))
    trace, path = np.zeros((FINE * (2 * reach + 1),) * 2, np.uint8), wander(rng, np.zeros(2), rng.uniform(0, 7), 2 * reach, 1.5)
    stroke(rng, trace, path - path.mean(0) + reach, 1, 0.7, 0.35)
    kernel, points = reduced(trace), np.zeros_like(photo)
    count = int(log_uniform(rng, 2, 9) * len(photo) / 128)
    points[tuple(rng.integers(0, len(photo), (2, count)))] = \
        kernel.sum() * rng.uniform(0.4, 6, (count, 1)) * (1 - rng.choice([0, 0.5]) * rng.random((count, 3)))
    light = np.square(photo * rng.uniform(0.15, 0.7)) + blur(points, rng.uniform(0.5, 1.2) * zoom ** 0.5)
    return np.sqrt(np.clip(cv2.filter2D(light, -1, kernel / kernel.sum()), 0, 1))


def border(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """The edge of the frame, the mount or the paper."""
    cover, start = blank(photo), FINE * log_uniform(rng, 1, 20)
    cv2.line(cover, (0, int(start) - 100), (len(cover), int(start + rng.normal(0, 2)) - 100), 255, 200)
    cover = blur(np.ascontiguousarray(np.rot90(cover, rng.integers(4))), rng.uniform(0, 4) * zoom)
    return paint(photo, cover, np.full(3, rng.choice([0.02, 0.02, 0.97])))


def wires(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Even lines that run right through the picture, or sag across it."""
    cover, heading = blank(photo), rng.choice([rng.uniform(0, 7), rng.normal(0, 0.1)])
    width = zoom * log_uniform(rng, 0.4, 2)
    for _ in range(rng.integers(1, 5)):
        start = len(photo) * (rng.uniform(0.1, 0.9, 2) - np.array([np.cos(heading), np.sin(heading)]))
        stroke(rng, cover, wander(rng, start, heading, 2.3 * len(photo), log_uniform(rng, 0.01, 0.2)), width, 1, 0)
    photo = plain(rng, photo, 0.5)
    return paint(photo, cover, ink(rng, photo))


def masts(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Poles and aerials, which stand on something, with crossbars and stays."""
    cover, side = blank(photo), FINE * len(photo)
    base = int(side * rng.uniform(0.55, 1.3))
    for x in rng.uniform(0, side, rng.integers(1, 5)):
        width = max(1, int(FINE * zoom * log_uniform(rng, 0.5, 2.2)))
        foot, tip = np.array([x, base]), np.array([x + rng.normal(0, 0.03 * side), base - side * rng.uniform(0.25, 1)])
        cv2.line(cover, foot.astype(int).tolist(), tip.astype(int).tolist(), 255, width)
        for height in rng.uniform(0.6, 1, rng.integers(0, 4)):
            joint, arm = foot + height * (tip - foot), side * rng.uniform(0.03, 0.15) * np.array([1, rng.normal(0, 0.1)])
            ends = [joint - arm, joint + arm] if rng.random() < 0.6 else [joint, foot + rng.normal(0, 3) * arm * (1, 0)]
            cv2.polylines(cover, [np.array(ends, np.int32)], False, 255, max(1, 2 * width // 3))
    sky = plain(rng, photo, 0.8)
    scene = paint(sky, cover, ink(rng, sky))
    scene[base // FINE:] = photo[base // FINE:] * rng.uniform(0.2, 1)
    return scene


def lattice(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """A pylon or a crane: two legs, with braces between them."""
    cover, side = blank(photo), FINE * len(photo)
    bays, width = rng.integers(3, 14), max(1, int(FINE * zoom * log_uniform(rng, 0.5, 2)))
    axis = rng.uniform(0.2, 0.8) * side + 1j * np.linspace(1.05, rng.uniform(-0.4, 0.4), bays) * side
    half = side / bays * rng.uniform(0.3, 0.8) * np.linspace(1, rng.uniform(0.1, 1), bays)
    sway = half * (-1) ** np.arange(bays)
    for points in [axis - half, axis + half, axis + sway, axis - sway][:rng.integers(3, 5)]:
        cv2.polylines(cover, [np.stack([points.real, points.imag], 1).astype(np.int32)], False, 255, width)
    sky = plain(rng, photo, 0.7)
    return paint(sky, np.ascontiguousarray(np.rot90(cover, rng.choice([0, 0, 1]))), ink(rng, sky))


def markings(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Paint on a court or a road, and the joints of tiles: even lines and arcs that end on each other, and rows of dashes."""
    cover, side = blank(photo), FINE * len(photo)
    width = max(2, int(FINE * log_uniform(rng, 1, 3.5) * zoom ** 0.5))
    joint, heading = rng.uniform(0.15, 0.85, 2) * side, rng.choice([0, np.pi / 2, rng.uniform(0, 7)])
    for line in range(rng.integers(1, 5)):
        way = np.array([np.cos(heading), np.sin(heading)])
        ends = [joint - 2 * side * way * (line == 0 or rng.random() < 0.3), joint + 2 * side * way]
        pieces = [np.array(ends, np.int32)]
        if rng.random() < 0.15:
            dash, gap = FINE * zoom * log_uniform(rng, 5, 16), rng.uniform(1.4, 2.2)
            starts = np.arange(-side, side, gap * dash)
            pieces = [np.array([joint + way * at, joint + way * (at + dash)], np.int32) for at in starts]
        elif line == 0 and rng.random() < 0.25:
            round_the_corner = joint + 2 * side * way[::-1] * (1, -1) + rng.normal(0, side, 2)
            pieces = [np.array([ends[1], joint, round_the_corner], np.int32)]
        cv2.polylines(cover, pieces, False, 255, width)
        joint = joint + way * side * rng.uniform(0, 0.4)
        heading += rng.choice([np.pi / 2, rng.uniform(0.4, 2.7)]) * rng.choice([1, -1])
    if rng.random() < 0.25:
        axes = side * log_uniform(rng, 0.15, 1.2) * np.array([1, rng.uniform(0.3, 1)])
        cv2.ellipse(cover, joint.astype(int).tolist(), axes.astype(int).tolist(), 0, 0, 360, 255, width)
    photo = plain(rng, photo, 0.65)
    return paint(photo, cover, ink(rng, photo) if rng.random() < 0.4 else rng.uniform(0.75, 1) * (1 - rng.uniform(0, 0.06, 3)))


def windows(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Rows of like spots: windows, rivets, stitches or a printed pattern."""
    cover, size = blank(photo), FINE * zoom * rng.uniform(1, 3.5, 2)
    corner, pitch, lit = rng.uniform(-0.1, 0.5, 2) * len(cover), size * rng.uniform(1.7, 4, 2), rng.uniform(0.65, 1.3)
    for cell in np.ndindex(rng.integers(5, 14), rng.integers(1, 10)):
        if rng.random() < lit:
            start = corner + pitch * cell
            cv2.rectangle(cover, start.astype(int).tolist(), (start + size).astype(int).tolist(), rng.uniform(170, 255), -1)
    turn = cv2.getRotationMatrix2D((len(cover) / 2, len(cover) / 2), rng.normal(0, 12), 1)
    return paint(photo, cv2.warpAffine(cover, turn, cover.shape[::-1]), ink(rng, photo))


def glints(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Shiny things, with highlights along parts of their rims."""
    for _ in range(rng.integers(1, 4)):
        body, rim, shine = blank(photo), blank(photo), blank(photo)
        middle, tilt = (rng.random(2) * len(body)).astype(int).tolist(), rng.uniform(0, 180)
        axes = (FINE * zoom * log_uniform(rng, 4, 45) * np.array([1, rng.choice([1, log_uniform(rng, 1, 12)])])).astype(int)
        cv2.ellipse(body, middle, axes.tolist(), tilt, 0, 360, rng.uniform(60, 255), -1)
        cv2.ellipse(rim, middle, (axes + FINE).tolist(), tilt, 0, 360, rng.uniform(0, 200), int(FINE * zoom * rng.uniform(1, 2)))
        for start in rng.uniform(0, 360, rng.integers(1, 4)):
            inset, thickness = (FINE * zoom * rng.uniform((0, 0.7), (1.5, 2.2))).astype(int).tolist()
            end = start + log_uniform(rng, 8, 170)
            cv2.ellipse(shine, middle, (axes - inset).tolist(), tilt, start, end, rng.uniform(130, 255), thickness)
        photo = paint(photo, body, rng.uniform(0, 0.8) + rng.normal(0, 0.04, 3))
        photo = paint(paint(photo, rim, np.zeros(3)), shine, np.full(3, 1.1))
    return np.clip(photo, 0, 1)


def shiny(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """Glaze, metal or water: a curved surface that mirrors a few lights, and if it is metal the scene."""
    side = len(photo)
    y, x = np.mgrid[:side, :side].astype(np.float32)
    (left, top), radius = rng.uniform(0, side, 2), zoom ** 0.5 * log_uniform(rng, 22, 170)
    distance = np.hypot(x - np.float32(left), (y - np.float32(top)) * np.float32(rng.uniform(0.6, 1.6))) / np.float32(radius)
    rims = rng.normal(0, 1.5, 64) * (rng.random(64) < log_uniform(rng, 0.04, 0.3))
    ridges = np.interp(distance, np.linspace(0, 1, 60), np.convolve(rims, np.hanning(7)[1:-1], "valid"))
    dents = cv2.resize(rng.standard_normal((rng.integers(3, 12),) * 2, np.float32), (side, side), interpolation=cv2.INTER_CUBIC)
    dome = np.sqrt(np.maximum(1 - distance ** 2, 0))
    height = radius * (rng.uniform(-0.7, 0.7) * dome + log_uniform(rng, 0.002, 0.03) * ridges)
    down, across = np.gradient(blur((height + log_uniform(rng, 0.2, 4) * dents).astype(np.float32), 0.9))
    length = np.sqrt(1 + down ** 2 + across ** 2)
    lights = np.zeros((side, side), np.float32)
    for place in rng.uniform(0.15, 0.85, (rng.integers(2, 7), 2)) * side:
        axes = side * np.array([log_uniform(rng, 0.025, 0.16), log_uniform(rng, 0.02, 0.08)])
        tilt = rng.uniform(0, 180)
        cv2.ellipse(lights, place.astype(int).tolist(), axes.astype(int).tolist(), tilt, 0, 360, rng.uniform(0.5, 2.5), -1)
    normals = [cv2.resize(side / 2 * (1 + slope / length), None, fx=2, fy=2) for slope in (across, down)]
    shine = cv2.resize(cv2.remap(blur(lights, 1.5), *normals, cv2.INTER_LINEAR), (side, side), interpolation=cv2.INTER_AREA)
    if rng.random() < 0.35:
        body = cv2.resize(cv2.remap(blur(photo, 1.5), *normals, cv2.INTER_LINEAR), (side, side), interpolation=cv2.INTER_AREA)
    else:
        colour = (rng.uniform(0.1, 0.9) * rng.random(3) ** rng.uniform(0, 1.5)).astype(np.float32)
        body = colour * (0.65 + 0.35 * (across + down) / length)[..., None]
    surface = np.sqrt(np.minimum(body ** 2 + blur(shine, 0.6)[..., None], 1))
    return photo + np.clip(radius * (1 - distance), 0, 1)[..., None].astype(np.float32) * (surface - photo)


Lookalike = Callable[[Generator, np.ndarray, float], np.ndarray]

# How often each is drawn, beside dust and beside cracks.
LIKE_DUST: dict[Lookalike, float] = {
    page: 4, lettering: 2, lamps: 3, markings: 3, shiny: 3, glints: 1.5, eyes: 1.5, wires: 1.2, masts: 1, lattice: 1.5,
    windows: 0.8, stars: 0.7, twigs: 0.6, whiskers: 0.6, discs: 0.4, border: 0.7, smile: 0.7, streaks: 1.2, scribbles: 1.2,
    dapples: 1.2}
LIKE_CRACKS: dict[Lookalike, float] = {
    braid: 5, lace: 2.5, spectacles: 3, lettering: 3, page: 1, glints: 1.2, shiny: 1.2, eyes: 1.2, markings: 0.8, border: 2,
    windows: 0.7, twigs: 0.3, whiskers: 1.2, masts: 0.2, lattice: 0.2, lamps: 3, petals: 3, chains: 4, smile: 6,
    drapery: 4, clouds: 1.5, wires: 0.5, streaks: 1, dapples: 0.8}


def with_lookalike(rng: Generator, photo: np.ndarray, zoom: float, kinds: dict[Lookalike, float]) -> np.ndarray:
    shares = np.array(list(kinds.values()))
    return list(kinds)[rng.choice(len(shares), p=shares / shares.sum())](rng, photo, zoom).astype(np.float32)
