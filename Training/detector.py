"""A U-Net that finds things. Max pooling makes it indifferent to where they lie, so it learns much sooner than unet.py's."""
from collections.abc import Sequence

from torch import Tensor, nn
from torch.nn import functional

from export import CONVOLUTION, DOUBLING, NO_MAP, Layers, Model


class Normalised(nn.Module):
    """A convolution, batch normalisation and a ReLU. The weights file holds them as one layer."""

    def __init__(self, convolution: nn.Conv2d | nn.ConvTranspose2d) -> None:
        super().__init__()
        self.convolution, self.norm = convolution, nn.BatchNorm2d(convolution.out_channels, momentum=0.01)

    def forward(self, features: Tensor, addend: Tensor | None = None) -> Tensor:
        features = self.norm(self.convolution(features))
        return (features if addend is None else features.add_(addend)).relu_()

    def describe(self, layers: Layers, source: int, addend: int = NO_MAP) -> int:
        gains = self.norm.weight / (self.norm.running_var + self.norm.eps).sqrt()
        weights = self.convolution.weight
        kind, weights = (DOUBLING, weights.transpose(0, 1)) if self.convolution.transposed else (CONVOLUTION, weights)
        return layers.add(kind, weights * gains[:, None, None, None], self.norm.bias - gains * self.norm.running_mean,
                          source, addend, relu=True)


def chain(inputs: int, width: int, count: int) -> nn.Sequential:
    return nn.Sequential(*(Normalised(nn.Conv2d(width if index else inputs, width, 3, padding=1, bias=False))
                           for index in range(count)))


class Detector(Model):
    """Gives log odds. `down` counts the convolutions of each level on the way down, and `up` those on the way back."""

    def __init__(self, inputs: int, outputs: int, widths: Sequence[int], down: Sequence[int], up: Sequence[int],
                 prior_odds: float) -> None:
        super().__init__(inputs, fold=1)
        self.encoders = nn.ModuleList(map(chain, [inputs, *widths], widths, down))
        self.doublings = nn.ModuleList(Normalised(nn.ConvTranspose2d(coarse, fine, 2, 2, bias=False))
                                       for fine, coarse in zip(widths, widths[1:]))
        self.decoders = nn.ModuleList(map(chain, widths, widths, up))
        self.tail = nn.Conv2d(widths[0], outputs, 3, padding=1)
        nn.init.zeros_(self.tail.weight)
        nn.init.constant_(self.tail.bias, prior_odds)

    def forward(self, planes: Tensor) -> Tensor:
        levels = [self.encoders[0](planes)]
        for encoder in self.encoders[1:]:
            levels.append(encoder(functional.max_pool2d(levels[-1], 2)))
        features = levels.pop()
        for doubling, decoder in zip(self.doublings[::-1], self.decoders[::-1]):
            features = decoder(doubling(features, levels.pop()))
        return self.tail(features)

    def describe(self, layers: Layers) -> None:
        def through(convolutions: nn.Sequential, source: int) -> int:
            for convolution in convolutions:
                source = convolution.describe(layers, source)
            return source

        levels = [through(self.encoders[0], 0)]
        for encoder in self.encoders[1:]:
            levels.append(through(encoder, layers.add_pooling(levels[-1])))
        last = levels.pop()
        for doubling, decoder in zip(self.doublings[::-1], self.decoders[::-1]):
            last = through(decoder, doubling.describe(layers, last, levels.pop()))
        layers.add(CONVOLUTION, self.tail.weight, self.tail.bias, last)
