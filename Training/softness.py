#!/usr/bin/env python3
"""Trains the two dense networks that measure a photo's softness, in about seven minutes on one core.

  softness.py --data DATA

One judges each window, and the other the windows' weighted means (after Zaheer and others 2017; Ilse and others 2018).
"""
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from blur_kernels import disc
from command import ARTIFACTS, ROOT, parser_for, use_one_core
from dense import Dense
from photos import Photos, to_floats
from soap import Soap
from softness_scenes import (RESPONSE_SIDE, WINDOWS, Extent, Scene, camera_scene, grey_photos, plain_scene, print_scene,
                             response_of)
from softness_windows import SIDE, statistics
from train import DECAY_SHARE, WARM_UP

# How many of each to learn from, and to check on.
KINDS: list[tuple[Callable[..., Scene], int, int]] = [(camera_scene, 14000, 800), (print_scene, 5000, 200),
                                                      (plain_scene, 300, 20)]
STEPS, BATCH, RATE = 6000, 64, 3e-3
POOLS, POOL_WIDTH = 3, 16
SIGMAS, RADII = (0.5, 3.2), (1.2, 4.3)  # The least and the greatest, in pixels.
OWN_SIGMA = 0.45  # What the photos have before any blur is added, beside a really crisp one. It is to be undone too.

DOWN, ACROSS = (axis.flatten() for axis in torch.meshgrid(torch.fft.fftfreq(RESPONSE_SIDE), torch.fft.rfftfreq(RESPONSE_SIDE),
                                                          indexing="ij"))
SCENE_POWER = 4 / (ACROSS ** 2 + DOWN ** 2 + 1e-4) ** 1.1  # Of a usual photo, in grey levels squared.
OWN_RESPONSE = (-2 * (torch.pi * OWN_SIGMA) ** 2 * (ACROSS ** 2 + DOWN ** 2)).exp()
DISCS = torch.from_numpy(np.stack([response_of(disc(radius)).ravel() for radius in np.geomspace(*RADII, 65)]))


class Estimator(nn.Module):
    def __init__(self, examples: Tensor) -> None:
        super().__init__()
        self.window = Dense(examples.flatten(0, 1), (96, 64, POOLS * (1 + POOL_WIDTH)))
        self.photo = Dense(torch.randn(1000, POOLS * POOL_WIDTH), (64, 48, len(Extent) + 5))
        self.own_spread = nn.Linear(POOLS * (1 + POOL_WIDTH), 1)  # Only to teach the first network sooner.

    def forward(self, windows: Tensor) -> tuple[Tensor, Tensor]:
        judged = self.window(windows)
        pools = judged.unflatten(2, (POOLS, -1))
        return self.photo((pools[..., :1].softmax(1) * pools[..., 1:]).sum(1).flatten(1)), self.own_spread(judged)[..., 0]


def gaussian_response(size: Tensor, upright: Tensor, slanted: Tensor) -> Tensor:
    """The two last stretch it: their length is the logarithm of the long sigma over the mean one."""
    sigma = SIGMAS[0] * (SIGMAS[1] / SIGMAS[0]) ** size.sigmoid()
    stretch = (upright ** 2 + slanted ** 2 + 1e-8).sqrt()
    along = (upright * (ACROSS ** 2 - DOWN ** 2) - slanted * 2 * ACROSS * DOWN) / stretch
    squared = (2 * stretch).cosh() * (ACROSS ** 2 + DOWN ** 2) + (2 * stretch).sinh() * along
    return (-2 * (torch.pi * sigma) ** 2 * squared).exp()


def disc_response(size: Tensor) -> Tensor:
    place = size.sigmoid() * (len(DISCS) - 1.001)
    below = place[:, 0].long()
    return torch.lerp(DISCS[below], DISCS[below + 1], place.frac())


def error_left(assumed: Tensor, true: Tensor, noise: Tensor) -> Tensor:
    """In dB, by a Wiener filter for the assumed blur. So any blur can be learned from, whether or not it has either shape."""
    noise_power = noise[:, None] ** 2 + 4
    gain = assumed * SCENE_POWER / (assumed ** 2 * SCENE_POWER + noise_power)
    return 10 * (SCENE_POWER * (gain * true - 1) ** 2 + noise_power * gain ** 2).sum(1).log10()


