"""Shots that mislead the finish or the search, and are too rare among everyday ones to be learned there."""
import numpy as np
from numpy.random import Generator

from blur_kernels import POINT, any_kernel, disc, smooth_field
from blur_scenes import SIDE, Shot, convolved, outline, ramp, starry_sky, with_windows
from camera import Camera
from drawings import drawing, small_print
from photos import Photos, blur, log_uniform, to_bytes, to_floats


def striped(rng: Generator, photo: np.ndarray) -> np.ndarray:
    """A fence, a blind or a weave over a part of the photo, which grows finer with the distance."""
    side, pattern = len(photo), np.ones(photo.shape[:2])
    y, x = np.indices((side, side)) / side
    for turn in rng.choice([0, np.pi / 2, rng.uniform(0, np.pi)], 1 + (rng.random() < 0.35)) + rng.normal(0, 0.05):
        across = np.cos(turn) * x + np.sin(turn) * y + rng.uniform(0, 0.02) * smooth_field(rng, side, 4)
        phase = 2 * np.pi * side / log_uniform(rng, 4, 18) * across * (1 + rng.uniform(-0.25, 0.25) * across)
        pattern *= np.clip(0.5 + rng.uniform(0.5, 2) * (np.sin(phase) + rng.uniform(-0.3, 0.6)), 0, 1)
    cover = rng.uniform(0.25, 1) * pattern[..., None] * (outline(rng, side) if rng.random() < 0.6 else 1)
    return (photo + (rng.choice([0.05, 0.85]) + rng.normal(0, 0.04, 3) - photo) * cover).clip(0, 1).astype(np.float32)


def glaring(rng: Generator, photos: Photos, camera: Camera, side: int) -> np.ndarray:
    """The light of stars, or of a wall with blown windows."""
    if rng.random() < 0.3:
        return starry_sky(rng, side)
    wall = blur(photos.crop(rng, side, log_uniform(rng, 0.6, 2)), rng.uniform(0, 2)) * rng.uniform(0.4, 1)
    wall = wall * rng.uniform(0.3, 1, 3).astype(np.float32) ** (rng.random() < 0.5)
    return with_windows(rng, camera.light(np.clip(wall, 0, 1)), least=rng.choice([1, 8]))


def harsh_shot(rng: Generator, photos: Photos) -> Shot:
    """Glare, dense print or stripes, with an exact kernel. Even so the recovery rings, and fits the photo badly."""
    side, room, is_light = SIDE, 20, rng.random() < 0.75
    kernel = any_kernel(rng, rng.choice(["shake", "line", "disc", "gaussian"], p=[0.25, 0.15, 0.4, 0.2]), rng.uniform(6, 24))
    camera, whole = Camera(np.eye(3), np.ones(3, np.float32), 0, None), side + 2 * room
    if is_light:
        light = glaring(rng, photos, camera, whole)
        sharp, blurred = camera.tone_curve(light), camera.tone_curve(convolved(light, kernel))
    else:
        sharp = small_print(rng, whole) if rng.random() < 0.33 else striped(rng, photos.crisp_crop(rng, whole))
        blurred = convolved(sharp, kernel)
    blurred = blurred + log_uniform(rng, 0.6, 3) / 255 * rng.standard_normal(blurred.shape, np.float32)
    channels = slice(1, 2) if rng.random() < (0.1 if is_light else 0.3) else slice(3)
    sharp, blurred = (picture[room:-room, room:-room, channels] for picture in (sharp, blurred))
    return Shot(to_floats(to_bytes(blurred)), sharp, [(np.ones((side, side, 1), np.float32), kernel)], kernel, "given", is_light)


def misleading_shot(rng: Generator, photos: Photos) -> Shot:
    """As hard to look at, but the kernel does not hold: the picture is sharp, or stripes were laid over its blur."""
    side, choice = SIDE, rng.random()
    kernel = any_kernel(rng, rng.choice(["shake", "line", "disc", "gaussian"]), rng.uniform(4, 22))
    photo = photos.crisp_crop(rng, side)
    if choice < 0.3:
        turn = rng.choice([0, np.pi / 2, rng.uniform(0, np.pi)])
        phase = np.add.outer(np.sin(turn) * np.arange(side), np.cos(turn) * np.arange(side)) * rng.uniform(1, 2.8)
        photo = convolved(photo, kernel) + (rng.uniform(0.015, 0.06) * np.cos(phase)[..., None]).astype(np.float32)
    else:
        photo = striped(rng, photo) if choice < 0.55 else small_print(rng, side) if choice < 0.65 else drawing(rng, photo)
    noisy = photo + log_uniform(rng, 0.1, 3) / 255 * rng.standard_normal(photo.shape, np.float32)
    return unshaken(noisy, photo, kernel)


def unshaken(noisy: np.ndarray, sharp: np.ndarray, told: np.ndarray = POINT) -> Shot:
    """One for which no kernel holds."""
    return Shot(to_floats(to_bytes(noisy)), sharp, [(np.zeros_like(sharp[..., :1]), POINT)], told, "given", is_light=False)


