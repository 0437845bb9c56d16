#!/usr/bin/env python3
"""Fits the decision on cracks and sensor spots, and writes Core/Dust/Prints/print-decision.prdense.

  print_decision.py --data DATA

Core finds the candidates, so train dust.prints and build first. The candidates are kept in the folder: empty it when that
network or the evidence changes.
"""
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from command import ARTIFACTS, ROOT, parser_for, use_one_core
from dense import Dense
from dust.stakes import IS_SENSOR_SPOT, stakes
from dust.wholes import veined, whole_photo
from photos import photos_of

PHOTOS, VEINED, CHECK_EVERY = 2200, 200, 8  # The last photos are the veined ones.
WIDTHS, STEPS, BATCH = (32, 16, 2), 2000, 2048

# What a harm costs, over a miss of the same size. Few of these photos are portraits, whose dark detail is eyes and lips.
HARM, CLEAN_HARM, DARK_HARM = 0.6, 2, 3
WIDE = 10  # In pixels. A wider mistake takes a whole thing out of the picture, and costs more.
VOUCHED_SHARE = 0.5  # Of those, where the user has said that there is damage.
CHANGE = 0.1  # What it costs to touch a good pixel at all, as the root of a squared error.
ODDS, WIDTH, CONTRAST, COLOURS = 1, 5, 7, 18  # Their places in the evidence, as PrintEvidence.cs orders it.
# Of the photos in full colour that seem cracked, far fewer are than here. Unless vouched for, their cracks count this share.
COLOUR_PRINT_SHARE, FULL_COLOUR = 0.015, -2.55
JITTER = 0.25  # In spreads of the evidence, so that no photo can be known by it.


def measure(folder: Path, data: Path, index: int) -> None:
    if (path := folder / f"{index:05}.npy").exists():
        return
    rng = np.random.default_rng([4, index])
    photos = photos_of(data, are_set_aside=index % CHECK_EVERY == 0)
    scan, is_film = whole_photo(rng, photos) if index < PHOTOS - VEINED else (veined(rng, photos), False)
    side = len(scan.marks)
    size = (side * rng.uniform(0.2, 0.9, 2)).astype(int) if rng.random() < 0.12 else np.full(2, side)
    np.save(path, stakes(scan, is_film, area=(*rng.integers(0, side - size + 1), *size)))


class Cases:
    """The candidates of some photos, a row for each."""

    def __init__(self, photos: list[Tensor]) -> None:
        rows = torch.cat(photos)
        self.photo = torch.repeat_interleave(torch.tensor([len(photo) for photo in photos]))
        self.is_damage, gains, self.evidence = rows[:, 0], rows[:, 1], rows[:, 2:]
        self.is_in_damaged = self.summed(self.is_damage) > 0
        worth = gains.abs().sqrt()

        # A photo with thousands of candidates must not count for a thousand others.
        at_stake = self.summed(worth * (self.evidence[:, ODDS] > 0))
        is_dark = (self.evidence[:, CONTRAST] < 0) & (self.evidence[:, IS_SENSOR_SPOT] == 0)
        prices = torch.where(is_dark, DARK_HARM, torch.where(self.is_in_damaged, HARM, CLEAN_HARM))
        prices *= (self.evidence[:, WIDTH].exp() / WIDE).clamp(1, 3) ** 2
        self.worth = torch.where(gains > 0, worth, -prices * (worth + CHANGE * (1 - self.is_damage))) / (1 + at_stake / 3) ** 0.7

    def summed(self, values: Tensor) -> Tensor:
        """Over each candidate's photo."""
        return torch.zeros(len(self.photo)).index_add(0, self.photo, values)[self.photo]


def fit(cases: Cases) -> Dense:
    """Each candidate counts by what is at stake, so the first log odds are those of gain over harm."""
    torch.manual_seed(0)
    network = Dense(torch.cat([cases.evidence, torch.rand(len(cases.photo), 1).round()], 1), WIDTHS)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 8e-3, total_steps=STEPS, pct_start=0.1)
    for _ in range(STEPS):
        batch = torch.randint(len(cases.photo), (BATCH,))
        evidence, worth = cases.evidence[batch], cases.worth[batch]
        is_rare = (evidence[:, COLOURS] > FULL_COLOUR) & (evidence[:, IS_SENSOR_SPOT] == 0) & (worth > 0)
        evidence = evidence + JITTER * network.spread[:-1] * torch.randn_like(evidence)

        # Users seldom select a part where there is no damage.
        is_vouched_for = torch.rand(BATCH) < torch.where(cases.is_in_damaged[batch], 0.3, 0.03)
        weights = torch.where(is_vouched_for & (worth < 0), VOUCHED_SHARE, 1) * worth.abs()
        weights *= torch.where(is_rare & ~is_vouched_for, COLOUR_PRINT_SHARE, 1)
        odds = network(torch.cat([evidence, is_vouched_for[:, None]], 1))
        loss = functional.binary_cross_entropy_with_logits(odds[:, 0], (worth > 0).float(), weights / cases.worth.abs().mean())
        loss += 0.3 * functional.binary_cross_entropy_with_logits(odds[:, 1], cases.is_damage[batch])
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
    return network


@torch.no_grad()
def summary(network: Dense, cases: Cases) -> str:
    odds, worth = network(functional.pad(cases.evidence, (0, 1))), cases.worth
    is_taken, total = odds[:, 0] > 0, worth[worth > 0].sum()
    clean, changed = (len(cases.photo[~cases.is_in_damaged & chosen].unique()) for chosen in (True, is_taken))
    return (f"{worth[~is_taken & (worth > 0)].sum() / total:.1%} of the gain is missed, and the harm is "
            f"{-worth[is_taken & (worth < 0)].sum() / total:.1%} of it; {changed} of {clean} clean photos change; "
            f"{cases.is_damage[~is_taken].sum():.0f} marks are left, and {odds[~is_taken, 1].sigmoid().sum():.0f} expected")


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--folder", type=Path, default=ARTIFACTS / "print-decision", help="for the candidates")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    use_one_core()
    with Pool() as pool:
        pool.map(partial(measure, options.folder, options.data), range(PHOTOS), chunksize=4)
    photos = [torch.tensor(np.load(options.folder / f"{index:05}.npy")) for index in range(PHOTOS)]
    fitted, checked = (Cases([rows for index, rows in enumerate(photos) if len(rows) and (index % CHECK_EVERY == 0) == is_check])
                       for is_check in (False, True))
    network = fit(fitted)
    network.export(ROOT / "Core/Dust/Prints/print-decision.prdense")
    print(f"Fitted: {summary(network, fitted)}\nChecked: {summary(network, checked)}")


if __name__ == "__main__":
    main()
