"""Repair JPEG: from a picture and its quantisation to the correction. Core/Jpeg/RepairNetwork.cs makes the same planes."""
import io
from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np
import torch
from numpy.random import Generator
from PIL import Image
from torch import Tensor

from drawings import drawing, gradient, line_art
from photos import Photos, blur, log_uniform, to_bytes, to_floats
from task import Example, Task, decibels
from unet import UNet

SIDE, BLOCK, ROOM = 64, 8, 16  # The picture is compressed with room around it, so that the chroma's grid can start anywhere.
TO_YCC = np.array([[0.299, 0.587, 0.114], [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]], np.float32)
TO_RGB = np.linalg.inv(TO_YCC).astype(np.float32)
FREQUENCY = np.add.outer(np.arange(BLOCK), np.arange(BLOCK))
LOW, HIGH = FREQUENCY <= 2, (FREQUENCY >= 4) & (FREQUENCY <= 6)
FLOOR = 0.5  # In squared units. A whole photo's error is about 1; with no floor, plain crops would count for most.
SUBSAMPLINGS = [(1, 1), (1, 2), (2, 2), (2, 1)]  # Down and across. The first three are Pillow's, and the last is a turned one.
COSINES = np.kron(*[cv2.dct(np.eye(BLOCK, dtype=np.float32), flags=cv2.DCT_ROWS).T] * 2)  # A row for each frequency.


@cache
def standard_tables() -> np.ndarray:
    """Annex K of the standard, for luma and chroma. At quality 50 an encoder writes them unscaled."""
    file = io.BytesIO()
    Image.new("RGB", (BLOCK, BLOCK)).save(file, "JPEG", quality=50)
    return np.array(list(Image.open(file).quantization.values()), float).reshape(2, BLOCK, BLOCK)


@dataclass
class Encoding:
    steps: np.ndarray  # For luma and chroma.
    subsampling: int

    def applied(self, pixels: np.ndarray) -> np.ndarray:
        if self.subsampling == 3:
            return Encoding(self.steps.swapaxes(1, 2), 1).applied(pixels.swapaxes(0, 1)).swapaxes(0, 1)
        file = io.BytesIO()
        Image.fromarray(pixels).save(file, "JPEG", qtables=self.steps.reshape(2, -1).tolist(), subsampling=self.subsampling)
        return np.asarray(Image.open(file))


def encoding(rng: Generator, scale: float) -> Encoding:
    """Mostly the standard tables times a scale, which is 1 at quality 50. Cameras and editors have flatter or steeper ones."""
    tables = standard_tables()
    if rng.random() < 0.25:
        tables = (tables + tables.transpose(0, 2, 1)) / 2 if rng.random() < 0.5 else tables
        tables = 25 * (tables / 25) ** rng.uniform(0.2, 1.15) * np.array([1, log_uniform(rng, 0.6, 1.5)])[:, None, None]
        tables = tables[[0, 0]] if rng.random() < 0.25 else tables
    tables = tables.swapaxes(1, 2) if rng.random() < 0.25 else tables
    return Encoding(np.clip(np.rint(scale * tables), 1, 255).astype(int), int(rng.choice(4, p=[0.16, 0.07, 0.73, 0.04])))


def original(rng: Generator, photos: Photos) -> np.ndarray:
    side, kind = SIDE + ROOM, rng.random()
    photo = photos.crop(rng, side, rng.choice([1, log_uniform(rng, 0.5, 1), log_uniform(rng, 1, 2.5)], p=[0.45, 0.43, 0.12]))
    if kind > 0.4:
        return photos.crisp_crop(rng, side)
    if kind < 0.08:
        return drawing(rng, photo) if kind < 0.055 else line_art(rng, side)
    if kind < 0.11:
        photo = gradient(rng, side)
    if rng.random() < 0.4:
        saturation = rng.uniform(0.8, 1.7)
        photo = cv2.transform(photo, (saturation * np.eye(3) + (1 - saturation) / 3)[rng.permutation(3)] * rng.uniform(0.8, 1.15))
    if rng.random() < 0.3:
        grain = rng.standard_normal((side, side, 1), np.float32)
        grain = grain + rng.uniform(0, 0.8) * rng.standard_normal(photo.shape, np.float32)
        photo = photo + log_uniform(rng, 0.002, 0.02) * blur(grain, rng.uniform(0, 0.7))
    return np.repeat(photo.mean(2, keepdims=True), 3, 2) if rng.random() < 0.05 else photo


def compressed(rng: Generator, pixels: np.ndarray, scale: float, main: Encoding) -> np.ndarray:
    """Sometimes saved more finely before or after, on the same grid or another."""
    def elsewhere(picture: np.ndarray) -> np.ndarray:
        top, left = rng.integers(0, 2 * BLOCK, 2) * (rng.random() < 0.7)
        padded = cv2.copyMakeBorder(picture, top, 0, left, 0, cv2.BORDER_REFLECT)
        return encoding(rng, scale * log_uniform(rng, 0.08, 0.6)).applied(padded)[top:, left:]

    history = rng.random()
    pixels = main.applied(elsewhere(pixels) if history < 0.05 else pixels)
    return elsewhere(pixels) if history > 0.85 else pixels


