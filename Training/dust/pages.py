"""Draws print, handwriting, sheet music and line drawings. A few hundred sheets are drawn once, and then cut up at any size."""
import string
from functools import cache

import cv2
import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont

from dust.marks import FINE
from photos import blur, log_uniform

SIDE = 1024  # Of a sheet.
EM = 48  # The height of its type, and the spacing of a staff's lines times 2.4.
SHEETS = 240
TYPEFACES = ["Serif", "Serif-Italic", "SerifCondensed", "Serif-Bold", "Sans", "Sans-ExtraLight", "SansMono", "SansCondensed-Bold"]


def words(rng: Generator, style: int, length: int) -> str:
    letters = [string.ascii_lowercase + "eeaiitnos" + " " * 7 + ".,'", string.ascii_letters + " " * 9 + ".,;:-!?()\"",
               string.ascii_uppercase + string.digits + " " * 6 + ".-:/", string.digits * 2 + " " * 14 + "...,-+=%"][style]
    return "".join(rng.choice(list(letters), length))


def print_(rng: Generator, sheet: np.ndarray) -> None:
    """Prose, lists with dotted leaders, and tables."""
    style, pitch = rng.choice(4, p=[0.5, 0.2, 0.15, 0.15]), int(EM * log_uniform(rng, 1.1, 2.6))
    leader = rng.choice(["", "", " .", ".", " -", "_"])
    lines = {top: words(rng, style, rng.integers(6, 24 if leader else 80)) + 70 * leader for top in range(EM, SIDE, pitch)}
    if rng.random() < 0.5:
        font, weight = int(rng.choice([0, 2, 3, 4])) | rng.choice([0, 0, cv2.FONT_ITALIC]), int(rng.integers(2, 6))
        for top, line in lines.items():
            cv2.putText(sheet, line, (20, top), int(font), EM / 32, 255, weight, cv2.LINE_AA)
    else:
        image, typeface = Image.fromarray(sheet), ImageFont.truetype(f"DejaVu{rng.choice(TYPEFACES)}.ttf", EM)
        accents = str.maketrans("qxzjkw", rng.choice(["qxzjkw", "éöüïåç", "йжгёыф", "ثبنقشي"]))
        for top, line in lines.items():
            ImageDraw.Draw(image).text((20, top), line[:70].translate(accents), 255, typeface, "ls")
        sheet[:] = image
    if rng.random() < 0.25:
        sheet[EM + 12::pitch] = sheet[EM + 13::pitch] = 255
        for left in rng.integers(0, SIDE, rng.integers(0, 5)):
            sheet[:, left:left + 3] = 255


