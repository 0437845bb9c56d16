"""Pictures as they should be, as grids of samples: those that albums hold, and those that only look as if they had faded."""
import cv2
import numpy as np
from numpy.random import Generator

from colour.inputs import SIDE
from photos import Photos, log_uniform, to_floats

LUMA = np.array([0.3, 0.59, 0.11], np.float32)
DOWN = np.linspace(0, 1, SIDE, dtype=np.float32)[:, None, None]


def tint(rng: Generator, warmth: float, green: float) -> np.ndarray:
    """A colour without brightness, with these spreads along the two axes of white balance."""
    return rng.normal(0, warmth) * np.array([1, 0, -1]) + rng.normal(0, green) * np.array([-0.5, 1, -0.5])


def grey(picture: np.ndarray) -> np.ndarray:
    return (picture @ LUMA)[..., None]


def field(rng: Generator, cells: int, channels: int = 1) -> np.ndarray:
    """Smooth random values, with a spread of about 1."""
    coarse = rng.standard_normal((cells, cells, channels), np.float32)
    return cv2.resize(coarse, (SIDE, SIDE), interpolation=cv2.INTER_CUBIC).reshape(SIDE, SIDE, channels)


def ends(picture: np.ndarray) -> tuple[float, float]:
    """The darkest and the brightest values, bar a few."""
    values = np.sort(picture[::2, ::2], axis=None)
    return float(values[len(values) // 200]), float(values[-len(values) // 200])


class Scenes:
    def __init__(self, photos: Photos) -> None:
        """Each photo is reduced, since each of Core's samples is the mean of a few pixels."""
        self.photos = [cv2.resize(photo, (384, 384), interpolation=cv2.INTER_AREA) for photo in photos.photos]

        # Albums hold few pictures that are all one colour or have little contrast.
        casts = np.array([np.ptp(np.percentile(photo[::4, ::4], 97, (0, 1))) for photo in self.photos])
        ranges = np.array([np.ptp(ends(photo)) for photo in self.photos])
        self.usual = np.exp(-casts / 100) * ranges
        self.usual /= self.usual.sum()

    def view(self, rng: Generator, is_usual: bool) -> np.ndarray:
        photo = self.photos[rng.choice(len(self.photos), p=self.usual if is_usual else None)]
        spans = rng.uniform(0.5 if is_usual else 0.3, 1, 2) * (len(photo) - 1)
        rows, columns = ((rng.uniform(0, len(photo) - 1 - span) + DOWN.ravel() * span).astype(int) for span in spans)
        return np.rot90(to_floats(photo.take(rows, 0).take(columns, 1)), rng.integers(4))

    def varied(self, rng: Generator, is_usual: bool) -> np.ndarray:
        """There are few photos, so they are joined and recoloured, lest the network know each by its colours."""
        picture = self.view(rng, is_usual)
        if rng.random() < 0.6:
            picture = np.where(field(rng, 3) > rng.uniform(-0.3, 0.8), self.view(rng, is_usual), picture)
        turn = cv2.Rodrigues(np.full(3, rng.normal(0, 0.12 if rng.random() < 0.85 else 1)))[0].astype(np.float32)
        brightness = grey(picture)
        picture = brightness + (picture - brightness) @ turn * log_uniform(rng, 0.7, 1.3)
        return np.clip(picture * (1 + tint(rng, 0.025, 0.01)).astype(np.float32), 0, 1) ** log_uniform(rng, 0.8, 1.2)

    def printed(self, rng: Generator, stretch: float) -> np.ndarray:
        """A new print. A laboratory has set its brightness, and gone a share of the way to filling the paper's range."""
        picture = self.varied(rng, is_usual=True)
        low, high = ends(picture)
        black = stretch * min(low, 0.2)
        picture = np.clip((picture - black) * min(1.6, 1 / max(high - black, 0.01)) ** stretch, 1e-4, 1)
        return picture ** float(np.clip(np.log(0.44) / np.log(picture.mean()), 0.4, 2) ** rng.uniform(0.2, 0.8))

    def colour_print(self, rng: Generator) -> np.ndarray:
        """Film has no pure black, is richer in colour than the scene, and is mostly printed a little warm."""
        picture = self.printed(rng, rng.uniform(0, 0.8))
        black = rng.uniform(-0.02, 0.06) + tint(rng, 0.012, 0.005)
        white = rng.uniform(0.78, 1.18) + tint(rng, 0.025, 0.008) - rng.uniform(0, 0.12) * np.array([0, 0.1, 1])
        picture = (black + (white - black) * picture).astype(np.float32)
        return np.clip(picture + rng.uniform(0, 0.35) * (picture - grey(picture)), 0, 1)

    def sound(self, rng: Generator) -> np.ndarray:
        """A picture that must stay as it is."""
        if rng.random() < 0.12:
            return self.colour_print(rng)
        kind = [plain, warm_light, dusk, night, fog, flat_colours][rng.choice(6, p=[0.51, 0.14, 0.1, 0.12, 0.1, 0.03])]
        return np.clip(kind(rng, self.varied(rng, is_usual=False)), 0, 1)


def plain(rng: Generator, picture: np.ndarray) -> np.ndarray:
    return picture * rng.uniform(0.85, 1.15)


def warm_light(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """Lamps, a low sun or the blue hour. Unlike fading, coloured light leaves black as it is."""
    warmth = rng.uniform(0.1, 0.9) if rng.random() < 0.75 else -rng.uniform(0.1, 0.6)
    light = np.exp(warmth * np.array([0, -rng.uniform(0.3, 0.55), -1]))
    return picture ** rng.uniform(1, 1.4) * light / light.max() * rng.uniform(0.75, 1.2)


def dusk(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """A glowing sky over dim land, with some of the glow in the air between."""
    glow = np.array([1, rng.uniform(0.4, 0.85), rng.uniform(0.05, 0.55)]) * rng.uniform(0.75, 1.1)
    zenith = glow * rng.uniform(0.4, 0.9) if rng.random() < 0.4 else np.array([0.35, 0.35, 0.5]) * rng.uniform(0.6, 1.6, 3)
    horizon = rng.uniform(0.35, 0.85)
    sky = (zenith + (glow - zenith) * np.minimum(DOWN / horizon, 1)) * (1 + rng.uniform(0, 0.1) * field(rng, 9))
    land = (picture * rng.uniform(0.1, 0.7) + rng.uniform(0, 0.12)) * (glow + zenith) / 1.5
    return np.where(DOWN + 0.05 * field(rng, 12) < horizon, sky, land)


def night(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """Mostly dark, with a few lamps and a little glow in the sky. Or simply too dark."""
    dark = picture ** rng.uniform(1.2, 3) * log_uniform(rng, 0.1, 1) * (1 + tint(rng, 0.2, 0.05))
    lamps = rng.random((SIDE, SIDE, 1)) < log_uniform(rng, 1e-4, 0.02)
    return dark + rng.uniform(0, 0.09) * (1 + tint(rng, 0.3, 0.1)) + lamps * rng.uniform(0.4, 1) * (1 + tint(rng, 0.2, 0.05))


def fog(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """Unlike fading, fog thickens with the distance, until nothing shows through it."""
    air = rng.uniform(0.55, 0.92) * (1 + tint(rng, 0.035, 0.008))
    distance = np.exp(rng.uniform(2.5, 4.5) * (0.5 - DOWN) + 0.5 * field(rng, 4))
    return air + (picture * rng.uniform(0.5, 1) - air) * np.exp(-distance * rng.uniform(0.6, 2.5))


def flat_colours(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """A chart or a screenshot."""
    count = rng.integers(1, 7)
    palette = rng.random((count, 1)) + rng.uniform(0, 0.4) * rng.standard_normal((count, 3))
    return palette[np.minimum(picture[..., 1] * count, count - 1).astype(int)]
