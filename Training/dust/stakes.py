"""Asks Core for the candidates that a network sees in a photo, and works out what mending each would gain."""
from dataclasses import dataclass

import cv2
import numpy as np

from core import records
from dust.scans import Scan, grey
from photos import to_floats

IS_SECOND_KIND = 0  # Its place in the evidence: dark dust, or a sensor spot.


@dataclass
class Candidate:
    scale: float  # The side of its cells.
    evidence: np.ndarray
    pixels: tuple[np.ndarray, np.ndarray]  # Their rows and columns, if the scale is whole.


def candidates(pixels: np.ndarray, area: tuple[int, ...], sizes: int) -> list[Candidate]:
    """Dust at so many sizes, or cracks and sensor spots if that is 0."""
    found = []
    for record in records("mark-examples", pixels, [*area, sizes]):
        scale, end = int(record[0]), 2 + int(record[1])
        places = record[0] * record[end:].reshape(-1, 1, 2) + np.indices((scale, scale)).reshape(2, -1).T
        columns, rows = places.reshape(-1, 2).astype(int).T
        found.append(Candidate(float(record[0]), record[2:end], (rows, columns)))
    return found


def errors(found: list[Candidate], light: np.ndarray, clean: np.ndarray) -> np.ndarray:
    """The squared error in each candidate and its rim, before and after it is mended."""
    owners = np.zeros(light.shape, np.float32)
    for number, mark in enumerate(found, 1):
        owners[mark.pixels] = number
    owners = np.where(owners > 0, owners, cv2.dilate(owners, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))))
    is_hole = owners > 0
    mended = cv2.inpaint(light, is_hole.view(np.uint8), 2, cv2.INPAINT_TELEA)  # A quick stand-in for Core's fill.
    return np.transpose([np.bincount(owners[is_hole].astype(int), np.square(to_floats(part[is_hole]) - clean[is_hole]),
                                     len(found) + 1)[1:] for part in (light, mended)])


def stakes(scan: Scan, is_film: bool, area: tuple[int, ...], sizes: int) -> np.ndarray:
    """A row for each candidate: whether it is damage, the squared error that mending it saves, and its evidence."""
    pixels = scan.stored(scan.dusty)
    found, light, clean = candidates(pixels, area, sizes), grey(pixels), to_floats(grey(scan.stored(scan.clean)))
    rows = []
    for scale in sorted({mark.scale for mark in found}):
        alike = [mark for mark in found if mark.scale == scale]
        for mark, (saved, spoiled) in zip(alike, errors(alike, light, clean)):
            is_damage = (scan.marks[mark.pixels] != 0).mean() > 0.25
            if not sizes and mark.evidence[IS_SECOND_KIND]:  # It is divided out, and shows in a sky more than its size suggests.
                gain = 16 * saved if is_damage else -spoiled
            elif not is_damage:
                gain = min(saved - spoiled, -spoiled / 2)
            elif is_film == (not sizes):  # The other network knows this ground better, and takes most of these.
                gain = (saved - spoiled) / 5
            else:  # A fill's error hides in the grain, and a mark does not.
                gain = saved - spoiled / (2 if is_film else 4)
            rows.append(np.append([is_damage, gain], mark.evidence))
    return np.array(rows, np.float32)