def block_pattern(down: int, across: int) -> np.ndarray:
    """Tells each pixel its place in a block of that size: highest on the block's border."""
    def wave(period: int) -> np.ndarray:
        return np.cos(2 * np.pi * (np.arange(SIDE + ROOM) + 0.5) / period) / 2
    return np.add.outer(wave(down), wave(across))


def shrinkage(luma: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """What ShiftedShrinkage.cs takes from the luma."""
    padded = cv2.copyMakeBorder(luma, *[BLOCK] * 4, cv2.BORDER_REPLICATE)
    removed, blocks = np.zeros_like(padded), len(luma) // BLOCK + 1
    limits = ((0.3 * steps.ravel() / 255) ** 4 * (FREQUENCY.ravel() > 0)).astype(np.float32)
    for top in range(BLOCK):
        left = (3 * top + 2) % BLOCK
        part = np.s_[top:top + BLOCK * blocks, left:left + BLOCK * blocks]
        cosines = padded[part].reshape(blocks, BLOCK, blocks, BLOCK).swapaxes(1, 2).reshape(-1, BLOCK * BLOCK) @ COSINES.T
        cosines *= limits / (limits + np.square(cosines * cosines) + 1e-20)
        removed[part] += (cosines @ COSINES).reshape(blocks, blocks, BLOCK, BLOCK).swapaxes(1, 2).reshape(BLOCK * blocks, -1)
    return removed[BLOCK:-BLOCK, BLOCK:-BLOCK] / BLOCK


def inputs(decoded: np.ndarray, told: Encoding) -> tuple[np.ndarray, float, np.ndarray]:
    """The planes, their unit, and the shrinkage. The unit grows with the steps, as the error does."""
    ycc, (luma_logs, chroma_logs) = cv2.transform(decoded, TO_YCC), np.log(told.steps)
    luma, level = np.ascontiguousarray(ycc[..., 0]), luma_logs[LOW].mean()
    settings = level - 2.5, chroma_logs[LOW].mean() - 2.5, luma_logs[HIGH].mean() - level - 0.5
    unit = float(np.exp(0.6 * level)) / 255
    removed, (down, across) = shrinkage(luma, told.steps[0]), SUBSAMPLINGS[told.subsampling]
    detail = (ycc - cv2.blur(ycc, (9, 9))) * np.array([0.4, 1, 1]) / unit
    planes = [detail / np.sqrt(1 + np.abs(detail) / 4), 2 * removed / unit, luma - 0.5,
              *(np.full_like(luma, value / 2) for value in settings),
              block_pattern(BLOCK, BLOCK), block_pattern(BLOCK * down, BLOCK * across)]
    return np.dstack(planes), unit, removed[..., None]


def estimated(rng: Generator, true: Encoding) -> Encoding:
    """Steps that are estimated are a little off, and the chroma's most."""
    return Encoding(true.steps * np.exp(rng.normal(0, [0.02, 0.1]))[:, None, None], true.subsampling)


class JpegTask(Task):
    weights = "Core/Jpeg/jpeg.prnet"
    cycles = ((48000, 1.4e-3),)
    batch = 16
    checks = 400

    def network(self) -> UNet:
        self.learner = UNet(inputs=10, outputs=3, widths=(48, 64, 80), down=(1, 2, 1), up=(1, 1))
        return self.learner

    @torch.no_grad()
    def repaired(self, decoded: np.ndarray, told: Encoding) -> np.ndarray:
        """By the network as it is so far. Such a picture still shows its grid, and should stay as it is."""
        planes, unit, removed = inputs(decoded, told)
        output = self.learner(torch.tensor(planes, dtype=torch.float32).permute(2, 0, 1)[None])[0].permute(1, 2, 0).numpy()
        return to_floats(to_bytes(decoded - removed + unit * output @ TO_RGB.T))

    def example(self, rng: Generator, photos: Photos) -> Example:
        clean = to_bytes(original(rng, photos))
        scale = log_uniform(rng, 0.15, 7) if rng.random() < 0.94 else log_uniform(rng, 0.04, 12)
        main = encoding(rng, scale)
        decoded = to_floats(np.ascontiguousarray(compressed(rng, clean, scale, main)))
        if not photos.are_set_aside and rng.random() < 0.05:
            decoded = self.repaired(decoded, main)
            clean = to_bytes(decoded)
        planes, unit, removed = inputs(decoded, estimated(rng, main))
        top, left = BLOCK * rng.integers(0, 2, 2)
        wholes = planes, np.full((*clean.shape[:2], 1), unit), to_floats(clean) - decoded + removed
        return tuple(np.ascontiguousarray(whole[top:top + SIDE, left:left + SIDE], np.float32) for whole in wholes)

    def losses(self, output: Tensor, *targets: Tensor) -> Tensor:
        unit, correction = targets
        rgb = ((output * unit).permute(0, 2, 3, 1) @ output.new_tensor(TO_RGB.T)).permute(0, 3, 1, 2)
        return decibels(rgb - correction, floor=3e-5 + FLOOR * unit[:, 0, 0, 0].square())


TASK = JpegTask
