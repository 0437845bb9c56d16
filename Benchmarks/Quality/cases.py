"""Seeded restoration cases: photos damaged in the ways that users meet."""
import io
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image
from scipy.ndimage import gaussian_filter
from scipy.signal import fftconvolve

from data import find, one

SIDE = 384
INPAINT = ["scattered", "scratches", "text", "blemishes", "object"]
HEAL = ["heal", "heal-grainy"]
CAMERA = ["shake-camera", "defocus-camera", "shake-night"]
DEBLUR = ["gaussian", "defocus", "motion", "shake", "shake-noisy", "defocus-jpeg", "levin"] + CAMERA
BLIND = ["koehler"]
DENOISE = ["sidd", "cc15", "polyu", "white-noise", "noiseless"]
DUST = ["dust", "film", "dustless"]
JPEG = ["jpeg-10", "jpeg-30", "jpeg-75", "jpeg-90", "jpeg-cropped", "jpeg-resaved", "never-jpeg"]
SUITES = INPAINT + HEAL + DEBLUR + BLIND + DENOISE + DUST + JPEG


@dataclass
class Case:
    truth: np.ndarray
    damaged: np.ndarray
    hole: np.ndarray | None = None
    kernel: np.ndarray | None = None

    def known_hole(self) -> np.ndarray:
        if self.hole is None:
            raise SystemExit("This tool fills holes, and this suite has none.")
        return self.hole

    def known_kernel(self) -> np.ndarray:
        if self.kernel is None:
            raise SystemExit("This tool needs a kernel, and this suite has none.")
        return self.kernel


def centre(image: np.ndarray) -> np.ndarray:
    top, left = (image.shape[0] - SIDE) // 2, (image.shape[1] - SIDE) // 2
    return image[top:top + SIDE, left:left + SIDE]


def make_hole(suite: str, rng: np.random.Generator) -> np.ndarray:
    hole = np.zeros((SIDE, SIDE), np.uint8)
    if suite == "scattered":
        return rng.random(hole.shape) < 0.7
    if suite == "scratches":
        for _ in range(10):
            heading = rng.uniform(0, 2 * np.pi) + np.cumsum(rng.normal(0, 0.15, 20))
            path = rng.uniform(0, SIDE, 2) + np.cumsum(12 * np.c_[np.cos(heading), np.sin(heading)], 0)
            cv2.polylines(hole, [path.astype(np.int32)], False, 1, int(rng.integers(1, 5)))
    if suite == "text":
        for y in range(30, SIDE, 42):
            words = "".join(rng.choice(list("abcdefghkmnoprstuw 0123ABGRS"), 24))
            cv2.putText(hole, words, (4, y), cv2.FONT_HERSHEY_SIMPLEX, 0.9, 1, 2)
    if suite == "blemishes":
        for _ in range(30):
            cv2.circle(hole, rng.integers(0, SIDE, 2).tolist(), int(rng.integers(3, 9)), 1, -1)
    if suite == "object":
        for _ in range(3):
            cv2.ellipse(hole, rng.integers(50, SIDE - 50, 2).tolist(), rng.integers(20, 45, 2).tolist(),
                        rng.uniform(0, 180), 0, 360, 1, -1)
    if suite in HEAL:
        for y in range(48, SIDE - 40, 72):
            for x in range(48, SIDE - 40, 72):
                spot = np.array([x, y]) + rng.integers(-8, 9, 2)
                if rng.random() < 0.7:
                    cv2.circle(hole, spot.tolist(), int(rng.integers(4, 15)), 1, -1)
                else:
                    reach = rng.integers(-16, 17, 2)
                    cv2.line(hole, (spot - reach).tolist(), (spot + reach).tolist(), 1, int(rng.integers(5, 12)))
    return hole > 0


