"""Remove Camera Noise's finish. Core itself measures and recovers each picture, so build first: dotnet build -c Release"""
from collections import deque
from pathlib import Path

import numpy as np
from numpy.random import Generator
from torch import Tensor

from core import server
from noisy_shots import shot_of
from photos import Photos, blur, turned
from task import Example, Task
from unet import UNet

INPUTS, PICTURE, SIDE = 14, 208, 64
CROPS_PER_PICTURE = 24  # With more, the network learns each picture's noise by heart.
FIRST_PICTURES, MOST_PICTURES = 400, 3000
ADAPTED_SHARES = {1: 0.5, 3: 0.18}  # By the number of channels. Adapting is slow, and grey least so.


def shift_of_tone(error: np.ndarray, clean: np.ndarray) -> np.ndarray:
    """The part of an error that is a function of the colour. It depends on how a camera clips, which no picture shows."""
    colour = blur(clean, 1.5).reshape(clean.shape)
    terms = np.dstack([np.ones_like(colour[..., 0]), colour, np.sqrt(colour), np.exp(-20 * colour)])
    rows, values = (part[::3, ::3].reshape(-1, part.shape[2]).astype(float) for part in (terms, error))
    return terms @ np.linalg.solve(rows.T @ rows + 1e-3 * np.eye(terms.shape[2]), rows.T @ values)


class DenoiseTask(Task):
    weights = "Core/Denoising/denoise.prnet"
    cycles = (4000, 1.5e-3), (8000, 1e-3), (44000, 1e-3), (4000, 4e-4)
    batch = 16
    checks = 100

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.pictures: deque[tuple[np.ndarray, float]] = deque(maxlen=MOST_PICTURES)

    def network(self) -> UNet:
        return UNet(INPUTS, outputs=3, widths=(32, 64, 64), down=(1, 1, 1), up=(1, 1))

    def described(self, rng: Generator, photos: Photos) -> tuple[np.ndarray, float]:
        """Of a new shot: the inputs, the sigma and the right outputs, as planes, and the recovery's mean squared error."""
        shot = shot_of(rng, photos, PICTURE)
        (requests, answers), channels = server("finish-examples"), shot.noisy.shape[2]
        header = np.array([PICTURE, channels, shot.level or np.nan, rng.random() < ADAPTED_SHARES[channels]])
        for part in (header, shot.noisy.transpose(2, 0, 1), shot.clean.transpose(2, 0, 1)):
            requests.write(part.astype(np.float32).tobytes())
        requests.flush()
        answer = answers.read(4 * (INPUTS + 1 + channels) * PICTURE ** 2)
        planes = np.zeros((PICTURE, PICTURE, INPUTS + 4), np.float32)
        planes[..., :INPUTS + 1 + channels] = np.frombuffer(answer, np.float32).reshape(-1, PICTURE, PICTURE).transpose(1, 2, 0)
        if shot.is_from_sensor:  # Its tone is left to MeanLight.cs.
            planes[..., -3:] -= shift_of_tone(planes[..., -3:], shot.clean)
        error = float(np.square(planes[..., -3:]).mean())
        planes[..., -3:] /= planes[..., INPUTS, None]
        if np.abs(planes).max() > np.finfo(np.float16).max:  # Rare: a bright point without any noise round it.
            return self.described(rng, photos)
        return planes.astype(np.float16), error

    def example(self, rng: Generator, photos: Photos) -> Example:
        if photos.are_set_aside:
            planes, error = self.described(rng, photos)
        else:
            if len(self.pictures) < FIRST_PICTURES or rng.random() < 1 / CROPS_PER_PICTURE:
                self.pictures.append(self.described(rng, photos))

            # The newest pictures have been seen least.
            planes, error = self.pictures[int(len(self.pictures) * rng.random() ** 0.35)]
        top, left = rng.integers(0, PICTURE - SIDE + 1, 2)
        crop = turned(rng, planes[top:top + SIDE, left:left + SIDE]).astype(np.float32)
        return crop[..., :INPUTS], crop[..., INPUTS, None], crop[..., -3:], np.full((1, 1, 1), error, np.float32)

    def losses(self, output: Tensor, *targets: Tensor) -> Tensor:
        """In decibels. The whole picture's error is a floor, or flat crops would count most, and faint detail would be lost."""
        sigmas, right, picture_error = targets
        return 10 * (((output - right) * sigmas).square().mean((1, 2, 3)) + picture_error.flatten() / 2 + 3e-6).log10()


TASK = DenoiseTask
