"""Asks Core for the cracks and sensor spots that a photo may have, and works out what mending each would gain."""
from dataclasses import dataclass

import cv2
import numpy as np

from core import server
from dust.scans import Scan, grey
from photos import to_floats

IS_SENSOR_SPOT = 0  # Its place in the evidence.


@dataclass
class Candidate:
    evidence: np.ndarray
    cells: tuple[np.ndarray, np.ndarray]  # Their rows and columns.


def candidates(pixels: np.ndarray, area: tuple[int, ...]) -> list[Candidate]:
    requests, answers = server("print-examples")

    def read(count: int) -> np.ndarray:
        return np.frombuffer(answers.read(4 * count), np.float32)

    for part in (np.array([*pixels.shape[1::-1], *area]), to_floats(pixels).transpose(2, 0, 1)):
        requests.write(part.astype(np.float32).tobytes())
    requests.flush()
    found = []
    for _ in range(int(read(1)[0])):
        record = read(int(read(1)[0]))
        end = 1 + int(record[0])
        columns, rows = record[end:].reshape(-1, 2).astype(int).T
        found.append(Candidate(record[1:end], (rows, columns)))
    return found


def stakes(scan: Scan, is_film: bool, area: tuple[int, ...]) -> np.ndarray:
    """A row for each candidate: whether it is damage, the squared error that mending it saves, and its evidence."""
    pixels = scan.stored(scan.dusty)
    found, light, clean = candidates(pixels, area), grey(pixels), to_floats(grey(scan.stored(scan.clean)))
    owners = np.zeros(light.shape, np.float32)
    for number, mark in enumerate(found, 1):
        owners[mark.cells] = number
    owners = np.where(owners > 0, owners, cv2.dilate(owners, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))))
    mended = cv2.inpaint(light, (owners > 0).view(np.uint8), 2, cv2.INPAINT_TELEA)  # A quick stand-in for Core's fill.
    before, after = (np.bincount(owners.astype(int).ravel(), np.square(to_floats(part) - clean).ravel(), len(found) + 1)[1:]
                     for part in (light, mended))
    rows = []
    for mark, saved, spoiled in zip(found, before, after):
        is_damage = (scan.marks[mark.cells] != 0).mean() > 0.25
        if mark.evidence[IS_SENSOR_SPOT]:  # It is divided out, and a faint stain in a sky shows more than its size suggests.
            gain = 16 * saved if is_damage else -spoiled
        elif not is_damage:
            gain = min(saved - spoiled, -spoiled / 2)
        elif is_film:  # The dust network takes most of these, and outlines them more finely.
            gain = (saved - spoiled) / 5
        else:  # A fill's error hides in the grain, and a crack does not.
            gain = saved - spoiled / 4
        rows.append(np.append([is_damage, gain], mark.evidence))
    return np.array(rows, np.float32)
