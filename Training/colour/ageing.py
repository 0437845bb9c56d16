"""How prints and slides fade, and what a scan adds. Stored values are nearly a power of the light, so a share of the density
is a power of them, and a stain is a factor."""
import numpy as np
from numpy.random import Generator

from colour.inputs import SIDE
from colour.scenes import ends, field, grey, tint
from photos import log_uniform

GAMMA = 2.2
YELLOW = np.array([0.3, 0.6, 1])  # The densities of yellowed paper, relative to its blue one.


def dyes_faded(rng: Generator, picture: np.ndarray, shares: np.ndarray, stain: np.ndarray, leak: float) -> np.ndarray:
    """Each dye keeps a share of its density, and also absorbs a little (`leak`) of the other two's light."""
    density = -np.log10(np.minimum(picture ** GAMMA + log_uniform(rng, 0.001, 0.02), 1))
    mixing = (1 - leak) * np.eye(3) + leak / 3
    fading = (np.linalg.inv(mixing) * shares) @ mixing
    light = 10 ** -(density @ fading.astype(np.float32) + stain.astype(np.float32))
    return 1.055 * light ** (1 / 2.4) - 0.055


def in_the_album(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """All dyes fade, and the paper yellows."""
    return dyes_faded(rng, picture, rng.uniform(0.42, 0.93, 3), rng.uniform(0, 0.13) * YELLOW, max(0, rng.uniform(-0.4, 0.25)))


def one_dye_lost(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """Most often the cyan, which leaves a print red."""
    shares = rng.uniform(0.75, 1.05, 3)
    shares[rng.choice(3, p=[0.5, 0.25, 0.25])] *= rng.uniform(0.35, 0.8)
    stain = rng.uniform(0, 0.18) * YELLOW + rng.uniform(0, 0.04, 3)
    return dyes_faded(rng, picture, shares, stain, rng.uniform(0, 0.35))


def crossed(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """The shadows have one cast and the highlights another, as in a badly stored or badly scanned negative."""
    black = rng.uniform(0, 0.16) + tint(rng, 0.09, 0.06)
    white = rng.uniform(0.97, 1.1) + tint(rng, 0.02, 0.01) - rng.uniform(0, 0.08) * YELLOW
    return black + (white - black) * picture ** np.exp(rng.normal(-0.05, 0.15) + tint(rng, 0.14, 0.1)).astype(np.float32)


def cross_scanned(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """An aged negative, scanned hard: one channel reaches black, and leaves the shadows deep blue, green or purple."""
    lift = rng.uniform(0.12, 0.38) * np.array([[0, 0.6, 1], [0, 0.3, 1], [0.7, 0, 0.8], [0, 1, 0.5]][rng.integers(4)])
    black = lift + rng.uniform(-0.1, 0.04) * (lift == 0) + tint(rng, 0.015, 0.015)
    white = rng.uniform(1, 1.3) - rng.uniform(0, 0.15) * YELLOW + tint(rng, 0.02, 0.015)
    dull = np.maximum(picture + rng.uniform(0, 0.4) * (grey(picture) - picture), 0)
    return np.clip(black + (white - black) * dull ** log_uniform(rng, 0.7, 1.1), 0, 1 - rng.uniform(0, 0.1) * YELLOW)


def darkened(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """A slide or a varnish that has turned dark and yellow, green or brown."""
    stain = rng.uniform(0.2, 0.55) + rng.uniform(0.05, 0.4) * np.array([rng.uniform(-0.2, 0.4), rng.uniform(-0.1, 0.4), 1])
    dull = picture + rng.uniform(0, 0.3) * (grey(picture) - picture)
    return dyes_faded(rng, dull, rng.uniform(0.6, 0.9) + rng.normal(0, 0.05, 3), stain, rng.uniform(0, 0.3))


def paled(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """Little colour is left, or it was tinted by hand, and the paper has greyed."""
    black, white = rng.uniform(0.15, 0.4) + tint(rng, 0.02, 0.01), rng.uniform(0.75, 0.95) + tint(rng, 0.02, 0.01)
    return black + (white - black) * (picture + rng.uniform(0.1, 0.65) * (grey(picture) - picture))


def faded(rng: Generator, picture: np.ndarray, is_framed: bool) -> np.ndarray:
    """The scanner then wins back some contrast, alike in all colours."""
    kinds = [in_the_album, one_dye_lost, crossed, cross_scanned, paled, darkened]
    chances = [0.3, 0.12, 0.08, 0.02, 0.08, 0.4] if is_framed else [0.58, 0.1, 0.12, 0.13, 0.05, 0.02]
    kind = kinds[rng.choice(len(kinds), p=chances)]
    scan = kind(rng, picture)
    low, high = ends(scan)
    black = max(0, rng.uniform(-0.1, 0.95)) * max(low, 0) * (kind in (in_the_album, one_dye_lost))
    white = 1 if rng.random() < 0.9 else rng.uniform(min(high, 1), 1)
    return (scan - black) / (white - black)


def flattened(rng: Generator, brightness: np.ndarray) -> np.ndarray:
    """A silver print that has paled, or a plate that has dulled."""
    black = rng.uniform(0.04, 0.42)
    white = rng.uniform(max(0.55, black + 0.3), 0.98)
    return black + (white - black) * brightness ** log_uniform(rng, 0.75, 1.25)


def toned(rng: Generator, brightness: np.ndarray) -> np.ndarray:
    """Grey, sepia or now and then blue, with stains or washes of colour by hand. The brightness stays as it is."""
    if rng.random() < 0.2:
        return brightness.repeat(3, 2)
    warmth = rng.uniform(0, 0.17) if rng.random() < 0.9 else -rng.uniform(0, 0.2)
    tone = warmth * np.array([0.8, rng.uniform(-0.25, 0.25), -1]) + tint(rng, 0.005, 0.005)
    paper = rng.uniform(0, 0.08) * np.array([0.4, 0.2, -1]) + tint(rng, 0.012, 0.006)
    colour = 4 * brightness * (1 - brightness) * tone + brightness * paper + (1 - brightness) * tint(rng, 0.015, 0.006)
    colour = colour + log_uniform(rng, 0.002, 0.024) * field(rng, rng.integers(2, 9)) * np.array([0.8, 0.1, -1])
    if rng.random() < 0.2:
        colour = colour + rng.uniform(0.01, 0.035) * field(rng, rng.integers(2, 6), 3)
    colour = colour + log_uniform(rng, 0.0005, 0.006) * field(rng, rng.integers(2, 20), 3)
    return brightness + colour - grey(colour)


def frame(rng: Generator) -> np.ndarray:
    """Where a border or a mount covers the picture: round it, along some sides, or outside an oval."""
    offsets = np.abs(np.linspace(-1, 1, SIDE) + rng.normal(0, 0.03, (2, 1))) / rng.uniform(0.78, 1, (2, 1))
    power = rng.choice([2, 8, 40], p=[0.3, 0.15, 0.55])
    return (offsets[0, :, None] ** power + offsets[1] ** power > 1)[..., None]


def frame_colour(rng: Generator, picture: np.ndarray) -> np.ndarray:
    """A black mask, the scanner's lid, a card, or the print's own paper."""
    colours = [np.full(3, rng.uniform(0, 0.06)), np.full(3, rng.uniform(0.93, 1)),
               rng.uniform(0.1, 0.9) * (1 + tint(rng, 0.1, 0.02)), picture.reshape(-1, 3).max(0)]
    return colours[rng.choice(4, p=[0.35, 0.25, 0.1, 0.3])]


def scanned(rng: Generator, picture: np.ndarray, is_old: bool) -> np.ndarray:
    """With grain, in 8 bits, and if it is old, often with marks that were not mended."""
    if is_old and rng.random() < 0.3:
        marks = rng.random((SIDE, SIDE, 1)) < log_uniform(rng, 0.001, 0.02)
        picture = picture + marks * rng.random((SIDE, SIDE, 1)) * (rng.choice([0.1, 0.95], p=[0.2, 0.8]) - picture)
    grain = log_uniform(rng, 0.001, 0.012) * rng.standard_normal((SIDE, SIDE, rng.choice([1, 3], p=[0.75, 0.25])), np.float32)
    return (np.rint(np.clip(picture + grain, 0, 1) * 510) / 510).astype(np.float32)
