"""What the fading network learns from: a scan's statistics, its verdict, and some of its samples beside their truth."""
import numpy as np
from numpy.random import Generator

from colour import ageing
from colour.inputs import SIDE, measure
from colour.scenes import Scenes, grey

COMPARED = 48  # Samples, at even steps of their rank in brightness.
LEAST_FADING = 8 / 255  # Root mean square. Less is not worth the risk of a correction.


def example(rng: Generator, scenes: Scenes) -> tuple[np.ndarray, ...]:
    """The statistics, whether it has faded and whether it is in one tone, and the samples of the scan and of the truth."""
    has_faded, is_one_tone = rng.random() < 0.62, rng.random() < 0.19
    is_framed = rng.random() < (0.3 if has_faded or is_one_tone else 0.06)
    while True:
        if is_one_tone:
            truth = 0.02 + 0.92 * grey(scenes.printed(rng, stretch=1) if has_faded or rng.random() < 0.7 else scenes.sound(rng))
            scan = ageing.toned(rng, ageing.flattened(rng, truth) if has_faded else truth)
        else:
            truth = scenes.colour_print(rng) if has_faded else scenes.sound(rng)
            scan = ageing.faded(rng, truth, is_framed) if has_faded else truth
        if not has_faded or np.mean(((grey(scan) if is_one_tone else scan) - truth) ** 2) > LEAST_FADING ** 2:
            break

    is_picture = np.ones(SIDE * SIDE, bool)
    if is_framed:
        frame = ageing.frame(rng)
        scan, is_picture = np.where(frame, ageing.frame_colour(rng, scan), scan), ~frame.ravel()
    scan = ageing.scanned(rng, scan, is_old=has_faded or is_one_tone)

    before, after = (np.broadcast_to(picture, scan.shape).reshape(-1, 3)[is_picture].astype(np.float32)
                     for picture in (grey(scan) if is_one_tone else scan, truth))
    ranks = (np.linspace(0.003, 0.997, COMPARED) * len(after)).astype(int)
    chosen = grey(after).ravel().argsort()[ranks]
    return measure(scan), np.array([has_faded, is_one_tone], np.float32), before[chosen], after[chosen]