def grille_shot(rng: Generator, photos: Photos) -> Shot:
    """Railings or a punched sheet, in focus before a scene that is not. Their repeats pass for a wide kernel."""
    side = int(rng.integers(320, 420))
    pitch, turn = log_uniform(rng, 10, 40), rng.choice([0, np.pi / 2, rng.uniform(0, np.pi)]) + rng.normal(0, 0.03)
    y, x = np.indices((side, side)) / pitch
    places = (x + 1j * y) * np.exp(1j * turn) * (1 + rng.uniform(-0.1, 0.1) * x * pitch / side)
    across, down = (places.real + np.floor(places.imag) / 2 * rng.integers(2)) % 1 - 0.5, places.imag % 1 - 0.5
    away = pitch * ((np.hypot(across, down) if rng.random() < 0.7 else np.abs(down)) - rng.uniform(0.25, 0.42))
    cover, rim = np.clip(0.5 + away, 0, 1)[..., None], (np.exp(-np.square(away)) * down * rng.uniform(0, 1))[..., None]
    metal = rng.uniform(0.03, 0.7) + 0.15 * (photos.crop(rng, side, 1) - 0.5)
    scene = photos.crop(rng, side, log_uniform(rng, 0.5, 2))
    sharp, blurred = (blur(np.clip(view + cover * (metal - view) + rim, 0, 1).astype(np.float32), 0.6)
                      for view in (scene, blur(scene, rng.uniform(1, 6))))
    noisy = blurred + log_uniform(rng, 0.5, 3) / 255 * rng.standard_normal(blurred.shape, np.float32)
    return unshaken(noisy, sharp)


def railing_shot(rng: Generator, photos: Photos) -> Shot:
    """A few dark bars, nearly in focus, before a scene that is far out of it. Any streak along them fits."""
    side, slant = int(rng.integers(360, 480)), rng.normal(0, 0.05)
    y, x = np.indices((side, side)) / side
    phase = (x + slant * y * (1 + rng.normal(0, 0.5) * x)) * rng.uniform(3, 12) * (1 + rng.uniform(-0.25, 0.25) * x)
    bars = (phase % 1 < rng.uniform(0.15, 0.45)).astype(np.float32)
    cover = blur(bars.T.copy() if rng.random() < 0.3 else bars, rng.uniform(0.7, 2.5))[..., None]
    scene, shade = photos.crop(rng, side, log_uniform(rng, 0.5, 2)), log_uniform(rng, 0.01, 0.2)
    sharp, blurred = (view + cover * (shade - view) for view in (scene, blur(scene, rng.uniform(3, 10))))
    noisy = blurred + log_uniform(rng, 0.4, 2) / 255 * rng.standard_normal(blurred.shape, np.float32)
    return unshaken(noisy, sharp)


def shallow_shot(rng: Generator, photos: Photos) -> Shot:
    """A whole scene with a plane of focus through it, or with only the depth of field that it came with."""
    side, turn = int(rng.integers(360, 480)), rng.uniform(0, 2 * np.pi)
    sharp = blur(photos.crop(rng, side, log_uniform(rng, 0.45, 1)), rng.uniform(0, 0.8)) * log_uniform(rng, 0.4, 1)
    noise = log_uniform(rng, 0.3, 2) / 255 * rng.standard_normal(sharp.shape, np.float32)
    if rng.random() < 0.3:
        return unshaken(sharp + noise, sharp)
    depth = (ramp(side, turn) + rng.uniform(0, 0.4) * smooth_field(rng, side, 4) + rng.uniform(-0.7, 0.7))[..., None]
    place = np.minimum(4 * abs(depth * (outline(rng, side) if rng.random() < 0.3 else 1)), 6).astype(np.float32)
    radius = log_uniform(rng, 0.5, 2)  # In pixels, at each step from the plane.
    layers = [(np.maximum(1 - abs(place - step), 0), disc(step * radius)) for step in range(7)]
    blurred = np.maximum(np.sum([share * convolved(sharp ** 2.2, kernel) for share, kernel in layers], 0), 0) ** (1 / 2.2)
    return Shot(to_floats(to_bytes(blurred + noise)), sharp, layers, POINT, "given", is_light=True)


def bare_shot(rng: Generator) -> Shot:
    """A plain ground with noise, or with a few small sharp boxes. Each could be the streak of something smaller."""
    side = int(rng.integers(64, 256))
    picture = np.full((side, side, 1), rng.choice([0, rng.random()]), np.float32)
    for _ in range(rng.integers(4)):
        (top, left), (height, width) = rng.integers(10, side - 24, 2), rng.integers(3, 20, 2)
        picture[top:top + height, left:left + width] = rng.choice([1, rng.random()])
    picture = picture.repeat(rng.choice([1, 3]), 2)
    return unshaken(picture + rng.choice([0, rng.uniform(2, 12) / 255]) * rng.standard_normal(picture.shape), picture)