def losses(network: Estimator, windows: Tensor, spreads: Tensor, extents: Tensor, responses: Tensor, noise: Tensor) -> Tensor:
    """For the extent, for the kernel in dB beyond the true one's error, and for each window's own spread."""
    outputs, own_spreads = network(windows)
    disc_odds, radius, sigma, upright, slanted = outputs[:, len(Extent):].split(1, 1)
    responses = responses * OWN_RESPONSE
    least = error_left(responses, responses, noise)
    gaussian, round_ = (error_left(assumed, responses, noise) - least
                        for assumed in (gaussian_response(sigma, upright.tanh() / 2, slanted.tanh() / 2), disc_response(radius)))

    # Each shape is also fitted where it is not chosen, or the one that starts worse would never catch up.
    share = disc_odds[:, 0].sigmoid()
    choice = functional.softplus(disc_odds[:, 0] * (round_ - gaussian).detach().sign()) * (round_ - gaussian).detach().abs()
    kernel = torch.lerp(gaussian, round_, 0.1 + 0.8 * share.detach()) + 0.5 * choice
    return torch.stack([functional.cross_entropy(outputs[:, :len(Extent)], extents), kernel[extents != Extent.NOWHERE].mean(),
                        functional.smooth_l1_loss(own_spreads, (spreads + 0.5).log(), beta=0.1)])


def examples(data: Path, are_set_aside: bool, folder: Path) -> list[Tensor]:
    """The arguments of `losses`. Each kind is made once, and kept in the folder."""
    greys, kinds = grey_photos(Photos(data, are_set_aside)), []
    for kind, (make, learned, checked) in enumerate(KINDS):
        count = checked if are_set_aside else learned
        file = folder / f"{make.__name__}-{count}.pt"
        if not file.exists():
            scenes = (make(np.random.default_rng([are_set_aside, index, kind]), greys) for index in range(count))
            rows = [(statistics(own.windows).astype(np.float32), own.spreads.astype(np.float32), int(own.extent),
                     own.response.ravel(), np.float32(own.noise)) for own in scenes]
            torch.save([torch.from_numpy(np.array(column)) for column in zip(*rows)], file)
        kinds.append(torch.load(file))
    return [torch.cat(column) for column in zip(*kinds)]


def write_specimen(network: Estimator) -> None:
    """The statistics of a sample's first window, and the outputs for its first twelve, which a test holds Core to."""
    green = to_floats(cv2.imread(str(ROOT / "samples/coffee.png"))[40:40 + 3 * SIDE, 130:130 + 4 * SIDE, 1])
    rows = torch.from_numpy(statistics(green.reshape(3, SIDE, 4, SIDE).swapaxes(1, 2).reshape(-1, SIDE, SIDE))).float()
    values = torch.cat([rows[0], network(rows[None])[0][0]]).detach()
    (ROOT / "Tests/Core/Networks/Specimen/softness.bin").write_bytes(values.numpy().astype("<f4").tobytes())


def train(learned: list[Tensor], checks: list[Tensor]) -> Estimator:
    network = Estimator(learned[0])
    optimiser = Soap(network.parameters())
    for step in range(1, STEPS + 1):
        chosen, seen = torch.randint(len(learned[0]), (BATCH,)), torch.randperm(WINDOWS)[:int(torch.randint(10, WINDOWS + 1, ()))]
        windows, spreads, *others = (column[chosen] for column in learned)
        network.zero_grad()
        losses(network, windows[:, seen], spreads[:, seen], *others).sum().backward()
        optimiser.descend(step, RATE * min(step / WARM_UP, 1, (1 - step / STEPS) / DECAY_SHARE))
        if step % 1000 == 0:
            with torch.no_grad():
                print(f"step {step}: {losses(network, *checks).numpy().round(3)} on the photos set aside", flush=True)
    return network


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--folder", type=Path, default=ARTIFACTS / "softness", help="keeps the generated scenes")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    torch.manual_seed(0)
    use_one_core()
    network = train(*(examples(options.data, are_set_aside, options.folder) for are_set_aside in (False, True)))
    network.window.export(ROOT / "Core/Deblurring/Softness/softness-window.prdense")
    network.photo.export(ROOT / "Core/Deblurring/Softness/softness-photo.prdense")
    write_specimen(network)


if __name__ == "__main__":
    main()
