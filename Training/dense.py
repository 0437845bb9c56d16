"""The network that turns a few measurements into a few answers, and the file that Core/Networks/DenseNetwork.cs reads."""
import struct
from collections.abc import Callable, Sequence
from copy import deepcopy
from pathlib import Path

import torch
from torch import Tensor, nn

VERSION = 1
BATCH = 512
MEMBERS = 5  # Fits that agree on generated photos differ on real ones, so several are averaged.


class Dense(nn.Module):
    """Dense layers with a ReLU between them. `widths` ends with the outputs, so (1,) is a linear or logistic model."""

    def __init__(self, examples: Tensor, widths: Sequence[int]) -> None:
        """Takes the inputs' means and spreads from `examples`, which has a row for each."""
        super().__init__()
        self.mean, self.spread = examples.mean(0), examples.std(0).clamp(min=1e-4)
        self.layers = nn.ModuleList(nn.Linear(*sizes) for sizes in zip([examples.shape[1], *widths], widths))

    def forward(self, measurements: Tensor) -> Tensor:
        values = self.layers[0]((measurements - self.mean) / self.spread)
        for layer in self.layers[1:]:
            values = layer(values.relu())
        return values

    @torch.no_grad()
    def export(self, path: Path) -> None:
        """The standardisation is folded into the first layer, so Core gives it the bare measurements."""
        layers = [(layer.weight, layer.bias) for layer in self.layers]
        first = layers[0][0] / self.spread
        layers[0] = first, layers[0][1] - first @ self.mean
        records = [struct.pack("<H", len(biases)) + torch.cat([weights.flatten(), biases]).numpy().astype("<f4").tobytes()
                   for weights, biases in layers]
        path.write_bytes(b"PRDN" + struct.pack("<3H", VERSION, len(self.mean), len(layers)) + b"".join(records))


@torch.no_grad()
def averaged(members: Sequence[Dense]) -> Dense:
    """One network that holds them side by side, and answers with their mean. They have hidden layers, and the same examples."""
    joint = deepcopy(members[0])
    for depth, layer in enumerate(joint.layers):
        weights, biases = [member.layers[depth].weight for member in members], [member.layers[depth].bias for member in members]
        if layer is joint.layers[-1]:
            layer.weight.data, layer.bias.data = torch.cat(weights, 1) / len(members), torch.stack(biases).mean(0)
        else:
            layer.weight.data, layer.bias.data = torch.block_diag(*weights) if depth else torch.cat(weights), torch.cat(biases)
    return joint


def fit(evidence: Tensor, weights: Tensor, jitter: Tensor, widths: tuple[int, ...], steps: int,
        loss: Callable[[Tensor, Tensor], Tensor]) -> Dense:
    """Rows are drawn by their weights. The loss is given the answers, and which rows they are for."""
    def member(seed: int) -> Dense:
        torch.manual_seed(seed)
        network = Dense(evidence, widths)
        optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.2)
        schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 0.012, total_steps=steps, pct_start=0.1)
        for batch in torch.multinomial(weights, BATCH * steps, replacement=True).view(steps, BATCH):
            optimiser.zero_grad()
            loss(network(evidence[batch] + jitter * network.spread * torch.randn(BATCH, len(jitter))), batch).backward()
            optimiser.step()
            schedule.step()
        return network.requires_grad_(False)

    return averaged([member(seed) for seed in range(MEMBERS)])
