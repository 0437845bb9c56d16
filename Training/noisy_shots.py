"""Noisy shots with their clean twins, as phones, cameras and scanners make them."""
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from camera import Camera, saved_as_jpeg, sharpened, with_sensor_noise
from drawings import chart, drawing, line_art
from photos import Photos, blur, log_uniform, to_bytes, to_floats

LUMA = np.array([0.299, 0.587, 0.114], np.float32)


@dataclass
class Shot:
    noisy: np.ndarray
    clean: np.ndarray
    level: float | None = None  # The noise that a user states, in grey levels.


def scene(rng: Generator, photos: Photos, side: int, zoom: float) -> np.ndarray:
    photo = photos.crop(rng, side, zoom)
    if rng.random() < 0.12:  # Print and packaging.
        photo = blur(0.1 * photo + rng.uniform(0.5, 0.9) * drawing(rng, photo), rng.uniform(0.6, 1.3))
    elif rng.random() < 0.04:
        photo = blur(chart(rng, side), rng.uniform(0.4, 1.2))
    if rng.random() < 0.4:
        saturation = rng.uniform(0.8, 1.8)
        photo = cv2.transform(photo, (saturation * np.eye(3) + (1 - saturation) / 3)[rng.permutation(3)])
    if rng.random() < 0.07:  # Stars and catchlights.
        points, count = np.zeros_like(photo), int(log_uniform(rng, 5, 200))
        heights = 0.3 * rng.random((count, 1)) ** -0.8 * rng.uniform(0.75, 1.25, (count, 3))
        points[tuple(rng.integers(0, side, (2, count)))] = heights
        photo = photo * rng.uniform(0.2, 0.9) + blur(points, rng.uniform(0.55, 1.2))
    return np.clip(photo, 0, 1)


def smoothed_in_camera(rng: Generator, shot: Shot) -> Shot:
    """Smooths the colour everywhere, and the brightness where it is flat. The mean of many such shots is smoothed alike."""
    sigma, (luma_width, colour_width) = float(((shot.noisy - shot.clean) @ LUMA).std()), rng.uniform((0.6, 0.8), (1.6, 4))
    soft = blur(shot.noisy @ LUMA, luma_width)
    activity = blur(np.square(soft - blur(soft, 2 * luma_width)), 1.5)
    flatness = 1 / (1 + activity / (log_uniform(rng, 0.3, 2) * sigma + 1e-6) ** 2)
    luma_share, colour_share = rng.uniform(0.2, 0.95) * flatness, rng.uniform(0.5, 1) * (0.5 + flatness[..., None] / 2)

    def smoothed(photo: np.ndarray) -> np.ndarray:
        luma = photo @ LUMA
        colour = photo - luma[..., None]
        luma = luma + luma_share * (blur(luma, luma_width) - luma)
        return luma[..., None] + colour + colour_share * (blur(colour, colour_width) - colour)
    return Shot(smoothed(shot.noisy), smoothed(shot.clean))


def through_camera(rng: Generator, photo: np.ndarray, shot_noise: float) -> Shot:
    camera = Camera.drawn(rng)
    exposure = log_uniform(rng, 0.08, 1) if rng.random() < 0.3 else rng.uniform(0.7, 1.5)
    mosaic = camera.mosaic(blur(camera.light(photo), rng.uniform(0.3, 0.8))) * exposure
    return Shot(camera.developed(with_sensor_noise(rng, mosaic, shot_noise)), camera.developed(mosaic))


def with_uneven_noise(rng: Generator, shot: Shot) -> Shot:
    """A camera's picture style makes noise stronger in some colours than others, and leaves blotches of colour."""
    noise, colour = shot.noisy - shot.clean, blur(shot.clean, 1.5)
    colour = (colour - colour.mean((0, 1))) @ rng.normal(0, 1, 3)
    gain = np.exp(np.clip(rng.uniform(0.1, 0.45) * colour / (colour.std() + 0.02), -0.5, 0.8)).astype(np.float32)
    edges = blur(np.abs((shot.clean - blur(shot.clean, 2)) @ LUMA), 1.5)  # Its noise reduction also spares what is near detail.
    gain = gain * (1 + rng.uniform(0, 0.8) * edges / (edges + 0.01))
    tint = blur(noise - (noise @ LUMA)[..., None], rng.uniform(1, 3))
    return Shot(shot.clean + gain[..., None] * (noise + rng.uniform(0, 1.5) * tint), shot.clean)


