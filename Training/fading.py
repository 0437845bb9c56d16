#!/usr/bin/env python3
"""Trains the network that tells whether a photo has faded and how, in a few minutes, and writes its weights and its specimen.

  fading.py --data DATA

It needs PyTorch and OpenCV: see docs/networks.md.
"""
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from colour.examples import example
from colour.inputs import SIDE, measure
from colour.scenes import Scenes
from command import ROOT, parser_for, use_one_core
from dense import Dense, averaged
from photos import Photos
from soap import Soap

EXAMPLES, STEPS, BATCH, RATE = 100_000, 3000, 384, 3e-3
MEMBERS = 3  # Their mean errs less on a real print than any one.
WIDTHS = (128, 96, 14)  # The outputs: the odds of fading and of one tone, and a curve for red, green, blue and brightness.
HARM = 1.2  # What changing a sound photo costs, where missing a faded one costs 1.
WEIGHT_DECAY = 0.3  # On top of the optimiser's own, since there are only two hundred photos.
JITTER = 0.1  # Noise on the inputs, in their spreads, so that no photo can be known by them.
FLARE = 0.25


def corrected(values: Tensor, outputs: Tensor) -> Tensor:
    """The curve of Core/Colour/DyeCurve.cs. `outputs` has its three numbers on the last axis."""
    black, white = (0.1 * outputs[..., 0]).clamp(-0.2, 0.6), 1 + 0.1 * outputs[..., 1]
    white, gain = torch.maximum(white, black + 0.2), (0.3 * outputs[..., 2]).clamp(-1.5, 1.5).exp()
    low, high, bent = ((gain * (level + FLARE).log()).exp() for level in (black, white, values))
    return (bent - low) / (high - low)


def log_error(result: Tensor, truth: Tensor) -> Tensor:
    """An error in colour counts twice, since a cast shows more than a picture that is a little light or dark."""
    error = result - truth
    return (2 * error.square().mean((1, 2)) - error.mean(2).square().mean(1) + 1e-4).log()


def loss(outputs: Tensor, verdicts: Tensor, scans: Tensor, truths: Tensor) -> Tensor:
    has_faded, is_one_tone = verdicts.T
    curves = outputs[:, 2:].view(-1, 1, 4, 3)
    result = corrected(scans, torch.where(is_one_tone[:, None, None, None] > 0, curves[:, :, 3:], curves[:, :, :3]))
    gain = log_error(scans, truths) - log_error(result, truths)
    weights = torch.stack([HARM - (HARM - 1) * has_faded, torch.ones_like(has_faded)], 1)

    # The curves learn a little from sound photos too, so that they are gentle wherever the verdict is in doubt.
    correction = torch.where(has_faded > 0, 2 * (0.3 - gain).relu() - gain, -0.15 * gain).mean()
    return correction + binary_cross_entropy_with_logits(outputs[:, :2], verdicts, weights)


def examples(data: Path, count: int, are_set_aside: bool) -> list[Tensor]:
    scenes, rng = Scenes(Photos(data, are_set_aside)), np.random.default_rng(int(are_set_aside))
    return [torch.from_numpy(np.stack(part)) for part in zip(*(example(rng, scenes) for _ in range(count)))]


def train(seed: int, inputs: Tensor, *targets: Tensor) -> Dense:
    torch.manual_seed(seed)
    network = Dense(inputs, WIDTHS)
    optimiser = Soap(network.parameters())
    for step in range(1, STEPS + 1):
        batch = torch.randint(len(inputs), (BATCH,))
        network.zero_grad()
        jittered = inputs[batch] + JITTER * network.spread * torch.randn(BATCH, inputs.shape[1])
        loss(network(jittered), *(target[batch] for target in targets)).backward()
        rate = RATE * min(step / 60, 1, (1 - step / STEPS) / 0.7)
        optimiser.descend(step, rate)
        for weights in network.parameters():
            weights.data *= 1 - rate * WEIGHT_DECAY
    return network


@torch.no_grad()
def describe(network: Dense, inputs: Tensor, verdicts: Tensor, *samples: Tensor) -> str:
    outputs = network(inputs)
    is_wrong, has_faded = ((outputs[:, :2] > 0) != (verdicts > 0)).float(), verdicts[:, 0] > 0
    return (f"loss {loss(outputs, verdicts, *samples):.3f}, sound photos changed {is_wrong[~has_faded, 0].mean():.1%}, "
            f"faded ones missed {is_wrong[has_faded, 0].mean():.1%}, tone mistaken {is_wrong[has_faded, 1].mean():.1%}")


@torch.no_grad()
def write_specimen(network: Dense, path: Path) -> None:
    """The inputs for a pattern that the test draws too, the outputs, and each of the four curves at 0.25, 0.5 and 0.75."""
    y, x, channel = np.indices((3 * SIDE, 3 * SIDE, 3))
    pattern = 0.55 - 0.05 * channel + 0.2 * np.sin(x * x / 301 + y / 7) + 0.08 * np.sin(y * x / 97 + 2 * channel)
    inputs = torch.from_numpy(measure(pattern.astype(np.float32)))
    outputs = network(inputs)
    curves = corrected(torch.tensor([0.25, 0.5, 0.75]), outputs[2:].view(4, 1, 3)).clamp(0, 1)
    path.write_bytes(torch.cat([inputs, outputs, curves.flatten()]).numpy().astype("<f4").tobytes())


def main() -> None:
    data = parser_for(__doc__).parse_args().data
    use_one_core()
    learned = examples(data, EXAMPLES, are_set_aside=False)
    network = averaged([train(seed, *learned) for seed in range(MEMBERS)])
    print("Learned from:", describe(network, *learned))
    print("Set aside:", describe(network, *examples(data, EXAMPLES // 25, are_set_aside=True)))
    network.export(ROOT / "Core/Colour/fading.prdense")
    write_specimen(network, ROOT / "Tests/Core/Networks/Specimen/fading.bin")


if __name__ == "__main__":
    main()
