"""Writes the weights file that Core/Networks/WeightsFile.cs reads. docs/networks.md has the format."""
import struct
from pathlib import Path

from torch import Tensor, nn

from unet import UNet

VERSION = 1
CONVOLUTION, HALVING, DOUBLING = range(3)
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

    def add_blocks(self, blocks: nn.Sequential, source: int) -> int:
        for block in blocks:
            inner = self.add(CONVOLUTION, block.first.weight, block.first.bias, source, relu=True)
            source = self.add(CONVOLUTION, block.second.weight, block.second.bias, inner, addend=source)
        return source

    def save(self, path: Path, inputs: int, fold: int) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"PRNT" + struct.pack("<4H", VERSION, inputs, fold, len(self.records)) + b"".join(self.records))


def export(network: UNet, path: Path) -> None:
    layers = Layers()
    levels = [layers.add_blocks(network.encoders[0], layers.add(CONVOLUTION, network.head.weight, network.head.bias, 0))]
    for halving, encoder in zip(network.halvings, network.encoders[1:]):
        levels.append(layers.add_blocks(encoder, layers.add(HALVING, halving.weight, halving.bias, levels[-1])))
    last = levels.pop()
    for doubling, decoder in zip(network.doublings[::-1], network.decoders[::-1]):
        last = layers.add(DOUBLING, doubling.weight.transpose(0, 1), doubling.bias, last, addend=levels.pop())
        last = layers.add_blocks(decoder, last)
    layers.add(CONVOLUTION, network.tail.weight, network.tail.bias, last)
    layers.save(path, network.inputs, network.fold)