def processed(rng: Generator, shot: Shot) -> Shot:
    shot = with_uneven_noise(rng, shot)
    shot = smoothed_in_camera(rng, shot) if rng.random() < 0.85 else shot
    amount, width = rng.uniform(0, 1.3), rng.uniform(0.6, 1.3)
    noisy, clean = (sharpened(photo, amount, width) for photo in (shot.noisy, shot.clean))
    if rng.random() < 0.2:
        return Shot(noisy, clean)

    # What JPEG's halved chroma loses, it loses from every shot.
    return Shot(saved_as_jpeg(noisy, int(rng.choice([rng.integers(92, 100), rng.integers(70, 92)], p=[0.8, 0.2]))),
                saved_as_jpeg(clean, 100))


def with_white_noise(rng: Generator, photo: np.ndarray) -> Shot:
    level = log_uniform(rng, 2, 25) if rng.random() < 0.5 else rng.uniform(12, 50)
    return Shot(photo + level / 255 * rng.standard_normal(photo.shape, np.float32), photo, level if rng.random() < 0.35 else None)


def with_film_grain(rng: Generator, photo: np.ndarray) -> Shot:
    grain = rng.standard_normal(photo.shape, np.float32)
    grain = blur(grain.mean(2, keepdims=True) + rng.uniform(0, 0.7) * grain, log_uniform(rng, 0.3, 1.8))
    tone = (photo @ LUMA)[..., None]
    middling = np.exp(-((tone - rng.uniform(0.25, 0.55)) * rng.uniform(0, 4.5)) ** 2)  # Clear and dense film have little.
    return Shot(photo + log_uniform(rng, 0.01, 0.08) / grain.std() * middling * grain, photo)


def with_print_texture(rng: Generator, photo: np.ndarray) -> Shot:
    """A scan's halftone dots, or the fibres and the embossing of its paper."""
    y, x = np.indices(photo.shape[:2]) * 2 * np.pi / rng.uniform(2.4, 6)

    def screen(angle: float) -> np.ndarray:
        return np.cos(x * np.cos(angle) + y * np.sin(angle)) + np.cos(y * np.cos(angle) - x * np.sin(angle))

    angle, depth = rng.uniform(0, 7), log_uniform(rng, 0.01, 0.08)
    fibres = blur(rng.standard_normal(photo.shape[:2]), rng.uniform(0.3, 1))[..., None]
    if rng.random() < 0.5:
        dots = np.dstack([screen(angle + ink * np.pi / 6) for ink in rng.choice(2) * np.arange(3)])
        texture = 4 * photo * (1 - photo) * dots + rng.uniform(0.1, 0.5) * fibres / fibres.std()
    else:
        texture = rng.uniform(0, 0.5) * screen(angle)[..., None] + 0.6 * fibres / fibres.std()
    return Shot(photo + depth * texture, photo)


def shot_of(rng: Generator, photos: Photos, side: int) -> Shot:
    """At full size a lens is softer than the reduced photos are, so a camera's scene is mostly enlarged."""
    resizing = rng.choice([1, rng.uniform(0.5, 1), log_uniform(rng, 1.2, 4)], p=[0.88, 0.06, 0.06])
    kind = rng.choice(["phone", "processed", "white", "film", "print", "clean"], p=[0.26, 0.42, 0.17, 0.06, 0.03, 0.06])
    zoom = log_uniform(rng, *{"white": (0.6, 1.3), "clean": (0.6, 1.3), "processed": (1.7, 4.5)}.get(kind, (1, 4)))
    length, is_crisp = 2 * round(side / resizing / 2), kind in ("white", "clean") and rng.random() < 0.5
    photo = photos.crisp_crop(rng, length) if is_crisp else scene(rng, photos, length, zoom)
    if kind == "phone":
        shot = through_camera(rng, photo, log_uniform(rng, 2e-4, 1.5e-2))
    elif kind == "processed":
        luma = (photo @ LUMA)[..., None]
        photo = luma + blur(photo - luma, 0.7 * zoom)  # The photos' own colour noise is no detail to keep.
        shot = processed(rng, through_camera(rng, photo, log_uniform(rng, 7e-5, 3.5e-3)))
    elif kind == "clean":
        photo = [photo, drawing(rng, photo), line_art(rng, len(photo))][rng.choice(3, p=[0.6, 0.3, 0.1])]
        shot = Shot(photo, photo)
    else:
        shot = {"white": with_white_noise, "film": with_film_grain, "print": with_print_texture}[kind](rng, photo)
    noisy, clean = (cv2.resize(np.clip(part, 0, 1).astype(np.float32), (side, side), interpolation=cv2.INTER_CUBIC)
                    for part in (shot.noisy, shot.clean))
    if rng.random() < 0.06:
        noisy, clean = noisy[..., 1:2], clean[..., 1:2]
    return Shot(to_floats(to_bytes(noisy)), np.clip(clean, 0, 1), shot.level if resizing == 1 else None)
