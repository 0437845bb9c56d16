#!/usr/bin/env python3
"""Writes tiny random networks, an input and PyTorch's outputs for it, and a JPEG with two networks' inputs.

The tests hold Core against them.
"""
import numpy as np
import torch

import dust
import jpeg
from command import ROOT
from detector import Detector
from drawings import chart
from export import Model
from photos import blur, to_bytes, to_floats
from unet import UNet

FOLDER = ROOT / "Tests/Core/Networks/Specimen"


def save(name: str, tensor: torch.Tensor) -> None:
    (FOLDER / f"{name}.bin").write_bytes(tensor.detach().numpy().astype("<f4").tobytes())


def save_jpeg() -> None:
    """Saved at quality 50."""
    encoding, clean = jpeg.Encoding(jpeg.standard_tables().astype(int), 2), chart(np.random.default_rng(0), jpeg.SIDE + jpeg.ROOM)
    picture = to_floats(encoding.applied(to_bytes(blur(clean, 0.6))))
    planes = {"jpeg-planes": jpeg.inputs(picture, encoding)[0][16:48, 16:48], "dust-planes": dust.inputs(picture)[:32, :32]}
    for name, values in {"jpeg-picture": picture, **planes}.items():
        save(name, torch.from_numpy(values).permute(2, 0, 1))


def main() -> None:
    save_jpeg()
    torch.manual_seed(0)
    networks: dict[str, Model] = {
        "unet": UNet(inputs=3, outputs=2, widths=(12, 20, 8), down=(1, 1, 1), up=(1, 1)),
        "detector": Detector(inputs=3, outputs=2, widths=(12, 20, 8), down=(1, 1, 2), up=(0, 1), prior_odds=0)}
    planes = torch.randn(1, 3, 24, 40)
    save("input", planes)
    for name, network in networks.items():
        for weights in network.parameters():
            weights.data = (torch.randn_like(weights) / (weights[0].numel() + 8) ** 0.5).half().float()
        for _ in range(300):  # Until any normalisation has settled.
            network(planes)
        network.eval().export(FOLDER / f"{name}.prnet")
        save(name, network(planes))


if __name__ == "__main__":
    main()
