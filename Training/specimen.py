#!/usr/bin/env python3
"""Writes tiny random networks, an input and PyTorch's outputs for it, which the tests hold Core's engine against."""
import torch

from detector import Detector
from export import Model
from train import ROOT
from unet import UNet

FOLDER = ROOT / "Tests/Core/Networks/Specimen"


def save(name: str, tensor: torch.Tensor) -> None:
    (FOLDER / f"{name}.bin").write_bytes(tensor.detach().numpy().astype("<f4").tobytes())


def main() -> None:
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
