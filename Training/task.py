"""What the trainer needs to know of a task. A task is a module with a subclass of Task, named TASK."""
from abc import ABC, abstractmethod
from pathlib import Path

import numpy as np
from numpy.random import Generator
from torch import Tensor

from export import Model
from photos import Photos

# Float arrays by row, column and channel. The first is the network's input, and the others are for the loss.
Example = tuple[np.ndarray, ...]


class Task(ABC):
    weights: str  # The file to write, from the repository's root.
    cycles: tuple[tuple[int, float], ...]  # The steps and the learning rate of each. Without normalisation, ReLUs die over 1e-3.
    batch = 8
    uses = 1.0  # How often an example is learned from, on average. Above 1 where making one costs more than learning from it.
    is_symmetric = False  # Whether an example stays true when all its parts are flipped or turned alike.
    checks = 240  # The number of examples, from the photos set aside, that choose the weights.

    def __init__(self, folder: Path) -> None:
        self.folder = folder  # Holds the checkpoint, and whatever the task has made beforehand.

    @abstractmethod
    def network(self) -> Model:
        ...

    @abstractmethod
    def example(self, rng: Generator, photos: Photos) -> Example:
        """All of a task's examples have one size."""

    @abstractmethod
    def losses(self, output: Tensor, *targets: Tensor) -> Tensor:
        """One for each example. Tensors are by example, channel, row and column."""


def decibels(error: Tensor, floor: float | Tensor = 1e-6) -> Tensor:
    """Minus each example's PSNR, so that lightly damaged ones count too. The floor keeps perfect ones from counting most."""
    return 10 * (error.square().mean((1, 2, 3)) + floor).log10()


def gate(log_odds: Tensor) -> Tensor:
    """The share of a change to make, as in Core/Deblurring/Finish/HardSigmoid.cs."""
    return (log_odds / 3 + 0.5).clamp(0, 1)
