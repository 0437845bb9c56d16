"""Blurred photos as people take them: with lamps, windows, subjects, depth, stamps, and a kernel that is not quite known."""
from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from blur_kernels import POINT, any_kernel, fit, gaussian, misfound, misjudged, smooth_field, warped, widened
from camera import Camera, saved_as_jpeg, sharpened, with_sensor_noise
from drawings import colour, drawing, gradient, small_print
from photos import Photos, blur, log_uniform, to_bytes, to_floats

SIDE = 208
LONG_SHARE = 0.14  # Of the pictures: larger ones, with a blur of 32 to 90 px.
LAYOUTS = 0.58, 0.21, 0.15, 0.06  # The chances of one blur all over, a subject with another, a varying one, and a wrong one.

Layers = list[tuple[np.ndarray, np.ndarray]]  # Each pixel's share in a kernel, and that kernel.


@dataclass
class Shot:
    blurred: np.ndarray
    sharp: np.ndarray
    layers: Layers
    told: np.ndarray  # The kernel that the product is given.
    origin: str  # Whether that was "given", or found as a "shape" or a "free" form.
    is_light: bool

    def holds(self) -> np.ndarray:
        """How far the told kernel does, from 0 to 1 at each pixel."""
        return np.sum([share * fit(self.told, real) for share, real in self.layers], 0)


