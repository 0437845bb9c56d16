"""Simulates the scanning of a dusty or cracked photo. Pictures are square and RGB, from 0 to 1."""
import cv2
import numpy as np
from numpy.random import Generator

from camera import saved_as_jpeg
from dust.cracks import breakage, clouds, way
from dust.marks import scatter
from photos import blur, log_uniform, to_bytes, to_floats

YELLOWING = np.array([0, 0.4, 1], np.float32)  # What age takes from red, green and blue.


def grey(photo: np.ndarray) -> np.ndarray:
    return cv2.transform(photo, np.full((1, 3), 1 / 3))


def grain(rng: Generator, shape: tuple[int, ...], zoom: float) -> np.ndarray:
    colour = rng.choice([0, rng.uniform(0.1, 1)])
    noise = cv2.transform(rng.standard_normal((*shape[:2], 3), np.float32), colour * np.eye(3) + (1 - colour) / 3)
    noise = blur(noise, rng.uniform(0.1, 0.55 + 0.3 * zoom))
    return noise / noise.std()


def developed(rng: Generator, photo: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The photo on another film, and the colour of its white."""
    white = 1 - rng.uniform(0, log_uniform(rng, 0.01, 0.3), 3).astype(np.float32)
    saturation = 0 if rng.random() < 0.15 else rng.uniform(0.6, 1.3)
    photo = cv2.transform(photo, saturation * np.eye(3) + (1 - saturation) / 3)
    black = rng.uniform(-0.04, 0.08)
    return np.clip((black + rng.uniform(0.8, 1.3) * np.maximum(photo, 0) ** log_uniform(rng, 0.7, 1.4)) * white, 0, 1), white


def printed(rng: Generator, photo: np.ndarray, zoom: float) -> tuple[np.ndarray, np.ndarray]:
    """The photo as an old print, grey, toned or faded, perhaps stained or embossed, and the colour of its paper."""
    side, saturation = len(photo), rng.choice([0, 0, rng.uniform(0.2, 1)])
    paper = (rng.uniform(0.65, 1) * (1 - rng.choice([0, 0.15, 0.4]) * rng.random() * YELLOWING)).astype(np.float32)
    tone = 1 + rng.choice([0, 0.2, 0.7]) * rng.random() * YELLOWING + rng.normal(0, 0.02, 3).astype(np.float32)
    photo = cv2.transform(photo, saturation * np.eye(3) + (1 - saturation) * rng.dirichlet([3, 4, 2]))
    photo = np.clip(photo * rng.uniform(0.75, 1.3), 0, 1) ** (tone * log_uniform(rng, 0.6, 1.4))
    black = rng.choice([0.1, 0.4]) * rng.random()
    photo = (black + (1 - black) * photo) * paper
    if rng.random() < 0.3:
        stains = np.maximum(clouds(rng, side, zoom * log_uniform(rng, 14, 60)) - rng.uniform(0, 1), 0)
        photo = photo * (1 - rng.uniform(0, 0.12) * stains[..., None] * (0.5 + YELLOWING))
    if rng.random() < 0.1:
        y, x = np.mgrid[:side, :side].astype(np.float32) * 2 * np.pi / (zoom * rng.uniform(2.5, 7))
        waves = [way(heading) for heading in rng.uniform(0, 7) + np.pi * np.arange(0, 1, 1 / rng.integers(2, 4))]
        photo = photo + log_uniform(rng, 0.004, 0.03) * sum(np.cos(across * x + down * y) for across, down in waves)[..., None]
    return photo.astype(np.float32), paper


class Scan:
    """A photo that has been enlarged by `zoom`, with and without the damage that its methods add."""

    def __init__(self, rng: Generator, photo: np.ndarray, zoom: float, is_print: bool) -> None:
        self.rng, self.zoom, self.side = rng, max(1, zoom), len(photo)
        photo = blur(photo, rng.uniform(0.15, 0.65) * zoom if zoom > 1 else rng.uniform(0.1, rng.choice([0.7, 0.7, 1.4])))
        photo, self.white = printed(rng, photo, self.zoom) if is_print else developed(rng, photo)
        self.noise = log_uniform(rng, 0.0015, 0.025) if zoom <= 1 else rng.uniform(0.04, 0.2) ** 2
        self.clean = self.damaged = photo + self.noise * grain(rng, photo.shape, zoom)
        self.cover = self.shade = np.zeros(photo.shape[:2], np.float32)  # Of dust on the film, and of dust on the sensor.
        self.sharpening = rng.uniform(0.2, 1.6) if rng.random() < (0.5 if zoom < 1.5 else 0.25) else 0
        self.quality = int(rng.integers(60 if is_print else 70, 99)) if rng.random() < (0.75 if is_print else 0.4) else None
        self.is_linear = False

    def to_raw_negative(self) -> None:
        """Before any damage: a colour negative behind its orange mask, which will be stored in linear light."""
        base = self.rng.uniform(0.5, 0.95) * np.array([1, 0.5, 0.25], np.float32) ** self.rng.uniform(0.3, 1.3)
        film = base * (1 + log_uniform(self.rng, 15, 90) * np.clip(self.clean, 0, 1) ** 2.2) ** -self.rng.uniform(0.45, 0.75)
        self.clean = self.damaged = (film ** (1 / 2.2)).astype(np.float32)
        self.noise, self.sharpening, self.quality, self.is_linear = self.noise / 2, 0, None, True

    def add_dust(self, count: int, is_bright: bool) -> None:
        rng, zoom = self.rng, self.zoom
        if zoom < 1.5 and rng.random() < 0.5:  # A reduced scan: many marks, each finer than a pixel and so faint.
            cover = scatter(rng, self.side, self.side, 2 * count, rng.uniform(0.45, 0.9)) * min(1, rng.uniform(0.25, 1.3))
        else:  # Dust lies on the film, so no lens has blurred it.
            scale = log_uniform(rng, 0.6, 1.4) * zoom ** rng.uniform(0.4, 1)
            cover = blur(scatter(rng, self.side, self.side, count, scale), rng.uniform(0.25, 1) * max(0.5, 0.45 * zoom) ** 0.8)
        tint = rng.normal(0, log_uniform(rng, 0.003, 0.07), 3)
        colour = self.white ** rng.random() * rng.uniform(0.85, 1.08) + tint if is_bright else rng.uniform(0, 0.12) + tint / 2
        if not is_bright and not self.is_linear and rng.random() < 0.15:  # Foxing and fly specks are brown.
            colour = rng.uniform(0.2, 0.5) * (1 - 0.7 * YELLOWING)
        depth = colour.astype(np.float32) - self.damaged
        if is_bright and rng.random() < 0.4:  # On a negative, dust adds density: it shows as much in the lights as in the shadows.
            depth = colour.astype(np.float32) * rng.uniform(0.3, 0.9) * (1 + rng.uniform(-0.3, 1) * (self.damaged - 0.5))
        self.damaged, self.cover = self.damaged + cover[..., None] * depth, np.maximum(self.cover, cover)

    def add_cracks(self, count: int) -> None:
        """They show the paper, or dirt that has settled in them, and their raised edge may cast a shadow."""
        rng = self.rng
        scale = self.zoom ** rng.uniform(0.5, 1) * log_uniform(rng, 0.7, 1.3)
        cover = breakage(rng, self.side, count, scale) * min(1, log_uniform(rng, 0.25, 2.5))
        colour = np.minimum(1, self.white ** rng.random() * rng.uniform(0.85, 1.1) * (1 - rng.uniform(0, 0.15) * YELLOWING))
        if rng.random() < 0.12:
            colour = rng.uniform(0.05, 0.45) * (1 - rng.uniform(0, 0.6) * YELLOWING)
        elif rng.random() < 0.45:
            shift = np.hstack([np.eye(2), scale * rng.uniform(0.8, 2.2) * way(rng.uniform(0, 7))[:, None]])
            shadow = blur(cv2.warpAffine(cover, shift, cover.shape), scale * rng.uniform(0.2, 0.9))
            self.damaged = self.damaged * (1 - rng.uniform(0.1, 0.7) * shadow[..., None])
        self.damaged = self.damaged + cover[..., None] * (colour.astype(np.float32) - self.damaged)

    def add_sensor_dust(self, count: int) -> None:
        """Round shadows, all about as wide and as soft as the aperture makes them."""
        rng, shade = self.rng, np.zeros((self.side, self.side), np.float32)
        radius, depth = log_uniform(rng, 2, 11), log_uniform(rng, 0.04, 0.3)
        for centre in rng.integers(0, self.side, (count, 2)):
            axes = (16 * radius * rng.uniform(0.75, 1.3) * np.array([1, rng.uniform(0.85, 1)])).astype(int).tolist()
            cv2.ellipse(shade, (16 * centre).tolist(), axes, rng.uniform(0, 180), 0, 360, depth * rng.uniform(0.4, 1.2), -1, shift=4)
        self.shade = blur(shade, radius * rng.uniform(0.15, 0.55))
        self.damaged = self.damaged * (1 - self.shade[..., None])

    def marks(self) -> np.ndarray:
        """How far dust or a crack has moved each pixel's brightness, or 0 where that cannot be seen."""
        change = grey(np.clip(self.damaged, 0, 1) - np.clip(self.clean, 0, 1) * (1 - self.shade[..., None]))
        peak = cv2.dilate(np.abs(change), np.ones((5, 5)))
        return change * ((np.abs(change) > np.maximum(0.012 + self.noise / 2, 0.12 * peak)) & (peak > 0.03 + 2 * self.noise))

    def spots(self) -> np.ndarray:
        """How far dust on the sensor has darkened each pixel, or 0 where the picture's own detail hides that."""
        if not self.shade.any():
            return self.shade
        light = grey(self.clean)
        busyness = np.sqrt(blur((blur(light, 2) - blur(light, 6)) ** 2, 7))
        peak = cv2.dilate(self.shade, np.ones((15, 15)))
        return light * self.shade * ((self.shade > 0.2 * peak) & (light * peak > 0.008 + 5 * busyness))

    def stored(self, photo: np.ndarray) -> np.ndarray:
        """The clean or the damaged picture as the scanner's software saves it."""
        if self.is_linear:
            return np.clip(photo, 0, 1) ** 2.2
        photo = photo + self.sharpening * (photo - blur(photo, 0.9)) if self.sharpening else photo
        return saved_as_jpeg(photo, self.quality) if self.quality else to_floats(to_bytes(photo))
