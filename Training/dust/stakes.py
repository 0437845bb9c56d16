"""Asks Core for the candidates in a photo, and works out what mending each would gain."""
from dataclasses import dataclass

import cv2
import numpy as np

from core import server
from dust.scans import Scan, grey
from photos import to_floats

DUST_KINDS, SENSOR_SPOT = slice(0, 2), 3  # The first measurements are 1 for a candidate's own MarkKind.


@dataclass
class Candidate:
    square: int
    look: np.ndarray
    window: tuple[slice, slice]
    own: np.ndarray  # Its pixels in that window.
    filled: np.ndarray  # Those and a rim.


def candidates(pixels: np.ndarray, area: tuple[int, ...], sizes: int) -> list[Candidate]:
    requests, answers = server("dust-examples")

    def read(count: int) -> np.ndarray:
        return np.frombuffer(answers.read(4 * count), np.float32)

    for part in (np.array([*pixels.shape[1::-1], *area, sizes]), to_floats(pixels).transpose(2, 0, 1)):
        requests.write(part.astype(np.float32).tobytes())
    requests.flush()
    found = []
    for _ in range(int(read(1)[0])):
        record = read(int(read(1)[0]))
        scale, end = float(record[1]), 3 + int(record[2])
        cells = record[end:].reshape(-1, 2).astype(int)[:, ::-1]
        first = np.maximum(0, np.rint(scale * cells.min(0)).astype(int) - 1)
        last = np.minimum(pixels.shape[:2], np.rint(scale * (cells.max(0) + 1)).astype(int) + 1)
        rows, columns = (((np.arange(*ends) + 0.5) / scale).astype(int) for ends in zip(first, last))
        shape = np.zeros((rows[-1] - rows[0] + 1, columns[-1] - columns[0] + 1), np.uint8)
        shape[tuple(np.minimum(cells - (rows[0], columns[0]), np.array(shape.shape) - 1).T)] = 1
        own = shape[np.ix_(rows - rows[0], columns - columns[0])]
        filled = cv2.dilate(own, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
        found.append(Candidate(int(record[0]), record[3:end], np.s_[first[0]:last[0], first[1]:last[1]], own > 0, filled > 0))
    return found


def mended(light: np.ndarray, marks: list[Candidate]) -> np.ndarray:
    """A quick stand-in for Core's fill."""
    holes = np.zeros(light.shape, np.uint8)
    for mark in marks:
        holes[mark.window] |= mark.filled
    return to_floats(cv2.inpaint(light, holes, 2, cv2.INPAINT_TELEA))


def stakes(scan: Scan, is_print: bool, area: tuple[int, ...], sizes: int) -> np.ndarray:
    """A row for each candidate: its square, whether it is damage, the squared error that mending it saves, and its look."""
    pixels = scan.stored(scan.dusty)
    found, light, clean = candidates(pixels, area, sizes), grey(pixels), to_floats(grey(scan.stored(scan.clean)))
    is_true = [(scan.marks[mark.window][mark.own] != 0).mean() > 0.25 for mark in found]
    is_dust = [bool(mark.look[DUST_KINDS].any()) for mark in found]
    after = {kind: np.square(mended(light, [mark for mark, dust in zip(found, is_dust) if dust == kind]) - clean)
             for kind in (False, True)}
    before = {kind: np.square(to_floats(light) - clean) for kind in (False, True)}
    if not is_print:  # The finer outline of dust comes first, so a crack gains only what that leaves.
        before[False] = np.square(mended(light, [mark for mark, *both in zip(found, is_true, is_dust) if all(both)]) - clean)
    rows = []
    for mark, true, dust in zip(found, is_true, is_dust):
        saved, spoiled = (float(errors[dust][mark.window][mark.filled].sum()) for errors in (before, after))
        if mark.look[SENSOR_SPOT]:  # It is divided out, and a faint stain in a sky shows more than its size suggests.
            gain = 4 * (saved if true else -spoiled)
        elif is_print and true:  # A fill's error hides in the grain, and a crack does not.
            gain = saved - spoiled / 4
        else:
            gain = saved - spoiled if true else min(saved - spoiled, -spoiled / 2)
        rows.append(np.append([mark.square, true, gain], mark.look))
    return np.array(rows, np.float32)
