"""What the fading network is told of a photo. Core/Colour/ColourStatistics.cs measures the same, and a test holds it to this."""
import numpy as np

SIDE = 48  # Of the grid of samples. Core's is a multiple of it.
CENTRE = 0.76  # The share of the width and height that the inner ellipse spans. Few frames reach into it.
LEVELS = np.array([0.002, 0.01, 0.04, 0.15, 0.5, 0.85, 0.96, 0.99, 0.998])
BANDS = np.array([0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1])
SPREAD = np.array([0.03, 0.5, 0.97])
FLOOR = 0.004  # Under a logarithm: about a grey level.
OPPONENT = np.array([[1 / 3, 1 / 3, 1 / 3], [1, 0, -1], [-0.5, 1, -0.5]], np.float32)


def ranked(rows: np.ndarray, shares: np.ndarray) -> np.ndarray:
    return np.sort(rows)[:, (shares * rows.shape[1]).astype(int)]


def of_part(colours: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Both have a row for each channel. `steps` are the differences between neighbouring samples."""
    opponents, opponent_steps = OPPONENT @ colours, np.abs(OPPONENT @ steps)
    by_brightness, starts = opponents[:, opponents[0].argsort()].astype(float), (BANDS * colours.shape[1]).astype(int)
    means, squares = (np.add.reduceat(rows, starts[:-1], 1) / np.diff(starts) for rows in (by_brightness, by_brightness ** 2))
    spreads = np.sqrt(np.maximum(squares - means ** 2, 0))
    parts = [OPPONENT @ ranked(colours, LEVELS),
             ranked(np.stack([colours.min(0), colours.max(0), opponents[1], opponents[2]]), SPREAD),
             means, np.log(spreads[1:] + FLOOR), np.log(ranked(opponent_steps, SPREAD[1:]) + FLOOR),
             *shape(colours - colours.mean(1, keepdims=True)), *shape(steps)]
    return np.concatenate([part.ravel() for part in parts])


def shape(deviations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far each channel varies, and how little each goes with the next. A faded dye varies less, and one tone is a line."""
    products = deviations @ deviations.T / deviations.shape[1] + FLOOR ** 2
    sizes, following = np.sqrt(products.diagonal()), [1, 2, 0]
    correlations = products[[0, 1, 2], following] / (sizes * sizes[following])
    return OPPONENT @ np.log(sizes), np.log(1 - correlations + FLOOR)


def measure(samples: np.ndarray) -> np.ndarray:
    """Takes a square grid of colours. The whole and its centre are measured alike, to tell a frame from the picture."""
    side, lag = len(samples), len(samples) // SIDE
    planes = samples.transpose(2, 0, 1)
    here = planes[:, :-lag, :-lag]
    colours, steps = here.reshape(3, -1), (planes[:, lag:, lag:] - here).reshape(3, -1)
    offsets = ((2 * np.arange(side - lag) + 1) / side - 1) ** 2
    centre = np.flatnonzero(offsets[:, None] + offsets < CENTRE ** 2)
    return np.concatenate([of_part(colours, steps), of_part(colours.take(centre, 1), steps.take(centre, 1))]).astype(np.float32)
