#!/usr/bin/env python3
"""Trains one of Core's networks on one core, and writes its weights file whenever they are the best so far.

  train.py TASK --data DATA

Run it again to resume. It needs PyTorch and OpenCV: see docs/networks.md.
"""
import importlib
import time
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from command import ARTIFACTS, ROOT, parser_for, use_one_core
from export import Model
from photos import Photos
from soap import Soap
from task import Example, Task

WARM_UP, CHECK_EVERY = 60, 1000  # In steps.
DECAY_SHARE = 0.6  # The rate falls to zero over this last share of a cycle.
POOL = 4000  # The examples that are kept, where each is used several times.
HAS_BFLOAT16 = torch.cpu._is_avx512_bf16_supported()  # It learns faster. Checks are in single precision, as Core is.


def losses(task: Task, network: Model, examples: list[Example]) -> Tensor:
    inputs, *targets = (torch.from_numpy(np.array(part)).permute(0, 3, 1, 2) for part in zip(*examples))
    with torch.autocast("cpu", torch.bfloat16, enabled=network.training and HAS_BFLOAT16):
        output = network(inputs)
    return task.losses(output.float(), *targets)


def check(task: Task, network: Model, examples: list[Example]) -> float:
    network.eval()
    with torch.no_grad():
        batches = (examples[first:first + task.batch] for first in range(0, len(examples), task.batch))
        return float(torch.cat([losses(task, network, batch) for batch in batches]).mean())


def turned_alike(rng: Generator, example: Example) -> Example:
    order, quarters = rng.choice([1, -1]), rng.integers(4)
    return tuple(np.rot90(part[:, ::order], quarters) for part in example)


class Examples:
    """Makes batches: wholly new, or partly drawn from the recent examples, and then the harder ones more often."""

    def __init__(self, task: Task, photos: Photos) -> None:
        self.task, self.photos = task, photos
        self.recent: list[Example] = []
        self.hardness = np.zeros(0)
        self.chosen = np.zeros(0, int)

    def batch(self, step: int) -> list[Example]:
        rng, batch = np.random.default_rng([1, step]), self.task.batch
        self.recent, self.hardness = self.recent[-POOL:], self.hardness[-POOL:]
        kept = len(self.recent)
        count = max(1, round(batch / self.task.uses)) if kept > POOL // 10 else batch
        self.recent += [self.task.example(rng, self.photos) for _ in range(count)]
        again = rng.choice(kept, batch - count, p=self.hardness / self.hardness.sum()) if count < batch else np.zeros(0, int)
        self.chosen, self.hardness = np.append(kept + np.arange(count), again), np.append(self.hardness, np.zeros(count))
        if self.task.is_symmetric:
            for index in again:
                self.recent[index] = turned_alike(rng, self.recent[index])
        return [self.recent[index] for index in self.chosen]

    def note(self, batch_losses: Tensor) -> None:
        self.hardness[self.chosen] = batch_losses.detach().abs().sqrt().numpy() + 1e-3


def rates(task: Task) -> list[float]:
    """For each step. In each cycle the rate warms up, holds, and falls to zero."""
    return [rate * min((step + 1) / WARM_UP, 1, (1 - step / steps) / DECAY_SHARE)
            for steps, rate in task.cycles for step in range(steps)]


def train(task: Task, data: Path, output: Path) -> None:
    torch.manual_seed(0)
    network = task.network().to(memory_format=torch.channels_last)
    optimiser, checkpoint = Soap(network.parameters()), task.folder / "checkpoint.pt"
    done, best = 0, float("inf")
    if checkpoint.exists():
        done, best, weights, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.load_state_dict(moments)
    set_aside, examples = Photos(data, are_set_aside=True), Examples(task, Photos(data, are_set_aside=False))
    checks = [task.example(np.random.default_rng([0, index]), set_aside) for index in range(task.checks)]
    schedule = rates(task)
    print(f"step {done} of {len(schedule)}: {check(task, network, checks):.5f} on the photos set aside", flush=True)
    for step, rate in enumerate(schedule[done:], done + 1):
        network.train().zero_grad()
        batch_losses = losses(task, network, examples.batch(step))
        batch_losses.mean().backward()
        examples.note(batch_losses)
        optimiser.descend(step, rate)
        if step % CHECK_EVERY and step < len(schedule):
            continue
        loss = check(task, network, checks)
        if loss < best:
            best = loss
            network.export(output)
        torch.save((step, best, network.state_dict(), optimiser.state_dict()), checkpoint.with_suffix(".new"))
        checkpoint.with_suffix(".new").replace(checkpoint)
        print(f"step {step}: {loss:.5f}, best {best:.5f}, after {time.process_time() / 60:.1f} minutes", flush=True)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("task", help="a module of this folder, such as jpeg")
    parser.add_argument("--folder", type=Path, help="for the checkpoint (default: artifacts/training/TASK)")
    parser.add_argument("--output", type=Path, help="the weights file (default: the one in Core)")
    options = parser.parse_args()
    task: Task = importlib.import_module(options.task).TASK(options.folder or ARTIFACTS / options.task)
    task.folder.mkdir(parents=True, exist_ok=True)
    use_one_core()
    train(task, options.data, options.output or ROOT / task.weights)


if __name__ == "__main__":
    main()
