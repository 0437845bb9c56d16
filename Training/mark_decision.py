#!/usr/bin/env python3
"""Fits the decision on one network's candidates, and writes its two files in Core/Dust/Decision.

  mark_decision.py {dust,print} --data DATA

Core finds the candidates, so train that network and build first. The candidates are kept in the folder: empty it when the
network or the evidence changes.
"""
from dataclasses import dataclass
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

from command import ARTIFACTS, ROOT, parser_for, use_one_core
from dense import Dense, fit
from dust.stakes import IS_SECOND_KIND, stakes
from dust.wholes import whole_photo
from photos import photos_of

PHOTOS, CHECK_EVERY = 5000, 8

# Places in the evidence, which is MarkEvidence.cs and then PhotoEvidence.cs. A mark is told the start of the photo's too.
ODDS, OWN, SHARED = 1, 21, 14

LIKELY = -0.3  # The log odds from which a candidate counts towards the size of its photo's damage.

# In spreads of the evidence, so that no photo can be known by it.
OWN_JITTER, PHOTO_JITTER = 0.1, 0.25


@dataclass(frozen=True)
class Prices:
    power: float  # Of the squared error. Under 1, many faint marks weigh more against a strong one.
    harm: float  # Over a miss of the same size.
    touch: float  # For changing a good pixel at all.
    mistaken: float  # How much a mark counts where the user has named a kind that the photo does not have.
    clean_photo: float  # For changing an undamaged photo at all.


PRICES = {"dust": Prices(0.8, 1, 0.01, 0.03, 12), "print": Prices(0.6, 1.6, 0.005, 0.003, 0.2)}


def measure(network: str, folder: Path, data: Path, index: int) -> None:
    if (path := folder / f"{index:05}.npy").exists():
        return
    rng = np.random.default_rng([4, index])
    scan, is_film = whole_photo(rng, photos_of(data, are_set_aside=index % CHECK_EVERY == 0), network)
    side = len(scan.marks)
    size = (side * rng.uniform(0.2, 0.9, 2)).astype(int) if rng.random() < 0.1 else np.full(2, side)
    area = (*rng.integers(0, side - size + 1), *size)
    np.save(path, stakes(scan, is_film, area, sizes=0 if network == "print" else 1 + (rng.random() < 0.2)))


@dataclass
class Kind:
    """The candidates of one kind in one photo, a row for each."""
    is_damage: Tensor
    worth: Tensor  # Of mending it, which is negative if that harms.
    evidence: Tensor
    is_in_clean_photo: bool

    @property
    def is_present(self) -> bool:
        return bool((self.worth > 0).any())


def kinds_in(rows: Tensor, prices: Prices) -> list[Kind]:
    is_damage, gain, evidence = rows[:, 0], rows[:, 1], rows[:, 2:]
    size = gain.abs() ** prices.power
    worth = torch.where(gain > 0, size, -prices.harm * (size + prices.touch * (1 - is_damage)))
    worth /= (1 + size[evidence[:, ODDS] > LIKELY].sum() / 3) ** 0.7  # Thousands of marks must not count for a thousand photos.
    return [Kind(is_damage[own], worth[own], evidence[own], not is_damage.any())
            for kind in (0, 1) if (own := evidence[:, IS_SECOND_KIND] == kind).any()]


def fit_marks(kinds: list[Kind], prices: Prices) -> Dense:
    """Each mark counts by what is at stake, so the first log odds are those of gain over harm. The second are of damage."""
    worth = torch.cat([kind.worth * (1 if kind.is_present else prices.mistaken) for kind in kinds])
    is_damage, weights = torch.cat([kind.is_damage for kind in kinds]), worth.abs() + worth.abs().mean() / 10

    def loss(odds: Tensor, rows: Tensor) -> Tensor:
        return (cross_entropy(odds[:, 0], (worth[rows] > 0).float(), worth[rows].abs() / weights[rows])
                + 0.2 * cross_entropy(odds[:, 1], is_damage[rows], weights.mean() / weights[rows]))

    jitter = torch.tensor(OWN * [OWN_JITTER] + SHARED * [PHOTO_JITTER])
    return fit(torch.cat([kind.evidence[:, :OWN + SHARED] for kind in kinds]), weights, jitter, (32, 16, 2), 6000, loss)


