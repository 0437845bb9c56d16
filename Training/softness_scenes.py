"""Windows of photos that are sharp, soft in parts or soft all over, as cameras take them and as prints are scanned."""
from dataclasses import dataclass
from enum import IntEnum

import cv2
import numpy as np
from numpy.random import Generator

from blur_kernels import POINT, disc, distances, line, shake
from drawings import add_text
from photos import Photos, blur, log_uniform, to_bytes, to_floats, turned
from softness_windows import SIDE

WINDOWS, MARGIN = 24, 8
CELL = SIDE + 2 * MARGIN
SHAPE = (WINDOWS * CELL, CELL)  # The windows lie in a column, each with a margin for the blur.
RESPONSE_SIDE = 32
SHOWN = np.linspace(0, 1, 256, dtype=np.float32)


class Extent(IntEnum):
    NOWHERE, IN_PARTS, THROUGHOUT = range(3)


@dataclass
class Scene:
    windows: np.ndarray
    extent: Extent
    response: np.ndarray  # Of the blur of the soft parts, and any sharpening after it.
    noise: float  # In grey levels, with the paper's texture.
    spreads: np.ndarray  # Of each window's own blur, in pixels.


def grey_photos(photos: Photos) -> list[np.ndarray]:
    """Each also reduced, which makes those sharp that are not quite."""
    greys = [cv2.cvtColor(photo, cv2.COLOR_RGB2GRAY) for photo in photos.photos]
    return [cv2.resize(grey, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA) for grey in greys for zoom in (1, 0.7, 0.5)]


def normalised(light: np.ndarray) -> np.ndarray:
    return (light / light.sum()).astype(np.float32)


