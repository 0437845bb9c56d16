#!/usr/bin/env python3
"""Fits the decision on each mark, and writes Core/Dust/mark-votes.prdense and mark-decision.prdense.

  dust_decision.py --data DATA

Core finds the candidates, so train both its networks and build first. The candidates are kept in the folder: empty it when
those or the measurements change.
"""
import argparse
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from dense import Dense
from dust.stakes import stakes
from dust.wholes import dusk, whole_photo
from photos import photos_of
from train import ROOT

SQUARES, TOPICS = 12, 8  # The first is MarkDecision.Squares.

# What a harm costs, over a miss of the same size. An undamaged photo counts for less: few of those brought to be mended are.
HARM, CLEAN_HARM = 0.9, 0.35
VOUCHED_SHARE = 0.4  # Of those, where the user has said that there is damage.
CHANGE = 0.15  # What it costs to touch a good pixel at all, as the root of a squared error.
WHOLES, DUSKS = 2040, 400  # How many photos of each sort.
CHECK_EVERY, STEPS, BATCH = 8, 1600, 48
ODDS = [5, 6, 8, 9]  # The measurements that are a network's log odds, as Appearance.cs orders them.
STRANGENESS = 0.6  # The most of their log odds that real marks may lack.
JITTER = 0.3  # In spreads of each measurement.


def measure(folder: Path, data: Path, index: int) -> None:
    if (path := folder / f"{index:05}.npy").exists():
        return
    rng = np.random.default_rng([4, index])
    photos = photos_of(data, are_set_aside=index % CHECK_EVERY == 0)
    scan, is_print = whole_photo(rng, photos) if index < WHOLES else (dusk(rng, photos), False)
    side = len(scan.marks)
    size = (side * rng.uniform(0.2, 0.9, 2)).astype(int) if rng.random() < 0.15 else np.full(2, side)
    area = (*rng.integers(0, side - size + 1), *size)
    np.save(path, stakes(scan, is_print, area, sizes=1 + (side > 900 or rng.random() < 0.15)))


class Decision(nn.Module):
    """Core/Dust/MarkDecision.cs makes the same sums."""

    def __init__(self, looks: Tensor) -> None:
        super().__init__()
        self.votes = Dense(looks, (32, TOPICS))
        sums = torch.randn(len(looks), 4 * TOPICS + 1) / 2 + 0.5  # About their range.
        self.verdict = Dense(torch.cat([looks, sums], 1), (64, 32, 2))
        nn.init.constant_(self.votes.layers[-1].bias, -2)

    def forward(self, looks: Tensor, photos: Tensor, squares: Tensor, is_vouched_for: Tensor) -> Tensor:
        """A row for each candidate. `photos` numbers the photo that it is in."""
        votes, places = self.votes(looks).sigmoid(), photos * SQUARES ** 2 + squares
        grid = votes.new_zeros((int(photos.max()) + 1) * SQUARES ** 2, TOPICS).index_add(0, places, votes)
        grid = grid.view(-1, SQUARES, SQUARES, TOPICS).permute(0, 3, 1, 2)
        nearby = functional.avg_pool2d(grid, 3, 1, 1, divisor_override=1)
        overall = [grid.sum((2, 3)).log1p(), (1 - (-grid).exp()).sum((2, 3)).log1p(), (1 - (-nearby).exp()).mean((2, 3))]
        others = (nearby.permute(0, 2, 3, 1).reshape(-1, TOPICS)[places] - votes).clamp(min=0).log1p()
        return self.verdict(torch.cat([looks, others, torch.cat(overall, 1)[photos], is_vouched_for[:, None]], 1))


def as_if_real(looks: Tensor, photos: Tensor, is_damage: Tensor, spread: Tensor) -> Tensor:
    """A real photo differs from these in all its marks alike, and the networks are less sure of damage that they never saw."""
    count = int(photos.max()) + 1
    looks = looks.clone()
    doubt = STRANGENESS * torch.rand(count)[photos] * is_damage
    looks[:, ODDS] -= doubt[:, None] * looks[:, ODDS].relu()
    return looks + JITTER * spread * (torch.randn(count, looks.shape[1])[photos] + torch.randn_like(looks) / 2)


