"""SOAP (Vyas and others 2024): Adam in the eigenbasis of the gradients' covariance. Small networks learn much sooner with it."""
from collections.abc import Iterable

import torch
from torch import Tensor

MOMENTUM, MEMORY = 0.95, 0.99
WEIGHT_DECAY = 0.01
COVARIANCE_EVERY, BASIS_EVERY = 2, 40  # In steps.


def turned(tensor: Tensor, bases: list[Tensor]) -> Tensor:
    """Multiplies each axis by its own matrix. Each product moves the first axis to the end."""
    flat = tensor
    for basis in bases:
        flat = flat.reshape(len(basis), -1).T @ basis
    return flat.reshape(tensor.shape)


class Soap(torch.optim.Optimizer):
    """A convolution's weights have three axes here: outputs, inputs and taps."""

    def __init__(self, parameters: Iterable[Tensor]) -> None:
        super().__init__(parameters, {})

    @torch.no_grad()
    def descend(self, step: int, rate: float) -> None:
        """Steps count from 1."""
        for weights in self.param_groups[0]["params"]:
            gradient = weights.grad.flatten(2).contiguous() if weights.dim() == 4 else weights.grad
            state = self.state[weights]
            if not state:
                state.update(mean=torch.zeros_like(gradient), power=torch.zeros_like(gradient),
                             covariances=[torch.zeros(length, length) for length in gradient.shape],
                             bases=[torch.eye(length) for length in gradient.shape])
            state["mean"].lerp_(gradient, 1 - MOMENTUM)
            state["power"].lerp_(turned(gradient, state["bases"]).square(), 1 - MEMORY)
            spread = (state["power"] / (1 - MEMORY ** step)).sqrt_().add_(1e-10)
            change = turned(turned(state["mean"], state["bases"]).div_(spread), [basis.T for basis in state["bases"]])
            weights.mul_(1 - rate * WEIGHT_DECAY).sub_(change.view(weights.shape), alpha=rate / (1 - MOMENTUM ** step))
            if step % COVARIANCE_EVERY == 0:
                for axis, covariance in enumerate(state["covariances"]):
                    rows = gradient.movedim(axis, 0).reshape(len(covariance), -1)
                    covariance.addmm_(rows, rows.T, beta=MEMORY ** COVARIANCE_EVERY)
            if step % BASIS_EVERY == 4:
                bases = [torch.linalg.eigh(covariance.double())[1].float() for covariance in state["covariances"]]
                state["power"] = turned(state["power"], [(old.T @ new).square() for old, new in zip(state["bases"], bases)])
                state["bases"] = bases