def handwriting(rng: Generator, sheet: np.ndarray) -> None:
    """A script typeface, or a pen that swings in two directions as it moves along (Hollerbach 1981), with dots and bars."""
    weight, slant, is_script = int(rng.integers(2, 6)), rng.uniform(-0.1, 0.6), rng.random() < 0.35
    for top in range(EM, SIDE, int(EM * rng.uniform(1.3, 2.6))):
        left = rng.uniform(0, 2 * EM)
        while left < SIDE:
            strokes, base = int(rng.integers(2, 14)), top + rng.normal(0, 3)
            if is_script:
                word, font = words(rng, 0, strokes // 2 + 1), int(rng.integers(6, 8))
                cv2.putText(sheet, word, (int(left), int(base)), font, EM / 30, 255, weight, cv2.LINE_AA)
                left += cv2.getTextSize(word, font, EM / 30, weight)[0][0] + EM / 2
                continue
            time = np.arange(0, strokes, 1 / 16)
            heights = rng.choice([0.4, 0.4, 0.4, 0.3, 1, -0.6], strokes)[time.astype(int)]
            loops = np.interp(time, np.arange(strokes), rng.normal(0.06, 0.1, strokes))
            rise = EM * heights * np.sin(np.pi * time) ** 2
            x = left + EM * (0.33 * time + loops * np.sin(2 * np.pi * time)) + slant * rise
            cv2.polylines(sheet, [np.stack([x, base - rise], 1).astype(np.int32)], False, 255, weight, cv2.LINE_AA)
            for start in rng.choice(x, rng.integers(0, 3)):
                dot = np.array([start, base - 0.75 * EM]) + [[0, 0], [rng.choice([2, 4, 25]), rng.normal(0, 2)]]
                cv2.polylines(sheet, [dot.astype(np.int32)], False, 255, weight + 1, cv2.LINE_AA)
            left = x[-1] + EM * rng.uniform(0.4, 1)


def music(rng: Generator, sheet: np.ndarray) -> None:
    space, thin = 20, int(rng.integers(1, 4))

    def line(start: tuple[int, int], end: tuple[int, int], weight: int) -> None:
        cv2.line(sheet, start, end, 255, weight, cv2.LINE_AA)

    for top in range(3 * space, SIDE, int(space * rng.uniform(9, 13))):
        for row in range(5):
            line((0, top + row * space), (SIDE, top + row * space), thin)
        for x in np.cumsum(rng.integers(2 * space, 5 * space, 20)).tolist():
            y, way = top + int(rng.integers(-3, 12)) * space // 2, int(rng.choice([1, -1]))
            if rng.random() < 0.15:
                line((x, top), (x, top + 4 * space), thin + 1)
                continue
            stem, tip = x + 11 * way, y - 68 * way
            cv2.ellipse(sheet, (x, y), (13, 9), -25, 0, 360, 255, int(rng.choice([-1, -1, -1, 3])), cv2.LINE_AA)
            line((stem, y), (stem, tip), thin + 1)
            extra = rng.integers(9)
            if extra < 2:
                line((stem, tip), (stem + int(rng.choice([18, 60])), tip + way * int(rng.integers(0, 26))), 7)
            elif extra < 4:
                cv2.circle(sheet, (x + 26, y - 6) if extra == 2 else (x, y + 28 * way), 4, 255, -1, cv2.LINE_AA)
            elif extra == 4:
                cv2.ellipse(sheet, (x + 50, y + 18 * way), (int(rng.integers(35, 90)), 22), 0, 0, 180 * way, 255, 3, cv2.LINE_AA)
            elif extra == 5:
                cv2.putText(sheet, rng.choice(list("#b7")), (x - 44, y + 12), 3, 1.3, 255, 2, cv2.LINE_AA)
            elif extra == 6:
                cv2.putText(sheet, words(rng, 0, 3), (x, top + 7 * space), 3 | cv2.FONT_ITALIC, 1.2, 255, 2, cv2.LINE_AA)


def drawing(rng: Generator, sheet: np.ndarray) -> None:
    """Outlines that close or meet, as in a sketch, a map or a plan, with hatching or stipple."""
    weight, cells = int(rng.integers(2, 8)), int(rng.integers(4, 14))
    relief = cv2.resize(rng.standard_normal((cells, cells), np.float32), (SIDE, SIDE), interpolation=cv2.INTER_CUBIC)
    for level in rng.normal(0, 0.8, rng.integers(0, 4)):
        outlines = cv2.findContours((relief > level).astype(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
        cv2.polylines(sheet, outlines, True, 255, weight, cv2.LINE_AA)
    for centre in rng.integers(0, SIDE, (rng.integers(6, 30), 2)):
        size = log_uniform(rng, 25, 300) * rng.uniform(0.5, 1, 2)
        corners = [cv2.ellipse2Poly(centre.tolist(), size.astype(int).tolist(), int(rng.integers(180)), 0, 360, 5),
                   centre + size * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]),
                   centre + rng.normal(0, 200, (4, 2))][rng.integers(3)]
        cv2.polylines(sheet, [corners.astype(np.int32)], True, 255, weight, cv2.LINE_AA)
    shading, pitch = np.zeros_like(sheet), int(rng.integers(11, 26))
    if rng.random() < 0.7:
        lean = int(rng.integers(-SIDE, SIDE))
        for left in range(-SIDE, 2 * SIDE, pitch):
            cv2.line(shading, (left, 0), (left + lean + int(rng.integers(20)), SIDE), 255, max(1, weight - 2), cv2.LINE_AA)
    else:
        for place in np.mgrid[:SIDE:pitch, :SIDE:pitch].reshape(2, -1).T:
            cv2.circle(shading, (place + rng.integers(0, pitch // 2, 2)).tolist(), weight // 2 + 1, 255, -1)
    np.maximum(sheet, shading * (relief > rng.uniform(0.4, 1.6)), out=sheet)


@cache
def numbered_sheet(number: int) -> np.ndarray:
    """The first half are writing, and the second music and drawings as well."""
    rng, sheet = np.random.default_rng(number), np.zeros((SIDE, SIDE), np.uint8)
    kinds = [print_, print_, handwriting] if number < SHEETS // 2 else [print_, handwriting, music, music, drawing, drawing]
    kinds[number % len(kinds)](rng, sheet)
    if rng.random() < 0.4:  # Worn type, or a pen that presses unevenly.
        cells = int(log_uniform(rng, 20, 200))
        sheet = (sheet * cv2.resize(rng.uniform(0.45, 1.3, (cells, cells)).clip(0, 1), (SIDE, SIDE))).astype(np.uint8)
    return blur(sheet, 0.7)


def writing(rng: Generator, side: int, zoom: float, is_caption: bool) -> np.ndarray:
    """The ink on a square of a page, in bytes, FINE times too large. Some squares hold the margin."""
    sheet = numbered_sheet(int(rng.integers(SHEETS // 2 if is_caption else SHEETS)))
    scale = FINE * zoom * log_uniform(rng, 9, 36) / EM
    turn = cv2.getRotationMatrix2D((0, 0), rng.normal(0, 1 if rng.random() < 0.85 else 25), scale)
    turn[:, 2] = side / 2 - turn[:, :2] @ rng.uniform(0.05 * SIDE, 0.95 * SIDE, 2)
    return cv2.warpAffine(sheet, turn, (side, side))
