"""Noisy shots with their clean twins, as phones, cameras and scanners make them."""
from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.random import Generator

from camera import Camera, mean_above_black, saved_as_jpeg, sensor_sigmas, sharpened, with_sensor_noise
from drawings import chart, drawing, line_art
from photos import Photos, blur, log_uniform, to_bytes, to_floats

LUMA = np.array([0.299, 0.587, 0.114], np.float32)


@dataclass
class Shot:
    noisy: np.ndarray
    clean: np.ndarray
    level: float | None = None  # The noise that a user states, in grey levels.
    is_from_sensor: bool = False


def scene(rng: Generator, photos: Photos, side: int, zoom: float) -> np.ndarray:
    photo = photos.busy_crop(rng, side, zoom) if rng.random() < 0.5 else photos.crop(rng, side, zoom)
    if rng.random() < 0.2:  # Print and packaging.
        photo = blur(0.1 * photo + rng.uniform(0.5, 0.9) * drawing(rng, photo), rng.uniform(0.3, 1.2))
    elif rng.random() < 0.04:
        photo = blur(chart(rng, side), rng.uniform(0.4, 1.2))
    if rng.random() < 0.4:
        saturation = rng.uniform(0.6, 1.6)
        photo = cv2.transform(photo, (saturation * np.eye(3) + (1 - saturation) / 3)[rng.permutation(3)])
    if rng.random() < 0.05:  # Stars and catchlights.
        points, count = np.zeros_like(photo), int(log_uniform(rng, 5, 200))
        heights = 0.3 * rng.random((count, 1)) ** -0.8 * rng.uniform(0.75, 1.25, (count, 3))
        points[tuple(rng.integers(0, side, (2, count)))] = heights
        photo = photo * rng.uniform(0.2, 0.9) + blur(points, rng.uniform(0.55, 1.2))
    return np.clip(photo, 0, 1)


def with_smooth_colour(photo: np.ndarray, sigma: float) -> np.ndarray:
    luma = (photo @ LUMA)[..., None]
    return luma + blur(photo - luma, sigma)


def without_own_noise(rng: Generator, photo: np.ndarray, zoom: float) -> np.ndarray:
    """An enlarged photo's own noise is no detail to keep, and a network that learns to give it back mottles plain walls."""
    photo = with_smooth_colour(photo, rng.uniform(0, 0.5) * zoom).astype(np.float32)
    return cv2.bilateralFilter(photo, 11, log_uniform(rng, 0.02, 0.1), zoom) if rng.random() < 0.3 else photo


def plain_things(rng: Generator, photos: Photos, side: int) -> np.ndarray:
    """Sharp outlines round plain surfaces, as indoors. Without them, a network takes any sharp photo for a clean one."""
    photo = cv2.medianBlur(to_bytes(scene(rng, photos, 2 * side, log_uniform(rng, 1.2, 3))), int(rng.choice([5, 9])))
    photo = to_floats(cv2.resize(photo, (side, side), interpolation=cv2.INTER_AREA))
    for _ in range(2):
        photo = cv2.bilateralFilter(photo, 7, log_uniform(rng, 0.08, 0.25), 3)
    return photo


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


def exposed(rng: Generator, photo: np.ndarray, dark_share: float) -> tuple[Camera, np.ndarray]:
    """A camera, and the light on its mosaic."""
    camera = Camera.drawn(rng)
    if rng.random() < 0.7:  # Most cameras demosaic well, and keep their colours' noise down.
        camera = replace(camera, demosaicing=None, to_display=np.eye(3) + rng.uniform(0.3, 1) * (camera.to_display - np.eye(3)))
    exposure = log_uniform(rng, 0.05, 1) if rng.random() < dark_share else rng.uniform(0.6, 1.3)
    lens = log_uniform(rng, 1, 4) if rng.random() < 0.3 else rng.uniform(0.4, 1)
    return camera, camera.mosaic(blur(camera.light(photo), lens)) * exposure


def from_raw(rng: Generator, photo: np.ndarray) -> Shot:
    """The truth is the mean of many raw shots. What clipping at black adds to that cannot be told from the scene's own light."""
    camera, mosaic = exposed(rng, photo, dark_share=0.5)
    sigmas = sensor_sigmas(rng, mosaic, log_uniform(rng, 2e-4, 1.5e-2))
    noisy = mosaic + sigmas * rng.standard_normal(mosaic.shape, np.float32)
    return Shot(camera.developed(noisy), camera.developed(mean_above_black(mosaic, sigmas)))


def with_uneven_noise(rng: Generator, shot: Shot) -> Shot:
    """A camera's picture style makes noise stronger in some colours than others, and leaves blotches of colour."""
    noise, colour = shot.noisy - shot.clean, blur(shot.clean, 1.5)
    colour = (colour - colour.mean((0, 1))) @ rng.normal(0, 1, 3)
    gain = np.exp(np.clip(rng.uniform(0.1, 0.55) * colour / (colour.std() + 0.02), -0.5, 0.8)).astype(np.float32)
    edges = blur(np.abs((shot.clean - blur(shot.clean, 2)) @ LUMA), 1.5)  # Its noise reduction also spares what is near detail.
    gain = gain * (1 + rng.uniform(0.3, 3) * edges / (edges + log_uniform(rng, 0.005, 0.04)))
    tint = blur(noise - (noise @ LUMA)[..., None], rng.uniform(1, 3))
    if rng.random() < 0.45:  # Others leave almost none, but a fine grey grain.
        noise, tint = (noise @ LUMA)[..., None], 0.3 * tint
    return Shot(shot.clean + gain[..., None] * (noise + rng.uniform(0, 1.6) * tint), shot.clean)


