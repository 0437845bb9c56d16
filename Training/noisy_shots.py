"""Noisy shots with their clean twins, as phones, cameras and scanners make them."""
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from blur_kernels import smooth_field
from camera import Camera, saved_as_jpeg, with_sensor_noise
from drawings import drawing
from photos import Photos, blur, log_uniform, to_bytes, to_floats

LUMA = np.array([0.299, 0.587, 0.114], np.float32)
OTHER_SHOTS = 5


@dataclass
class Shot:
    noisy: np.ndarray
    clean: np.ndarray
    level: float | None = None  # The noise that a user states, in grey levels.


def woven(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """Cloth, mesh or ribbing: one or two sets of threads, which waver."""
    side, pitch, turn = len(photo), log_uniform(rng, 4, 18), rng.uniform(0, np.pi)
    y, x = np.mgrid[:side, :side] + rng.uniform(0.5, 4) * np.stack([smooth_field(rng, side, 5) for _ in range(2)])
    threads = [np.cos(2 * np.pi / pitch / stretch * (x * np.cos(angle) + y * np.sin(angle)))
               for angle, stretch in ((turn, 1), (turn + rng.normal(np.pi / 2, 0.2), log_uniform(rng, 0.7, 2)))]
    weave = threads[0] + rng.random() * threads[1] + rng.random() * threads[0] * threads[1]
    return blur(photo, 4) * (1 + log_uniform(rng, 0.04, 0.25) * weave[..., None].astype(np.float32))


def scene(rng: Generator, photos: Photos, side: int, zoom: float) -> np.ndarray:
    photo, kind = photos.crop(rng, side, zoom), rng.random()
    if kind < 0.17:  # Print, packaging and plain things indoors.
        photo = blur(0.1 * photo + rng.uniform(0.4, 0.9) * drawing(rng, photo), rng.uniform(0.6, 1.6))
    elif kind < 0.24:
        photo = woven(rng, photo)
    elif kind < 0.45 and zoom > 1.4:  # In dim light the lens is wide open, and much is out of focus.
        depth = np.clip(0.6 + smooth_field(rng, side, 3), 0, 1)[..., None]
        photo = photo + depth * (blur(photo, log_uniform(rng, 1.5, 5)) - photo)
    if rng.random() < 0.4:
        saturation = rng.uniform(0.8, 1.8)
        photo = cv2.transform(photo, (saturation * np.eye(3) + (1 - saturation) / 3)[rng.permutation(3)])
    if rng.random() < 0.07:  # Stars and catchlights.
        points, count = np.zeros_like(photo), int(log_uniform(rng, 5, 200))
        heights = 0.3 * rng.random((count, 1)) ** -0.8 * rng.uniform(0.75, 1.25, (count, 3))
        points[tuple(rng.integers(0, side, (2, count)))] = heights
        photo = photo * rng.uniform(0.2, 0.9) + blur(points, rng.uniform(0.55, 1.2))
    return np.clip(photo, 0, 1)


def through_camera(rng: Generator, photo: np.ndarray, shot_noise: float, count: int) -> list[np.ndarray]:
    """A shot without noise, and then some with it."""
    camera = Camera.drawn(rng)
    exposure = log_uniform(rng, 0.08, 1) if rng.random() < 0.3 else rng.uniform(0.7, 1.5)
    mosaic = camera.mosaic(blur(camera.light(photo), rng.uniform(0.3, 0.8))) * exposure
    noise = with_sensor_noise(rng, np.stack([mosaic] * count), shot_noise)
    return [camera.developed(own) for own in (mosaic, *noise)]


def with_uneven_noise(rng: Generator, clean: np.ndarray, shots: list[np.ndarray]) -> list[np.ndarray]:
    """A camera's picture style makes noise stronger in some colours than others, and leaves blotches of colour."""
    colour = blur(clean, 1.5)
    colour = (colour - colour.mean((0, 1))) @ rng.normal(0, 1, 3)
    gain = np.exp(np.clip(rng.uniform(0.1, 0.4) * colour / (colour.std() + 0.02), -0.5, 0.7)).astype(np.float32)[..., None]
    blotches, width = rng.uniform((0, 1.5), (1, 4))
    noises = np.subtract(shots, clean)
    return [clean + gain * (noise + blotches * blur(noise - (noise @ LUMA)[..., None], width)) for noise in noises]


def processed(rng: Generator, photo: np.ndarray) -> Shot:
    """A camera smooths the colour, smooths what is flat and sharpens the rest. The truth is the mean of its other shots."""
    clean, *shots = through_camera(rng, photo, log_uniform(rng, 1e-4, 4e-3), 1 + OTHER_SHOTS)
    shots = with_uneven_noise(rng, clean, shots)
    limit = log_uniform(rng, 0.25, 1.5) * float(((shots[0] - clean) @ LUMA).std()) + 1e-6
    luma_width, colour_width, edge_width = rng.uniform((0.6, 1, 0.6), (1.6, 4.5, 1.4))
    luma_share, colour_share, amount, coring = rng.uniform((0.1, 0.4, 0, 0), (0.9, 1, 1.6, 1))
    quality = int(rng.choice([0, rng.integers(92, 100), rng.integers(70, 92)], p=[0.2, 0.62, 0.18]))

    def finished(shot: np.ndarray) -> np.ndarray:
        luma = shot @ LUMA
        colour, soft = shot - luma[..., None], blur(luma, luma_width)
        flatness = 1 / (1 + blur(np.square(soft - blur(soft, 2 * luma_width)), 1.5) / limit ** 2)
        luma = luma + luma_share * flatness * (soft - luma)
        luma = luma + amount * (1 - coring * flatness) * (luma - blur(luma, edge_width))
        colour = blur(colour, 0.7)
        colour = colour + colour_share * (0.7 + 0.3 * flatness[..., None]) * (blur(colour, colour_width) - colour)
        shot = np.clip(luma[..., None] + colour, 0, 1).astype(np.float32)
        return saved_as_jpeg(shot, quality) if quality else shot

    # No tripod is quite still.
    return Shot(finished(shots[0]), blur(np.mean([finished(shot) for shot in shots[1:]], 0), rng.uniform(0, 0.5)))


def with_white_noise(rng: Generator, photo: np.ndarray) -> Shot:
    level = log_uniform(rng, 2, 25) if rng.random() < 0.5 else rng.uniform(12, 50)
    return Shot(photo + level / 255 * rng.standard_normal(photo.shape, np.float32), photo, level if rng.random() < 0.35 else None)


def with_film_grain(rng: Generator, photo: np.ndarray) -> Shot:
    grain = rng.standard_normal(photo.shape, np.float32)
    grain = blur(grain.mean(2, keepdims=True) + rng.uniform(0, 0.7) * grain, rng.uniform(0.3, 1.1))
    return Shot(photo + log_uniform(rng, 0.01, 0.08) / grain.std() * grain, photo)


def shot_of(rng: Generator, photos: Photos, side: int) -> Shot:
    """At full size a lens is softer than the reduced photos are, so a camera's scene is mostly enlarged."""
    resizing = rng.choice([1, rng.uniform(0.5, 1), log_uniform(rng, 1.2, 4)], p=[0.88, 0.06, 0.06])
    kind = rng.choice(["phone", "processed", "white", "film", "clean"], p=[0.27, 0.47, 0.15, 0.04, 0.07])
    zoom = log_uniform(rng, 0.7, 1.2) if kind in ("white", "clean") else log_uniform(rng, 1.4 if kind == "processed" else 1, 3.5)
    photo = scene(rng, photos, 2 * round(side / resizing / 2), zoom)
    if kind == "phone":
        twin, taken = through_camera(rng, photo, log_uniform(rng, 2e-4, 1.5e-2), 1)
        shot = Shot(taken, twin)
    elif kind == "processed":
        luma = (photo @ LUMA)[..., None]
        photo = luma + blur(photo - luma, 0.7 * zoom)  # The photos' own colour noise is no detail to keep.
        photo = blur(photo, rng.uniform(0.3, 1.4))
        shot = processed(rng, photo)
    else:
        shot = Shot(photo, photo) if kind == "clean" else (with_white_noise if kind == "white" else with_film_grain)(rng, photo)
    noisy, clean = (cv2.resize(np.clip(part, 0, 1).astype(np.float32), (side, side), interpolation=cv2.INTER_CUBIC)
                    for part in (shot.noisy, shot.clean))
    if rng.random() < 0.06:
        noisy, clean = noisy[..., 1:2], clean[..., 1:2]
    return Shot(to_floats(to_bytes(noisy)), np.clip(clean, 0, 1), shot.level if resizing == 1 else None)