def bell(along: float, across: float, angle: float) -> np.ndarray:
    reach = min(int(3.5 * max(along, across)) + 1, RESPONSE_SIDE // 2 - 1)
    y, x = np.mgrid[-reach:reach + 1, -reach:reach + 1]
    place = (x + 1j * y) * np.exp(1j * angle)
    return normalised(np.exp(-((place.real / along) ** 2 + (place.imag / across) ** 2) / 2))


def mild_blur(rng: Generator) -> np.ndarray:
    """A lens's, a missed focus, both, a core with a halo, or a slight movement."""
    sigma, kind = log_uniform(rng, 0.75, 3.1), rng.choice(7, p=[0.2, 0.22, 0.28, 0.1, 0.12, 0.04, 0.04])
    if kind < 2:
        stretch = 1 if kind == 0 else rng.uniform(1, 1.4)
        angle = rng.uniform(0, np.pi) if rng.random() < 0.6 else rng.integers(2) * np.pi / 2
        return bell(sigma * stretch, sigma / stretch, angle)
    if kind < 4:
        return normalised(blur(np.pad(disc(log_uniform(rng, 1.4, 4.3)), 3), 0 if kind == 2 else rng.uniform(0.4, 1)))
    if kind == 4:
        core = np.pad(bell(0.8 * sigma, 0.8 * sigma, 0), 4)
        return normalised(core + rng.uniform(0.2, 0.8) * blur(core, 1.5 * sigma))
    return normalised(blur(np.pad((line if kind == 5 else shake)(rng, rng.uniform(2.5, 8)), 2), 0.6))


def glow(rng: Generator) -> np.ndarray:
    """A simple lens and the paper leave a fairly sharp core in a wide halo."""
    sigma = log_uniform(rng, 0.45, 1.3)
    core = np.pad(bell(sigma, sigma, 0), 7)
    return normalised(core + log_uniform(rng, 0.5, 2.5) * blur(core, rng.uniform(1, 2.8)))


def response_of(kernel: np.ndarray) -> np.ndarray:
    """The real part of the half spectrum, about the centre of light."""
    places = np.arange(len(kernel))
    down = np.exp(-2j * np.pi * np.outer(np.fft.fftfreq(RESPONSE_SIDE, 1), places - places @ kernel.sum(1)))
    across = np.exp(-2j * np.pi * np.outer(places - places @ kernel.sum(0), np.fft.rfftfreq(RESPONSE_SIDE, 1)))
    return (down @ kernel @ across).real.astype(np.float32)


def spread_of(kernel: np.ndarray) -> float:
    return float(np.sqrt((kernel * distances(len(kernel) // 2) ** 2).sum() / 2))


def cells_of(rng: Generator, grey: np.ndarray) -> np.ndarray:
    """From all over the photo, or from a part, as in a selection."""
    if rng.random() < 0.4:
        height, width = (rng.integers(min(3 * CELL, extent), extent + 1) for extent in grey.shape)
        top, left = rng.integers(grey.shape[0] - height + 1), rng.integers(grey.shape[1] - width + 1)
        grey = grey[top:top + height, left:left + width]
    grey = turned(rng, grey)
    tops, lefts = (rng.integers(extent - CELL + 1, size=WINDOWS) for extent in grey.shape)
    return np.concatenate([grey[top:top + CELL, left:left + CELL] for top, left in zip(tops, lefts)])


def some_windows(rng: Generator, shares: np.ndarray) -> np.ndarray:
    """A mask that covers each window with its probability, and now and then only a side of it."""
    cover = np.repeat(rng.random(WINDOWS) < shares, CELL * CELL).reshape(WINDOWS, CELL, CELL).astype(np.float32)
    for index in np.flatnonzero(rng.random(WINDOWS) < 0.25):
        cover[index] *= np.clip((np.arange(CELL) - rng.uniform(20, 44)) / 8, 0, 1)
    return cover.reshape(SHAPE)


def through_lens(rng: Generator, light: np.ndarray, kernel: np.ndarray, extent: Extent) -> tuple[np.ndarray, np.ndarray]:
    """The picture, and each window's spread. A background may be softer than the rest, and a subject sharp."""
    picture, spreads = cv2.filter2D(light, -1, kernel), np.full(WINDOWS, spread_of(kernel))

    def lay_over(layer: np.ndarray, spread: np.ndarray | float, shares: np.ndarray) -> None:
        cover = some_windows(rng, shares)
        picture[:] += cover * (layer - picture)
        spreads[:] += cover.reshape(WINDOWS, -1).mean(1) * (spread - spreads)

    if extent != Extent.NOWHERE and rng.random() < (0.6 if extent == Extent.IN_PARTS else 0.3):
        further = spreads[0] * log_uniform(rng, 0.5, 2.5)
        lay_over(blur(picture, further), np.hypot(spreads, further), np.full(WINDOWS, rng.uniform(0.1, 0.6)))
    is_portrait = extent == Extent.NOWHERE and rng.random() < 0.15  # Its background is beyond any mild blur.
    if is_portrait:
        spreads[:] = rng.uniform(5, 8)
        picture = blur(picture, spreads[0])
    if is_portrait or extent == Extent.IN_PARTS:
        detail = abs(np.diff(light.reshape(WINDOWS, CELL, CELL))).mean((1, 2)) ** rng.uniform(0.3, 1) + 1e-6
        lay_over(light, 0, log_uniform(rng, 0.1, 0.6) * detail / detail.mean() + (detail == detail.max()))
    return picture, spreads


def white_noise(rng: Generator) -> np.ndarray:
    return rng.standard_normal(SHAPE, np.float32)


def paper_texture(rng: Generator) -> np.ndarray:
    """Grain or fibres, a scanner's stripes, or an embossed or printed grid, with a deviation of 1."""
    texture = blur(white_noise(rng), rng.uniform(0.3, 1.1))
    texture *= np.exp(rng.uniform(0, 0.6) * cv2.resize(rng.standard_normal((4 * WINDOWS, 4), np.float32), SHAPE[::-1]))
    texture /= texture.std()
    if rng.random() < 0.45:
        texture *= rng.uniform(0.1, 0.8)
        y, x = np.ogrid[:SHAPE[0], :SHAPE[1]]
        angle, turn = rng.integers(2) * np.pi / 2 if rng.random() < 0.7 else rng.uniform(0, np.pi), rng.choice([0, 0, 2, 3])
        frequency = rng.uniform(0.16, 0.42)
        for wave in range(turn or rng.integers(1, 4)):
            way = angle + (wave * np.pi / turn if turn else 0)
            phase = 2 * np.pi * frequency * (1 if turn else rng.uniform(0.8, 1.2)) * (x * np.cos(way) + y * np.sin(way))
            texture += np.cos(phase.astype(np.float32))
    return texture / texture.std()


def with_marks(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """Cracks, specks and a caption are sharp, however soft the photo under them is."""
    marks = np.zeros(SHAPE, np.uint8)
    for _ in range(int(log_uniform(rng, 1, 14))):
        steps = rng.normal(0, 3, (rng.integers(3, 14), 2)) + rng.normal(0, 4, 2)
        path = rng.uniform(0, SHAPE[::-1]) + steps.cumsum(0)
        cv2.polylines(marks, [path.astype(np.int32)], False, int(rng.integers(50, 256)), int(rng.choice([1, 1, 2])), cv2.LINE_AA)
    for x, y in rng.integers(0, SHAPE[::-1], (int(log_uniform(rng, 1, 150)), 2)).tolist():
        cv2.circle(marks, (x, y), int(rng.choice([0, 1, 1, 2])), int(rng.integers(40, 256)), -1, cv2.LINE_AA)
    if rng.random() < 0.2:
        add_text(rng, marks[:CELL])
    return picture + blur(to_floats(marks), rng.uniform(0.2, 0.8)) * (float(rng.choice([0.1, 0.9, 1])) - picture)


def compressed(rng: Generator, picture: np.ndarray, quality: int) -> np.ndarray:
    shift = rng.integers(8, size=2)
    file = cv2.imencode(".jpg", np.roll(to_bytes(picture), shift, (0, 1)), [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
    return to_floats(np.roll(cv2.imdecode(file, cv2.IMREAD_GRAYSCALE), -shift, (0, 1)))


def with_wear(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """An old print's mottling, its net of fine cracks, and the bare paper where a corner is torn off."""
    def field(cell: float) -> np.ndarray:
        coarse = rng.standard_normal([max(2, int(extent / cell)) for extent in SHAPE], np.float32)
        return cv2.resize(coarse, SHAPE[::-1], interpolation=cv2.INTER_CUBIC)

    picture = picture + log_uniform(rng, 0.3, 3) / 255 * field(rng.uniform(2, 5))
    if rng.random() < 0.5:
        cracks = np.maximum(1 - abs(field(rng.uniform(3, 10))) * rng.uniform(3, 8), 0) * np.clip(field(20), 0, 1)
        picture += rng.uniform(-0.15, 0.25) * cracks
    if rng.random() < 0.3:
        torn = np.clip(8 * (field(60) + 0.15 * field(4) - rng.uniform(1.2, 2)), 0, 1)
        picture += torn * (rng.uniform(0.7, 1) + rng.uniform(0.01, 0.08) * field(1.5) - picture)
    return picture


def saved(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """The windows of the file."""
    is_jpeg = rng.random() < 0.75
    picture = compressed(rng, picture, int(101 - log_uniform(rng, 3, 50))) if is_jpeg else to_floats(to_bytes(picture))
    return np.ascontiguousarray(picture.reshape(WINDOWS, CELL, CELL)[:, MARGIN:-MARGIN, MARGIN:-MARGIN])


def camera_scene(rng: Generator, greys: list[np.ndarray], is_print: bool = False) -> Scene:
    def happens(to_any: float, to_print: float) -> bool:
        return rng.random() < (to_print if is_print else to_any)

    extent = Extent(rng.choice(3, p=[0.1, 0.03, 0.87] if is_print else [0.22, 0.2, 0.58]))
    gamma = 2.2 if rng.random() < 0.8 else 1
    light = cv2.LUT(cells_of(rng, greys[rng.integers(len(greys))]), (SHOWN + 0.02) ** gamma)
    if rng.random() < 0.15:  # Highlights are brighter than the white that they are cut off at.
        light *= rng.uniform(1, 2)
    kernel = POINT if extent == Extent.NOWHERE else glow(rng) if is_print and rng.random() < 0.55 else mild_blur(rng)
    light, spreads = through_lens(rng, blur(light, rng.uniform(0, 0.55)), kernel, extent)
    picture = np.minimum(cv2.pow(np.maximum(light, 0), 1 / gamma) - 0.02, 1)
    response, noise = response_of(kernel), log_uniform(rng, 0.3, 6)
    if happens(0.35, 0.7):  # Faded or dark.
        kept = rng.uniform(0.35, 1)
        picture = kept * picture + rng.uniform(0, 1 - kept)
    picture += noise / 255 * blur(white_noise(rng), rng.choice([0, rng.uniform(0.3, 0.7)]))
    if happens(0.3, 0.6):
        level = log_uniform(rng, 1, 7)
        picture += level / 255 * paper_texture(rng)
        noise = np.hypot(noise, level)
    if is_print:
        picture = with_wear(rng, picture)
    if happens(0.3, 0.7):
        picture = with_marks(rng, picture)
    if rng.random() < 0.2:  # Denoised by the camera, or by us.
        picture = cv2.bilateralFilter(picture, 5, rng.uniform(1.5, 3) * noise / 255, 2)
    if happens(0.25, 0.5):
        amount, sigma = rng.uniform(0.2, 1), rng.uniform(0.6, 1.3) * (0.7 if is_print else 1)
        picture += amount * (picture - blur(picture, sigma))
        response = response * (1 + amount * (1 - response_of(bell(sigma, sigma, 0))))
    return Scene(saved(rng, picture), extent, response, noise, spreads)


def print_scene(rng: Generator, greys: list[np.ndarray]) -> Scene:
    """Most old prints are soft, under wear that the scanner sees sharply."""
    return camera_scene(rng, greys, is_print=True)


def plain_scene(rng: Generator, greys: list[np.ndarray]) -> Scene:
    """A sky or a blank page has nothing to sharpen."""
    slope, noise = rng.choice([0, log_uniform(rng, 1e-5, 1e-3)]), rng.choice([0, log_uniform(rng, 0.3, 6)])
    picture = rng.random() + slope * (np.indices(SHAPE)[rng.integers(2)] % CELL) + noise / 255 * white_noise(rng)
    return Scene(saved(rng, picture), Extent.NOWHERE, response_of(POINT), noise, np.zeros(WINDOWS))
