"""Writes the weights file that Core/Networks/WeightsFile.cs reads. docs/networks.md has the format."""
import struct
from abc import ABC, abstractmethod
from pathlib import Path

from torch import Tensor, nn

VERSION = 1
CONVOLUTION, HALVING, DOUBLING, POOLING = range(4)
NO_MAP = 0xFFFF


class Layers:
    """Map 0 is the input, and each layer makes the next."""

    def __init__(self) -> None:
        self.records: list[bytes] = []

    def add(self, kind: int, weights: Tensor, biases: Tensor, source: int, addend: int = NO_MAP, relu: bool = False) -> int:
        """Takes weights by output, input, row and column, and returns the number of the new map."""
        values = b"".join(part.detach().numpy().astype("<f2").tobytes() for part in (weights, biases))
        self.records.append(struct.pack("<B?3H", kind, relu, source, addend, len(biases)) + values)
        return len(self.records)

    def add_pooling(self, source: int) -> int:
        self.records.append(struct.pack("<B?3H", POOLING, False, source, NO_MAP, 0))
        return len(self.records)


class Model(nn.Module, ABC):
    """A network that Core can run. Each `fold` x `fold` square of pixels becomes channels first (a pixel-unshuffle)."""

    def __init__(self, inputs: int, fold: int) -> None:
        super().__init__()
        self.inputs, self.fold = inputs, fold

    @abstractmethod
    def describe(self, layers: Layers) -> None:
        """Adds its layers, in the order of use."""

    def export(self, path: Path) -> None:
        layers = Layers()
        self.describe(layers)
        path.parent.mkdir(parents=True, exist_ok=True)
        header = struct.pack("<4H", VERSION, self.inputs, self.fold, len(layers.records))
        path.write_bytes(b"PRNT" + header + b"".join(layers.records))
