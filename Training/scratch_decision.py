#!/usr/bin/env python3
"""Fits the decision on straight lines, and writes Core/Dust/Decision/scratch.prdense. Core finds the lines, so build first.

  scratch_decision.py --data DATA
"""
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

from command import ROOT, parser_for, use_one_core
from core import records
from dense import Dense, fit
from dust.lines import Line, lined_photo
from photos import Photos

PHOTOS, JITTER = 4000, 0.15
IS_BRIGHT = 0  # Its place in the evidence.

# What mending a line gains, in any photo and in one whose user has named its kind. Most photos have no scratch at all.
SCRATCH, WIRE, SCENE = (1, 1), (-3, -0.1), (-3, -1)


def lines_in(rng: np.random.Generator, photos: Photos) -> list[np.ndarray]:
    """For each line that Core finds, the two gains and the evidence."""
    photo = lined_photo(rng, photos)

    def is_among(record: np.ndarray, drawn: list[Line]) -> bool:
        return any(abs(line.row - record[0]) < 2 and line.is_bright == record[1 + IS_BRIGHT] for line in drawn)

    return [np.append(SCRATCH if is_among(record, photo.scratches) else WIRE if is_among(record, photo.wires) else SCENE,
                      record[1:]) for record in records("scratch-examples", photo.pixels)]


def examples(photos: Photos, count: int) -> Tensor:
    found = [lines_in(np.random.default_rng([5, photos.are_set_aside, index]), photos) for index in range(count)]
    return torch.tensor(np.array([line for lines in found for line in lines], np.float32))


def summary(network: Dense, rows: Tensor) -> str:
    is_taken, is_scratch = network(rows[:, 2:]) > 0, rows[:, 0] > 0
    return (f"without and with their kind named, {is_taken[is_scratch].sum(0).tolist()} of {is_scratch.sum()} scratches are "
            f"taken, and {is_taken[~is_scratch].sum(0).tolist()} of {(~is_scratch).sum()} other lines")


def main() -> None:
    data = parser_for(__doc__).parse_args().data
    use_one_core()
    fitted, checked = examples(Photos(data, are_set_aside=False), PHOTOS), examples(Photos(data, are_set_aside=True), PHOTOS // 8)
    gains, evidence = fitted[:, :2], fitted[:, 2:]

    def loss(odds: Tensor, rows: Tensor) -> Tensor:
        return cross_entropy(odds, (gains[rows] > 0).float(), gains[rows].abs())

    network = fit(evidence, torch.ones(len(evidence)), torch.full(evidence.shape[1:], JITTER), (32, 16, 2), 5000, loss)
    network.export(ROOT / "Core/Dust/Decision/scratch.prdense")
    print(f"Fitted: {summary(network, fitted)}\nChecked: {summary(network, checked)}")


if __name__ == "__main__":
    main()