def fit_photos(kinds: list[Kind], marks: Dense, prices: Prices) -> Dense:
    """Each photo counts by what the marks that would be taken in it gain or harm. The second log odds are again of damage."""
    gains = torch.stack([kind.worth[marks(kind.evidence[:, :OWN + SHARED])[:, 0] > 0].sum() for kind in kinds])
    is_clean = torch.tensor([kind.is_in_clean_photo for kind in kinds])
    weights = (torch.where(gains > 0, gains, -2 * gains) + torch.where(is_clean, prices.clean_photo, 0.05)).sqrt()
    evidence = torch.stack([kind.evidence[0, OWN:] for kind in kinds])
    is_damaged = torch.tensor([kind.is_present for kind in kinds]).float()

    def loss(odds: Tensor, rows: Tensor) -> Tensor:
        return (cross_entropy(odds[:, 0], (gains[rows] > 0).float())
                + 0.2 * cross_entropy(odds[:, 1], is_damaged[rows], weights.mean() / weights[rows]))

    return fit(evidence, weights, torch.full(evidence.shape[1:], PHOTO_JITTER), (16, 2), 800, loss)


def verdicts(evidence: Tensor, marks: Dense, photos: Dense) -> tuple[Tensor, Tensor]:
    """Whether each is taken, and its chance of being damage, as MarkDecision.cs has them."""
    own, photo = marks(evidence[:, :OWN + SHARED]), photos(evidence[:, OWN:])
    return torch.minimum(own[:, 0], photo[:, 0]) > 0, own[:, 1].sigmoid() * photo[:, 1].sigmoid()


def summary(kinds: list[Kind], marks: Dense, photos: Dense) -> str:
    taken, chances = zip(*(verdicts(kind.evidence, marks, photos) for kind in kinds))
    changed = [bool(own.any()) for own, kind in zip(taken, kinds) if kind.is_in_clean_photo]
    is_taken, worth = torch.cat(taken), torch.cat([kind.worth for kind in kinds])
    total, left = worth[worth > 0].sum(), torch.cat([kind.is_damage for kind in kinds])[~is_taken].sum()
    return (f"{worth[~is_taken & (worth > 0)].sum() / total:.1%} of the gain is missed, and the harm is "
            f"{-worth[is_taken & (worth < 0)].sum() / total:.1%} of it; {sum(changed)} of {len(changed)} kinds are taken in "
            f"clean photos; {left:.0f} marks are left, and {torch.cat(chances)[~is_taken].sum():.0f} expected")


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("network", choices=PRICES)
    parser.add_argument("--folder", type=Path, default=ARTIFACTS / "mark-decision", help="for the candidates")
    options = parser.parse_args()
    folder, prices = options.folder / options.network, PRICES[options.network]
    folder.mkdir(parents=True, exist_ok=True)
    use_one_core()
    with Pool() as pool:
        pool.map(partial(measure, options.network, folder, options.data), range(PHOTOS), chunksize=4)
    fitted: list[Kind] = []
    checked: list[Kind] = []
    for index in range(PHOTOS):
        if len(rows := torch.tensor(np.load(folder / f"{index:05}.npy"))):
            (fitted if index % CHECK_EVERY else checked).extend(kinds_in(rows, prices))
    marks = fit_marks(fitted, prices)
    photos = fit_photos(fitted, marks, prices)
    for name, network in (("mark", marks), ("photo", photos)):
        network.export(ROOT / f"Core/Dust/Decision/{options.network}-{name}.prdense")
    print(f"Fitted: {summary(fitted, marks, photos)}\nChecked: {summary(checked, marks, photos)}")


if __name__ == "__main__":
    main()