def with_fine_grain(rng: Generator, noisy: np.ndarray, clean: np.ndarray) -> np.ndarray:
    """Many cameras smooth the coarser noise, and leave a grain one pixel wide, which is no detail."""
    grain = rng.standard_normal(noisy.shape[:2], np.float32)
    grain = grain - rng.uniform(0.3, 1) * blur(grain, rng.uniform(0.7, 1.5))
    strength = np.sqrt(blur(np.square((noisy - clean) @ LUMA), 6))
    strength *= 1 + rng.random() * np.cos(rng.uniform(0, 7) + rng.uniform(3, 9) * blur(clean @ LUMA, 2))  # In some tones only.
    return noisy + (rng.uniform(0.3, 1) * strength * grain / grain.std())[..., None]


def processed(rng: Generator, shot: Shot) -> Shot:
    shot = with_uneven_noise(rng, shot)
    shot = smoothed_in_camera(rng, shot) if rng.random() < 0.85 else shot
    softening, amount, width = rng.uniform(0.3, 0.8), rng.uniform(0.2, 2), rng.uniform(0.8, 1.5)
    noisy, clean = (sharpened(blur(photo, softening), amount, width) for photo in (shot.noisy, shot.clean))
    noisy = with_fine_grain(rng, noisy, clean) if rng.random() < 0.45 else noisy
    if rng.random() < 0.08:
        return Shot(noisy, clean)

    # What JPEG's halved chroma loses, it loses from every shot.
    noisy, clean = saved_as_jpeg(noisy, int(rng.integers(86, 99))), saved_as_jpeg(clean, 100)
    if rng.random() < 0.55:  # Saved again, with the grid elsewhere. What that does to the scene is left to Repair JPEG.
        shift, quality = rng.integers(0, 16, 2), int(rng.integers(68, 88))
        noisy, clean = (np.roll(saved_as_jpeg(np.roll(part, shift, (0, 1)), quality), -shift, (0, 1)) for part in (noisy, clean))
    return Shot(noisy, clean)


def from_camera(rng: Generator, photo: np.ndarray) -> Shot:
    camera, mosaic = exposed(rng, photo, dark_share=0.15)
    noisy = with_sensor_noise(rng, mosaic, log_uniform(rng, 4e-5, 2e-3))
    return processed(rng, Shot(camera.developed(noisy), camera.developed(mosaic)))


def with_white_noise(rng: Generator, photo: np.ndarray) -> Shot:
    level = log_uniform(rng, 3, 25) if rng.random() < 0.5 else rng.uniform(12, 50)
    return Shot(photo + level / 255 * rng.standard_normal(photo.shape, np.float32), photo, level if rng.random() < 0.35 else None)


def with_film_grain(rng: Generator, photo: np.ndarray) -> Shot:
    grain = rng.standard_normal(photo.shape, np.float32)
    grain = blur(grain.mean(2, keepdims=True) + rng.uniform(0, 1.5) * grain, log_uniform(rng, 0.3, 1.8))
    tone = (photo @ LUMA)[..., None]

    # Clear and dense film have little.
    middling = np.exp(-((tone - rng.uniform(0.25, 0.55)) * max(0, rng.uniform(-1.5, 4.5))) ** 2)
    shot = Shot(photo + log_uniform(rng, 0.012, 0.06) / grain.std() * middling * grain, photo)
    shot = with_uneven_noise(rng, shot) if rng.random() < 0.6 else shot
    return Shot(saved_as_jpeg(shot.noisy, int(rng.integers(75, 98))), photo) if rng.random() < 0.5 else shot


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
    kind = rng.choice(["phone", "processed", "white", "film", "print", "clean"], p=[0.17, 0.4, 0.15, 0.16, 0.02, 0.1])
    zoom = log_uniform(rng, *{"white": (0.6, 1.3), "clean": (0.6, 1.3), "phone": (1, 4), "film": (0.8, 4)}.get(kind, (1.6, 4)))
    length = 2 * round(side / resizing / 2)
    is_crisp = rng.random() < {"white": 0.5, "clean": 0.9, "film": 0.6, "processed": 0.15}.get(kind, 0)
    photo = photos.crisp_crop(rng, length, most_grain=0.003) if is_crisp else scene(rng, photos, length, zoom)
    photo = with_smooth_colour(photo, rng.uniform(0, 1.5))
    if kind == "phone":
        shot = from_raw(rng, photo)
    elif kind == "processed" and is_crisp:  # Sharp detail is no sign of a clean photo.
        shot = from_camera(rng, photo)
    elif kind == "processed":
        shot = from_camera(rng, plain_things(rng, photos, length) if rng.random() < 0.4 else without_own_noise(rng, photo, zoom))
    elif kind == "clean":
        photo = [photo, drawing(rng, photo), line_art(rng, len(photo))][rng.choice(3, p=[0.8, 0.14, 0.06])]
        shot = Shot(photo, photo)
    else:
        shot = {"white": with_white_noise, "film": with_film_grain, "print": with_print_texture}[kind](rng, photo)
    noisy, clean = (cv2.resize(np.clip(part, 0, 1).astype(np.float32), (side, side), interpolation=cv2.INTER_CUBIC)
                    for part in (shot.noisy, shot.clean))
    if rng.random() < (0.3 if kind in ("white", "film", "print") else 0.03):
        noisy, clean = noisy[..., 1:2], clean[..., 1:2]
    level = shot.level if resizing == 1 else None
    return Shot(to_floats(to_bytes(noisy)), np.clip(clean, 0, 1), level, is_from_sensor=kind in ("phone", "processed"))
