"""Deblurring's finish: from a photo and its recovery to a better change, and a gate on that. Run blur_pairs.py first."""
from functools import cache
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from photos import Photos, turned
from task import Example, Task, decibels, gate
from unet import UNet

SIDE, BLOCK, PLANES = 80, 10, 11
PHOTO_SCALE, MIDDLE_TONE, CHANGE_SCALE, MOST_GAIN, MOST_CORRECTION = 4, 0.4, 10, 2, 10  # As in Core/Deblurring/Finish.
UNSEEN = (1.5 / 255) ** 2  # A squared error that nobody sees.
ORDINARY = (4 / 255) ** 2  # The floor of a whole crop's error, or plain crops would count most, and texture would be lost.
BLOCK_SHARE = 0.3  # Judged block by block too, or ripples in a sky would count for nothing beside a lamp.
NEARLY_RIGHT = (10 / 255) ** 2  # A block is judged by where the photo was as near the truth as this, so an outline hides no halo.
JITTER = 0.2  # Of the conditions. Exact, they would name the shot, and the network would learn its answer by heart.
GATE_WEIGHT = 1.5  # In decibels per nat.
BLEND_WEIGHT = 0.5  # Of the blended result, beside the corrected recovery.
CHANGE_FLOOR = 0.02  # Of the recovery's squared change. Without it, leaving a photo alone would earn more than any restoring.


@cache
def pairs(folder: Path, are_set_aside: bool) -> list[tuple[np.ndarray, np.ndarray, float]]:
    """For each shot, the planes that vary, the 2x2 squares of conditions, and the share of its edges where the kernel holds."""
    def read(path: Path) -> tuple[np.ndarray, np.ndarray, float]:
        planes = np.load(path)
        edges = np.hypot(*np.gradient(planes[::2, ::2, 1].astype(np.float32))) + 1e-6
        coverage = float(np.average(planes[::2, ::2, -1], weights=edges))
        return np.delete(planes, [PLANES - 2, PLANES - 1], 2), planes[:2, :2, PLANES - 2:PLANES].astype(np.float32), coverage

    paths = sorted(folder.glob("check*.npy" if are_set_aside else "learn*.npy"))
    if not paths:
        raise SystemExit(f"{folder} holds no pairs. Make them with blur_pairs.py.")
    return [read(path) for path in paths]


def told_coverage(rng: Generator, coverage: float) -> float:
    """Core's trial knows none, and measures roughly what the finish is then told. A tile may be unlike the rest of its photo."""
    return float(rng.choice([0.5, np.clip(coverage - abs(rng.normal(0, 0.2)) + 0.05, 0, 1), rng.random()], p=[0.3, 0.55, 0.15]))


class BlurTask(Task):
    weights = "Core/Deblurring/Finish/finish.prnet"
    cycles = (43000, 1.4e-3), (42000, 7e-4), (27000, 5e-4), (36000, 7e-4), (8000, 2.5e-4), (2000, 1e-4)
    batch = 7
    checks = 300

    def network(self) -> UNet:
        network = UNet(inputs=PLANES, outputs=5, widths=(32, 48, 64, 64), down=(1, 1, 1, 1), up=(1, 0, 1))
        network.tail.bias.data[-4:] = 1  # The gate starts out mostly open.
        return network

    def example(self, rng: Generator, photos: Photos) -> Example:
        shots = pairs(self.folder, photos.are_set_aside)
        planes, conditions, coverage = shots[rng.integers(len(shots))]
        conditions = conditions + JITTER * rng.standard_normal(conditions.shape, np.float32)
        conditions[1, 1, 1] = 2 * told_coverage(rng, coverage) - 1
        top, left = np.clip(rng.integers(-8, len(planes) - SIDE + 9, 2), 0, len(planes) - SIDE)
        crop = turned(rng, planes[top:top + SIDE, left:left + SIDE]).astype(np.float32)
        colours = rng.permutation(3) if rng.random() < 0.25 else np.arange(3)[::rng.choice([1, -1])]
        inputs = np.dstack([crop[..., [*colours, *3 + colours, 6, 7, 8]], np.tile(conditions, (SIDE // 2, SIDE // 2, 1))])
        photo, change = inputs[..., :3] / PHOTO_SCALE + MIDDLE_TONE, inputs[..., 3:6] / CHANGE_SCALE
        return inputs, photo, change, crop[..., 9 + colours], crop[..., 12:]

    def losses(self, output: Tensor, *targets: Tensor) -> Tensor:
        """The correction learns under the true gate. Under its own, it would learn to cancel the recovery."""
        photo, change, wanted, holds = targets
        limits = MOST_CORRECTION * functional.avg_pool2d(change.abs(), 5, 1, 2)
        corrected = photo + MOST_GAIN * gate(output[:, 3:4]) * change + (output[:, :3] / CHANGE_SCALE).clamp(-limits, limits)
        darkest = -functional.max_pool2d(-torch.minimum(photo, photo + change), 5, 1, 2)
        corrected = corrected.lerp(corrected.maximum(darkest).clamp(max=1), 0.9) - photo  # What is cut off keeps some slope.
        error, odds = holds * corrected - wanted, output[:, 4:]
        harm = error.square() / (1 + functional.avg_pool2d(wanted.square().mean(1, keepdim=True), 3, 1, 1) / NEARLY_RIGHT)
        blocks = 10 * (functional.avg_pool2d(harm.mean(1, keepdim=True), BLOCK) + UNSEEN).log10()
        correction = ((1 - BLOCK_SHARE) * holds.mean((1, 2, 3)) * decibels(error, ORDINARY)
                      + BLOCK_SHARE * (functional.avg_pool2d(holds, BLOCK) * blocks).mean((1, 2, 3)))
        blend = decibels(gate(odds) * corrected.detach() - wanted, UNSEEN + CHANGE_FLOOR * change.square().mean((1, 2, 3)))
        doubt = functional.binary_cross_entropy_with_logits(odds, holds, reduction="none").mean((1, 2, 3))
        return correction + BLEND_WEIGHT * blend + GATE_WEIGHT * doubt


TASK = BlurTask
