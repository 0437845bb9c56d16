"""Remove Camera Noise's finish. Core itself measures and recovers each picture, so build first: dotnet build -c Release"""
from pathlib import Path

import numpy as np
from numpy.random import Generator
from torch import Tensor

from core import server
from noisy_shots import Shot, shot_of
from photos import Photos, turned
from task import Example, Task
from unet import UNet

INPUTS, PICTURE, SIDE = 12, 208, 64
CROPS_PER_PICTURE, FIRST_PICTURES = 80, 100
ADAPTED_SHARE = 0.13


class DenoiseTask(Task):
    weights = "Core/Denoising/denoise.prnet"
    cycles = ((17000, 1.3e-3),)
    checks = 100

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.pictures: list[tuple[np.ndarray, float]] = []

    def network(self) -> UNet:
        return UNet(INPUTS, outputs=3, widths=(32, 48, 64), down=(1, 1, 1), up=(1, 1))

    def described(self, shot: Shot, adapts: bool) -> tuple[np.ndarray, float]:
        """The inputs, the sigma and the right outputs, as planes, and the mean squared error of the recovery."""
        (requests, answers), channels = server("finish-examples"), shot.noisy.shape[2]
        header = np.array([PICTURE, channels, shot.level or np.nan, adapts])
        for part in (header, shot.noisy.transpose(2, 0, 1), shot.clean.transpose(2, 0, 1)):
            requests.write(part.astype(np.float32).tobytes())
        requests.flush()
        answer = answers.read(4 * (INPUTS + 1 + channels) * PICTURE ** 2)
        planes = np.zeros((PICTURE, PICTURE, INPUTS + 4), np.float32)
        planes[..., :INPUTS + 1 + channels] = np.frombuffer(answer, np.float32).reshape(-1, PICTURE, PICTURE).transpose(1, 2, 0)
        error = float(np.square(planes[..., -3:]).mean())
        planes[..., -3:] /= planes[..., INPUTS, None]
        return planes.astype(np.float16), error

    def example(self, rng: Generator, photos: Photos) -> Example:
        if photos.are_set_aside:
            planes, error = self.described(shot_of(rng, photos, PICTURE), rng.random() < ADAPTED_SHARE)
        else:
            if len(self.pictures) < FIRST_PICTURES or rng.random() < 1 / CROPS_PER_PICTURE:
                self.pictures.append(self.described(shot_of(rng, photos, PICTURE), rng.random() < ADAPTED_SHARE))

            # The newest pictures have been seen least.
            planes, error = self.pictures[int(len(self.pictures) * rng.random() ** 0.5)]
        top, left = rng.integers(0, PICTURE - SIDE + 1, 2)
        crop = turned(rng, planes[top:top + SIDE, left:left + SIDE]).astype(np.float32)
        return crop[..., :INPUTS], crop[..., INPUTS, None], crop[..., -3:], np.full((1, 1, 1), error, np.float32)

    def losses(self, output: Tensor, *targets: Tensor) -> Tensor:
        """In decibels. The whole picture's error is a floor, or flat crops would count most, and faint detail would be lost."""
        sigmas, right, picture_error = targets
        return 10 * (((output - right) * sigmas).square().mean((1, 2, 3)) + picture_error.flatten() / 2 + 3e-6).log10()


TASK = DenoiseTask
