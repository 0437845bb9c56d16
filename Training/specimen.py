#!/usr/bin/env python3
"""Writes a tiny random network, an input and PyTorch's output for it, which the tests hold Core's engine against."""
import torch

from export import export
from train import ROOT
from unet import UNet


def main() -> None:
    torch.manual_seed(0)
    network = UNet(inputs=3, outputs=2, widths=(12, 20, 8), down=(1, 1, 1), up=(1, 1))
    for weights in network.parameters():
        weights.data = (torch.randn_like(weights) / (weights[0].numel() + 8) ** 0.5).half().float()
    planes, folder = torch.randn(1, 3, 24, 40), ROOT / "Tests/Core/Networks/Specimen"
    export(network, folder / "network.prnet")
    for name, tensor in (("input", planes), ("output", network(planes))):
        (folder / f"{name}.bin").write_bytes(tensor.detach().numpy().astype("<f4").tobytes())


if __name__ == "__main__":
    main()