def make_kernel(suite: str, index: int, rng: np.random.Generator, data: Path) -> np.ndarray:
    if suite.startswith("shake"):
        return np.loadtxt(one(data, f"levin/kernels/k{index % 8 + 1}.txt"))
    y, x = np.mgrid[-9:10, -9:10]
    if suite == "gaussian":
        kernel = np.exp(-(x * x + y * y) / (2 * 1.6 ** 2))
    elif suite.startswith("defocus"):
        kernel = np.clip(4.5 - np.hypot(x, y), 0, 1)
    else:
        angle = rng.uniform(0, np.pi)
        along = np.clip(x * np.cos(angle) + y * np.sin(angle), -7, 7)
        kernel = np.clip(1 - np.hypot(x - along * np.cos(angle), y - along * np.sin(angle)), 0, 1)
    return kernel / kernel.sum()


def blur(suite: str, photo: np.ndarray, kernel: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Blurs the whole photo and crops it, so light enters from outside the frame as in a camera."""
    sigma = {"shake-noisy": 7.65, "defocus-jpeg": 1.5}.get(suite, 2.55)
    blurred = centre(fftconvolve(photo.astype(float), kernel[..., None], "same", axes=(0, 1)))
    noisy = np.clip(blurred + rng.normal(0, sigma, blurred.shape), 0, 255).round().astype(np.uint8)
    return jpeg(noisy, 90) if suite.endswith("jpeg") else noisy


def jpeg(image: np.ndarray, quality: int) -> np.ndarray:
    encoded = io.BytesIO()
    Image.fromarray(image).save(encoded, "JPEG", quality=quality)
    return np.asarray(Image.open(encoded))


def to_bytes(image: np.ndarray) -> np.ndarray:
    return np.clip(image, 0, 255).round().astype(np.uint8)


def to_light(photo: np.ndarray) -> np.ndarray:
    shown = photo / 255
    return np.where(shown > 0.04045, ((shown + 0.055) / 1.055) ** 2.4, shown / 12.92)


def to_photo(light: np.ndarray) -> np.ndarray:
    return to_bytes(255 * np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light))


def at_night(light: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The scene two stops darker, with small lamps far beyond white."""
    lamps = np.zeros_like(light)
    for _ in range(14):
        colour = rng.uniform(3, 30) * rng.uniform(0.4, 1, 3)
        cv2.circle(lamps, rng.integers(0, len(light), 2).tolist(), int(rng.integers(1, 5)), colour.tolist(), -1)
    return light / 4 + gaussian_filter(lamps, (0.6, 0.6, 0))


def camera_blur(light: np.ndarray, kernel: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Blurs the light, adds shot noise on a Bayer mosaic, clips, demosaics and saves a JPEG."""
    light = np.clip(centre(fftconvolve(light, kernel[..., None], "same", axes=(0, 1))), 0, None)
    y, x = np.mgrid[:SIDE, :SIDE]
    mosaic = light[y, x, y % 2 + x % 2]
    mosaic = mosaic + rng.normal(0, np.sqrt(4e-4 * mosaic + 2e-6))
    raw = (np.clip(mosaic, 0, 1) * 65535 + 0.5).astype(np.uint16)
    return jpeg(to_photo(cv2.cvtColor(raw, cv2.COLOR_BayerBG2RGB) / 65535), 95)


def with_grain(photo: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A soft picture under clumped grain, as in a film scan or a high-ISO shot seen at full size."""
    grain = gaussian_filter(rng.normal(size=photo.shape[:2] + (1,)) + 0.4 * rng.normal(size=photo.shape), (0.7, 0.7, 0))
    return to_bytes(gaussian_filter(photo.astype(float), (1, 1, 0)) + 6 * grain / grain.std())


def with_dust(scan: np.ndarray, bright: bool, rng: np.random.Generator, data: Path) -> tuple[np.ndarray, np.ndarray]:
    """Lays the outlines of real dust and hairs over a scan: white as on a negative, or black as on a slide."""
    outlines = json.loads(one(data, "film/outlines.json").read_text())
    cover = np.zeros(scan.shape[:2], np.uint8)
    for kind, count in {"dust": 60, "dirt": 25, "short hair": 12, "long hair": 4, "scratch": 1}.items():
        for index in rng.integers(0, len(outlines[kind]), count):
            points = np.array(outlines[kind][index]) * rng.uniform(0.25, 0.6) + rng.uniform(0, len(scan), 2)
            cv2.fillPoly(cover, [(points * 16).astype(np.int32)], int(rng.integers(110, 256)), cv2.LINE_AA, 4)
    cover = gaussian_filter(cover / 255, 0.6)[..., None]
    return to_bytes(scan * (1 - cover) + (245 if bright else 12) * cover), cover[..., 0] > 0.03


def read(path: Path) -> np.ndarray:
    return np.asarray(Image.open(path).convert("RGB"))


def pairs(folder: Path, damaged: str, truth: str) -> Iterator[Case]:
    for path in find(folder, f"*_{damaged}.*"):
        yield Case(read(one(folder, path.name.replace(f"_{damaged}.", f"_{truth}."))), read(path))


def real_cases(suite: str, data: Path) -> Iterator[Case]:
    if suite == "levin":
        for path in find(data, "levin/blurred/*.png"):
            yield Case(np.asarray(Image.open(one(data, f"levin/sharp/{path.name}"))), np.asarray(Image.open(path)),
                       kernel=np.loadtxt(one(data, f"levin/kernels/{path.stem[-2:]}.txt")))
    elif suite == "koehler":
        for path in find(data, "koehler/blurred/*.png"):
            yield Case(read(one(data, f"koehler/sharp/{path.stem[:-3]}.jpg")), read(path))
    elif suite == "film":
        yield from pairs(data / "film", "dusty", "retouched")
    else:
        yield from pairs(data / "camera-noise" / suite, "noisy", "mean")


def made_case(suite: str, photo: np.ndarray, index: int, rng: np.random.Generator, data: Path) -> Case:
    if suite in INPAINT + HEAL:
        truth = centre(with_grain(photo, rng) if suite == "heal-grainy" else photo)
        hole = make_hole(suite, rng)
        return Case(truth, np.where(hole[..., None], np.array([255, 0, 255], np.uint8), truth), hole=hole)
    truth = centre(photo)
    if suite in DEBLUR:
        kernel = make_kernel(suite, index, rng, data)
        if suite not in CAMERA:
            return Case(truth, blur(suite, photo, kernel, rng), kernel=kernel)
        light = to_light(photo) * (1 + 2 * (photo == 255).all(2, keepdims=True))  # What shows as white was brighter still.
        light = at_night(light, rng) if suite == "shake-night" else light
        return Case(centre(to_photo(light)), camera_blur(light, kernel, rng), kernel=kernel)
    if suite == "white-noise":
        return Case(truth, to_bytes(truth + rng.normal(0, 25, truth.shape)))
    if suite in ("jpeg-cropped", "jpeg-resaved"):
        top, left = rng.integers(1, 8, 2) + 8 * rng.integers(0, 2, 2)
        cropped = np.ascontiguousarray(jpeg(truth, 30)[top:, left:])
        return Case(truth[top:, left:], jpeg(cropped, 85) if suite == "jpeg-resaved" else cropped)
    if suite.startswith("jpeg"):
        return Case(truth, jpeg(truth, int(suite[-2:])))
    if suite == "dust":
        scan = with_grain(cv2.resize(truth, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC), rng)
        dusty, hole = with_dust(scan, index % 2 == 0, rng, data)
        return Case(scan, dusty, hole=hole)
    return Case(truth, truth)


def cases(suite: str, photos: Path, seed: int, data: Path) -> Iterator[Case]:
    if suite in ("levin", "koehler", "film", "sidd", "cc15", "polyu"):
        yield from real_cases(suite, data)
        return
    for index, path in enumerate(find(photos, "*.png")):
        yield made_case(suite, read(path), index, np.random.default_rng([seed, index, *suite.encode()]), data)
