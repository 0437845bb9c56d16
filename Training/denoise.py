"""Remove Camera Noise's finish. Core itself measures and recovers each picture, so build first: dotnet build -c Release"""
import os
import subprocess
from pathlib import Path

import numpy as np
from numpy.random import Generator
from torch import Tensor

from noisy_shots import Shot, shot_of
from photos import Photos, turned
from task import Example, Task
from unet import UNet

BENCHMARKS = Path(__file__).resolve().parent.parent / "Benchmarks/bin/Release/net10.0/PatchRestore.Benchmarks.dll"
INPUTS, PICTURE, SIDE = 12, 224, 72
CROPS_PER_PICTURE, FIRST_PICTURES = 70, 100


class DenoiseTask(Task):
    weights = "Core/Denoising/denoise.prnet"
    cycles = (12000, 1e-3), (4000, 5e-4)
    checks = 100

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.pictures: list[tuple[np.ndarray, float]] = []
        self.core = subprocess.Popen(["dotnet", os.environ.get("BENCHMARKS", BENCHMARKS), "finish-examples"],
                                     stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def network(self) -> UNet:
        return UNet(INPUTS, outputs=3, widths=(32, 48, 64), down=(1, 1, 1), up=(1, 1))

    def described(self, shot: Shot) -> tuple[np.ndarray, float]:
        """The inputs, the sigma and the right outputs, as planes, and the mean squared error of the recovery."""
        assert self.core.stdin and self.core.stdout
        channels = shot.noisy.shape[2]
        header = np.array([PICTURE, channels, shot.level or np.nan])
        for part in (header, shot.noisy.transpose(2, 0, 1), shot.clean.transpose(2, 0, 1)):
            self.core.stdin.write(part.astype(np.float32).tobytes())
        self.core.stdin.flush()
        answer = self.core.stdout.read(4 * (INPUTS + 1 + channels) * PICTURE ** 2)
        planes = np.zeros((PICTURE, PICTURE, INPUTS + 4), np.float32)
        planes[..., :INPUTS + 1 + channels] = np.frombuffer(answer, np.float32).reshape(-1, PICTURE, PICTURE).transpose(1, 2, 0)
        error = float(np.square(planes[..., -3:]).mean())
        planes[..., -3:] /= planes[..., INPUTS, None]
        return planes.astype(np.float16), error

    def example(self, rng: Generator, photos: Photos) -> Example:
        if photos.are_set_aside:
            planes, error = self.described(shot_of(rng, photos, PICTURE))
        else:
            if len(self.pictures) < FIRST_PICTURES or rng.random() < 1 / CROPS_PER_PICTURE:
                self.pictures.append(self.described(shot_of(rng, photos, PICTURE)))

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
