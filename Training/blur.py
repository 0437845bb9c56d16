"""Deblurring's finish: from a photo and its recovery to a gate between them, and a correction. Run blur_pairs.py first."""
from functools import cache
from pathlib import Path

import numpy as np
from numpy.random import Generator
from torch import Tensor
from torch.nn import functional

from photos import Photos, turned
from task import Example, Task, decibels
from unet import UNet

SIDE, BLOCK, PLANES = 96, 12, 10
PHOTO_SCALE, MIDDLE_TONE, CHANGE_SCALE = 4, 0.4, 10  # As in Core/Deblurring/Finishing.
UNSEEN = (1.5 / 255) ** 2  # A squared error that nobody sees.
BLOCK_SHARE = 0.35  # Judged block by block too, or ripples in a sky would count for nothing beside a lamp.
GATE_WEIGHT = 3.0  # In decibels per nat.
BLEND_WEIGHT = 0.4  # Of the blended result, beside the corrected recovery.
CHANGE_FLOOR = 0.02  # Of the recovery's squared change. Without it, leaving a photo alone would earn more than any restoring.


@cache
def pairs(folder: Path, are_set_aside: bool) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each shot, the planes that vary with the wanted correction and where the kernel holds, and its 2x2 conditions."""
    def read(path: Path) -> tuple[np.ndarray, np.ndarray]:
        values, wanted = np.fromfile(path, np.float16), np.load(path.with_suffix(".npy"))
        planes = values[1:].reshape(PLANES, *wanted.shape[:2]).transpose(1, 2, 0)
        if values[0] != 1:  # The gain of a dark picture.
            wanted[..., :3] = np.minimum(values[0] * wanted[..., :3], 1 - MIDDLE_TONE - planes[..., :3] / PHOTO_SCALE)
        return np.dstack([planes[..., :-1], wanted]), planes[:2, :2, -1:].copy()

    paths = sorted(folder.glob("check*.planes" if are_set_aside else "learn*.planes"))
    if not paths:
        raise SystemExit(f"{folder} holds no pairs. Make them with blur_pairs.py.")
    return [read(path) for path in paths]


class BlurTask(Task):
    weights = "Core/Deblurring/finish.prnet"
    cycles = ((10000, 1e-3),)
    batch = 6
    checks = 300

    def network(self) -> UNet:
        network = UNet(inputs=PLANES, outputs=4, widths=(32, 48, 64, 64), down=(1, 1, 1, 1), up=(1, 0, 1))
        network.tail.bias.data[-4:] = 1  # The gate starts out mostly open.
        return network

    def example(self, rng: Generator, photos: Photos) -> Example:
        shots = pairs(self.folder, photos.are_set_aside)
        planes, conditions = shots[rng.integers(len(shots))]
        top, left = np.clip(rng.integers(-8, len(planes) - SIDE + 9, 2), 0, len(planes) - SIDE)
        crop = turned(rng, planes[top:top + SIDE, left:left + SIDE]).astype(np.float32)
        colours = rng.permutation(3) if rng.random() < 0.25 else np.arange(3)[::rng.choice([1, -1])]
        inputs = np.dstack([crop[..., [*colours, *3 + colours, 6, 7, 8]], np.tile(conditions, (SIDE // 2, SIDE // 2, 1))])
        photo, change = inputs[..., :3] / PHOTO_SCALE + MIDDLE_TONE, inputs[..., 3:6] / CHANGE_SCALE
        return inputs, photo, change, crop[..., 9 + colours], crop[..., 12:]

    def losses(self, output: Tensor, *targets: Tensor) -> Tensor:
        """The correction learns under the true gate. Under its own, it would learn to cancel the recovery."""
        photo, change, wanted, holds = targets
        corrected = photo + change + output[:, :3] / CHANGE_SCALE
        corrected = corrected.lerp(corrected.clamp(0, 1), 0.9) - photo  # A little of what is cut off keeps its slope.
        error, gate = holds * corrected - wanted, output[:, 3:]
        blocks = 10 * (functional.avg_pool2d(error.square().mean(1, keepdim=True), BLOCK) + UNSEEN).log10()
        correction = ((1 - BLOCK_SHARE) * holds.mean((1, 2, 3)) * decibels(error, UNSEEN)
                      + BLOCK_SHARE * (functional.avg_pool2d(holds, BLOCK) * blocks).mean((1, 2, 3)))
        blend = decibels(gate.sigmoid() * corrected.detach() - wanted, UNSEEN + CHANGE_FLOOR * change.square().mean((1, 2, 3)))
        doubt = functional.binary_cross_entropy_with_logits(gate, holds, reduction="none").mean((1, 2, 3))
        return correction + BLEND_WEIGHT * blend + GATE_WEIGHT * doubt


TASK = BlurTask