def convolved(image: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    return cv2.filter2D(image, -1, np.ascontiguousarray(kernel[::-1, ::-1])).reshape(image.shape)


def moved(picture: np.ndarray, shift: np.ndarray) -> np.ndarray:
    """A square picture, by an x and a y that need not be whole."""
    return cv2.warpAffine(picture, np.c_[np.eye(2), shift], picture.shape[:2], flags=cv2.INTER_LANCZOS4,
                          borderMode=cv2.BORDER_REFLECT).reshape(picture.shape)


def ramp(side: int, turn: float) -> np.ndarray:
    """Rises by 2 across a square, in the direction of an angle in radians."""
    return np.add.outer(np.cos(turn) * np.linspace(-1, 1, side), np.sin(turn) * np.linspace(-1, 1, side))


def outline(rng: Generator, side: int) -> np.ndarray:
    """A subject's cover, from 0 to 1: a blob with a ragged rim, or something with corners."""
    if rng.random() < 0.6:
        field = smooth_field(rng, side, int(rng.integers(3, 6))) + rng.uniform(0, 0.3) * smooth_field(rng, side, 20)
        cover = (field > np.quantile(field, rng.uniform(0.3, 0.85))).astype(np.float32)
    else:
        cover = np.zeros((side, side), np.float32)
        cv2.fillPoly(cover, [cv2.convexHull(rng.integers(0, side, (int(rng.integers(4, 8)), 2)).astype(np.int32))], 1)
    return blur(cover, 0.6)[..., None]


def scene(rng: Generator, photos: Photos, side: int) -> np.ndarray:
    if rng.random() < 0.33:
        photo = photos.crisp_crop(rng, side)
        return photo if rng.random() < 0.6 else photo.mean((0, 1)) + rng.uniform(0.3, 0.8) * (photo - photo.mean((0, 1)))  # Fur.
    zoom = rng.choice([1, log_uniform(rng, 0.55, 1), log_uniform(rng, 1, 2.6)], p=[0.42, 0.34, 0.24])
    photo, kind = photos.crop(rng, side, zoom), rng.random()
    if kind < 0.15:
        return blur(drawing(rng, photo) if kind < 0.08 else small_print(rng, side), rng.uniform(0, 0.9))
    if kind < 0.3:  # A sky or a wall, on which ripples show most.
        photo = photo + (gradient(rng, side) - photo) * outline(rng, side)
    saturation = rng.uniform(0.8, 1.5)
    return np.clip(cv2.transform(photo, saturation * np.eye(3) + (1 - saturation) / 3), 0, 1)


def with_windows(rng: Generator, light: np.ndarray, least: float = 1) -> np.ndarray:
    """Each is at least so many times as bright as white."""
    light, side = light.copy(), len(light)
    for _ in range(rng.integers(1, 4)):
        extent = (log_uniform(rng, 10, 0.6 * side), log_uniform(rng, 10, 0.6 * side))
        corners = cv2.boxPoints((rng.uniform(0.1 * side, 0.9 * side, 2), extent, rng.choice([0, rng.uniform(0, 90)])))
        cv2.fillPoly(light, [corners.astype(np.int32)], [log_uniform(rng, least, 40)] * 3)
    return light


def starry_sky(rng: Generator, side: int) -> np.ndarray:
    stars = (rng.random((side, side, 1)) < log_uniform(rng, 3e-4, 3e-3)) * np.exp(rng.uniform(-1, 5, (side, side, 1)))
    return (log_uniform(rng, 0.003, 0.08) + blur(stars * np.ones(3), rng.uniform(0, 0.6))).astype(np.float32)


def lit(rng: Generator, light: np.ndarray) -> np.ndarray:
    """What shows as white was brighter still. Some scenes are dark, with lamps, and some have a blown window."""
    side, kind = len(light), rng.random()
    light = light * (1 + rng.uniform(0, 3) * (light.min(2, keepdims=True) > 0.96))
    if kind < 0.04:
        return starry_sky(rng, side)
    if kind < 0.3:
        lamps = np.zeros_like(light)
        for _ in range(rng.integers(0, 14)):
            place, power = rng.integers(0, side, 2), (log_uniform(rng, 1, 40) * rng.uniform(rng.random(), 1, 3)).tolist()
            end = place + rng.integers(-14, 15, 2) * (rng.random() < 0.25)
            cv2.line(lamps, place.tolist(), end.tolist(), power, int(log_uniform(rng, 1, 11)))
        glow = blur(lamps, rng.uniform(2, 6)) * rng.uniform(0, 0.04) * (rng.random() < 0.5)
        return light ** rng.choice([1, rng.uniform(1, 1.6)]) / log_uniform(rng, 2, 20) + blur(lamps, rng.uniform(0.5, 0.9)) + glow
    if kind < 0.62:
        return blur(with_windows(rng, blur(light, rng.choice([0, 1.5])) * rng.uniform(0.2, 1)), rng.uniform(0, 0.7))
    return light * rng.uniform(1, 2.5) if kind < 0.67 else light


def kernels(rng: Generator, kind: str, length: float) -> tuple[np.ndarray, np.ndarray, str]:
    """The real kernel, the one that the product is told, and where that came from."""
    kernel, error = any_kernel(rng, kind, length), log_uniform(rng, 0.3, 1.5)
    if rng.random() < (0.75 if length < 32 else 0.5):
        return kernel, kernel, "given" if rng.random() < 0.6 else "free" if kind == "shake" else "shape"
    if kind == "shake" or rng.random() < 0.25:
        return kernel, misfound(rng, kernel, error), "free" if rng.random() < 0.8 else "given"
    return misjudged(rng, kernel, error), kernel, "shape" if rng.random() < 0.6 else "given"


def other_kernel(rng: Generator, real: np.ndarray, length: float) -> np.ndarray:
    """Mostly none, or that of another depth or movement."""
    choice = rng.random()
    if choice < 0.62:
        return POINT if choice < 0.3 else gaussian(rng.uniform(0.3, 0.6 + length / 50))
    if choice < 0.82:
        return warped(real, log_uniform(rng, 0.2, 0.7) if choice < 0.76 else log_uniform(rng, 1.3, 2), 0)
    return any_kernel(rng, rng.choice(["shake", "line"]), length * log_uniform(rng, 0.4, 1.4))


def exposed(rng: Generator, lights: list[np.ndarray], real: np.ndarray, length: float, is_round: bool,
            chances: Sequence[float]) -> tuple[np.ndarray, np.ndarray, Layers]:
    """The sharp light, the blurred light, and where which kernel has acted."""
    light, side = lights[0], len(lights[0])
    layout = rng.choice(["even", "subject", "varying", "wrong"], p=chances)
    if layout in ("even", "wrong"):
        real = real if layout == "even" else other_kernel(rng, real, length)
        return light, convolved(light, real), [(np.ones((side, side, 1), np.float32), real)]
    if layout == "subject":
        near, far = (other_kernel(rng, real, length), real)[::rng.choice([1, -1], p=[0.7, 0.3])]
        cover = outline(rng, side)
        spread = np.clip(convolved(cover, near), 0, 1)
        share = np.minimum(2 * spread, 1)
        blurred = convolved(lights[1] * cover, near) + (1 - spread) * convolved(light, far)
        return light + (lights[1] - light) * cover, blurred, [(share, near), (1 - share, far)]

    # Focus fades with depth, and a turning camera changes the size and angle of its shake across the frame.
    turn, drift = rng.uniform(0, 2 * np.pi), rng.normal(0, [0.12, 7])
    place = np.clip(2 + rng.uniform(1.5, 3.5) * ramp(side, turn) + rng.normal(0, 0.6), 0, 4).astype(np.float32)[..., None]
    layers: Layers = []
    for step, depth in enumerate([0.15, 0.4, 0.7, 1, 1.35]):
        own = warped(real, depth, 0) if is_round else warped(real, np.exp(drift[0] * (step - 2)), drift[1] * (step - 2))
        layers.append((np.maximum(1 - abs(place - step), 0), own))
    return light, np.sum([share * convolved(light, own) for share, own in layers], 0), layers


def overlay(rng: Generator, side: int) -> np.ndarray:
    """The cover of what was added after the blur: a date, caption or label of any weight, or a frame."""
    ink = np.zeros((side, side), np.uint8)
    if rng.random() < 0.2:
        box = ((side / 2, side / 2) + rng.normal(0, 15, 2), rng.uniform(0.7, 1.1, 2) * side, rng.choice([0, rng.normal(0, 5)]))
        return 1 - to_floats(cv2.fillPoly(ink, [cv2.boxPoints(box).astype(np.int32)], 255, cv2.LINE_AA))[..., None]
    for _ in range(rng.integers(1, 4)):
        words = "".join(rng.choice(list("0123456789012/:. 'ACEMPSaehnort"), rng.integers(4, 17)))
        size = log_uniform(rng, 0.35, 1.6)
        cv2.putText(ink, words, rng.integers([-20, 20], [side - 80, side]).tolist(), int(rng.integers(5)), size, 255,
                    int(rng.choice([1, rng.integers(1, int(3 + 2 * size))])), int(rng.choice([cv2.LINE_AA, cv2.LINE_8])))
    return blur(to_floats(ink), rng.uniform(0, 0.6))[..., None] * min(1, rng.uniform(0.4, 3))


def developed(rng: Generator, camera: Camera, light: np.ndarray) -> np.ndarray:
    """With a sensor's noise, and often with a camera's own smoothing and sharpening."""
    light, shot = np.maximum(light, 0) / camera.balance, log_uniform(rng, 1e-5, 1e-3)
    photo = camera.developed(with_sensor_noise(rng, camera.mosaic(light), shot).astype(np.float32)).astype(np.float32)
    if rng.random() < 0.35:
        photo = photo + rng.uniform(0.4, 1) * (cv2.bilateralFilter(photo, 7, 8 * shot ** 0.5, rng.uniform(1, 3)) - photo)
        clumps = rng.standard_normal((*photo.shape[:2], 1), np.float32) + 0.7 * rng.standard_normal(photo.shape, np.float32)
        clumps = blur(clumps, rng.uniform(0.7, 2.5))  # What smoothing leaves of a small sensor's noise.
        photo = photo + rng.uniform(0, 1.8 / 255) / clumps.std() * clumps
    return sharpened(photo, rng.uniform(0.2, 1), rng.uniform(0.7, 1.8)) if rng.random() < 0.25 else photo


def shot(rng: Generator, photos: Photos) -> Shot:
    side, length = (320, log_uniform(rng, 32, 90)) if rng.random() < LONG_SHARE else (SIDE, rng.uniform(4, 30))
    return shot_of(rng, photos, side, length, LAYOUTS)


def shot_of(rng: Generator, photos: Photos, side: int, length: float, layouts: Sequence[float]) -> Shot:
    kind, is_light = rng.choice(["shake", "line", "disc", "gaussian"], p=[0.42, 0.12, 0.3, 0.16]), rng.random() < 0.66
    real, told, origin = kernels(rng, kind, length)
    room = 2 * (len(real) // 4 + 2)  # Light enters from outside the frame.
    lens = 0 if origin == "given" else rng.uniform(0.4, 1.1)  # A search takes this softness for a part of the blur.
    lights = [blur(scene(rng, photos, side + 2 * room), lens) for _ in range(2)]
    camera = Camera.drawn(rng)
    if rng.random() < 0.5:
        camera = Camera(np.eye(3), np.ones(3, np.float32), 0, rng.choice([cv2.COLOR_BayerBG2RGB] * 2 + [camera.demosaicing]))
    if is_light:
        lights = [camera.light(photo) * camera.balance for photo in lights]
        lights = [lit(rng, lights[0]).astype(np.float32), lights[1] * rng.uniform(0.3, 1)]
    *both, layers = exposed(rng, lights, real, length, kind in ("disc", "gaussian"), layouts)
    sharp, blurred = (np.ascontiguousarray(part[room:-room, room:-room], np.float32) for part in both)
    layers = [(share[room:-room, room:-room], widened(kernel, lens)) for share, kernel in layers]
    if is_light:
        sharp = camera.tone_curve(cv2.transform(np.minimum(sharp, 1), camera.to_display))
        blurred = developed(rng, camera, blurred)
    else:
        blurred = blurred + log_uniform(rng, 0.8, 9) / 255 * rng.standard_normal(blurred.shape, np.float32)
    if rng.random() < 0.08:  # The grain of a film or a print, which must not be raised to grit.
        grain = blur(rng.standard_normal((side, side), np.float32), rng.uniform(0.5, 1.2))[..., None]
        blurred = blurred + rng.uniform(1.5, 6) / 255 * grain / grain.std()
    if rng.random() < 0.22:
        cover, paint = overlay(rng, side), np.array(colour(rng) if rng.random() < 0.7 else [255] * 3, np.float32) / 255
        sharp, blurred = (picture + (paint - picture) * cover for picture in (sharp, blurred))
        bare = 1 - np.minimum(2 * cv2.dilate(cover, np.ones((3, 3))), 1)[..., None]
        layers = [(share * bare, kernel) for share, kernel in layers]
    if rng.random() < (0.75 if is_light else 0.35):
        blurred = saved_as_jpeg(blurred, int(100 - log_uniform(rng, 3, 15 if rng.random() < 0.7 else 60)))
    if rng.random() < 0.1:
        sharp, blurred = (picture[..., 1:2] for picture in (sharp, blurred))
    return Shot(to_floats(to_bytes(blurred)), sharp, layers, widened(told, lens), origin, is_light)