def judged(network: Decision, batch: list[Tensor], is_vouched_for: Tensor, is_fitting: bool = False) -> tuple[Tensor, ...]:
    """For each candidate the verdict, whether it is damage, and what mending it is worth."""
    rows, photos = torch.cat(batch), torch.repeat_interleave(torch.tensor([len(photo) for photo in batch]))
    gains, looks = rows[:, 2], rows[:, 3:]
    worth = gains.abs().sqrt()
    is_damaged = torch.tensor([bool(photo[:, 1].any()) for photo in batch])
    prices = torch.where(is_damaged, HARM, CLEAN_HARM)
    harms = (prices * torch.where(is_vouched_for, VOUCHED_SHARE, 1))[photos] * (worth + CHANGE * (1 - rows[:, 1]))

    # A photo with thousands of candidates must not count for a thousand others.
    at_stake = torch.zeros(len(batch)).index_add(0, photos, worth * (looks[:, ODDS[1]] > 0))
    worth = torch.where(gains > 0, worth, -harms) / (1 + at_stake[photos] / 3) ** 0.7
    if is_fitting:
        looks = as_if_real(looks, photos, rows[:, 1], network.votes.spread)
    return network(looks, photos, rows[:, 0].long(), is_vouched_for[photos].float()), rows[:, 1], worth, photos


def fit(examples: list[Tensor]) -> Decision:
    """Each candidate counts by what is at stake, so the first log odds are those of gain over harm."""
    torch.manual_seed(0)
    network = Decision(torch.cat(examples)[:, 3:])
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 6e-3, total_steps=STEPS, pct_start=0.1)
    for _ in range(STEPS):
        batch = [examples[index] for index in torch.randint(len(examples), (BATCH,)).tolist()]

        # Users seldom name a kind, or select a part, where there is no damage.
        is_vouched_for = torch.rand(BATCH) < torch.tensor([0.3 if photo[:, 1].any() else 0.03 for photo in batch])
        verdicts, is_damage, worth, _ = judged(network, batch, is_vouched_for, is_fitting=True)
        loss = functional.binary_cross_entropy_with_logits(verdicts[:, 0], (worth > 0).float(), worth.abs(), reduction="sum")
        loss += 0.05 * functional.binary_cross_entropy_with_logits(verdicts[:, 1], is_damage, reduction="sum")
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 100)
        optimiser.step()
        schedule.step()
    return network


@torch.no_grad()
def summary(network: Decision, examples: list[Tensor]) -> str:
    verdicts, is_damage, worth, photos = judged(network, examples, torch.zeros(len(examples), dtype=torch.bool))
    is_taken, total = verdicts[:, 0] > 0, worth[worth > 0].sum()
    clean = set(range(len(examples))) - set(photos[is_damage > 0].tolist())
    return (f"{worth[~is_taken & (worth > 0)].sum() / total:.1%} of the gain is missed, and the harm is "
            f"{-worth[is_taken & (worth < 0)].sum() / total:.1%} of it; {len(clean & set(photos[is_taken].tolist()))} of "
            f"{len(clean)} clean photos change; {is_damage[~is_taken].sum():.0f} marks are left, and "
            f"{verdicts[~is_taken, 1].sigmoid().sum():.0f} expected")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True, help="folder with camera-train and open-train")
    parser.add_argument("--folder", type=Path, default=ROOT / "artifacts/training/dust-decision", help="for the candidates")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    with Pool() as pool:
        pool.map(partial(measure, options.folder, options.data), range(WHOLES + DUSKS), chunksize=4)
    examples = {index: torch.tensor(np.load(options.folder / f"{index:05}.npy")) for index in range(WHOLES + DUSKS)}
    fitted, checked = ([rows for index, rows in examples.items() if len(rows) and (index % CHECK_EVERY == 0) == is_check]
                       for is_check in (False, True))
    network = fit(fitted)
    network.votes.export(ROOT / "Core/Dust/mark-votes.prdense")
    network.verdict.export(ROOT / "Core/Dust/mark-decision.prdense")
    print(f"Fitted: {summary(network, fitted)}\nChecked: {summary(network, checked)}")


if __name__ == "__main__":
    main()
