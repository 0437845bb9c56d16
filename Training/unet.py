"""A U-Net (Ronneberger and others 2015) that corrects a picture: residual blocks, without normalisation."""
from collections.abc import Sequence

from torch import Tensor, nn
from torch.nn import functional

from export import CONVOLUTION, DOUBLING, HALVING, Layers, Model


class Block(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.first, self.second = (nn.Conv2d(width, width, 3, padding=1) for _ in range(2))

    def forward(self, features: Tensor) -> Tensor:
        return self.second(self.first(features).relu_()).add_(features)


def blocks(width: int, count: int) -> nn.Sequential:
    return nn.Sequential(*(Block(width) for _ in range(count)))


class UNet(Model):
    """Maps planes to planes of the same size, and starts out giving zeros.

    Each level halves the size, so a picture's sides must be multiples of fold * 2 ** (levels - 1). `down` counts the blocks of
    each level on the way down, the coarsest too, and `up` those of the others on the way back. Core runs widths that are
    multiples of 16 fastest.
    """

    def __init__(self, inputs: int, outputs: int, widths: Sequence[int] = (32, 48, 80), down: Sequence[int] = (1, 1, 2),
                 up: Sequence[int] = (1, 1), fold: int = 2) -> None:
        super().__init__(inputs, fold)
        steps = list(zip(widths, widths[1:]))
        self.head = nn.Conv2d(inputs * fold ** 2, widths[0], 3, padding=1)
        self.encoders = nn.ModuleList(blocks(width, count) for width, count in zip(widths, down, strict=True))
        self.halvings = nn.ModuleList(nn.Conv2d(fine, coarse, 2, 2) for fine, coarse in steps)
        self.doublings = nn.ModuleList(nn.ConvTranspose2d(coarse, fine, 2, 2) for fine, coarse in steps)
        self.decoders = nn.ModuleList(blocks(width, count) for width, count in zip(widths[:-1], up, strict=True))
        self.tail = nn.Conv2d(widths[0], outputs * fold ** 2, 3, padding=1)
        nn.init.zeros_(self.tail.weight)
        nn.init.zeros_(self.tail.bias)

    def forward(self, planes: Tensor) -> Tensor:
        levels = [self.encoders[0](self.head(functional.pixel_unshuffle(planes, self.fold)))]
        for halving, encoder in zip(self.halvings, self.encoders[1:]):
            levels.append(encoder(halving(levels[-1])))
        features = levels.pop()
        for doubling, decoder in zip(self.doublings[::-1], self.decoders[::-1]):
            features = decoder(doubling(features).add_(levels.pop()))
        return functional.pixel_shuffle(self.tail(features), self.fold)

    def describe(self, layers: Layers) -> None:
        def through(residuals: nn.Sequential, source: int) -> int:
            for block in residuals:
                inner = layers.add(CONVOLUTION, block.first.weight, block.first.bias, source, relu=True)
                source = layers.add(CONVOLUTION, block.second.weight, block.second.bias, inner, addend=source)
            return source

        levels = [through(self.encoders[0], layers.add(CONVOLUTION, self.head.weight, self.head.bias, 0))]
        for halving, encoder in zip(self.halvings, self.encoders[1:]):
            levels.append(through(encoder, layers.add(HALVING, halving.weight, halving.bias, levels[-1])))
        last = levels.pop()
        for doubling, decoder in zip(self.doublings[::-1], self.decoders[::-1]):
            last = through(decoder, layers.add(DOUBLING, doubling.weight.transpose(0, 1), doubling.bias, last, levels.pop()))
        layers.add(CONVOLUTION, self.tail.weight, self.tail.bias, last)
