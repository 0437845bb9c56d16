"""Draws the menu's icons. They are designed on a grid of 16, so straight edges fall between pixels at 100, 200 and 400%."""

import random
from pathlib import Path
from typing import Callable

from PIL import Image, ImageChops, ImageDraw, ImageFilter

GRID, SIDE, OVERSAMPLING = 16, 64, 8
CELL = SIDE * OVERSAMPLING // GRID
SKY, BLUE, NAVY, WHITE, GREEN, SUN, ORANGE = '#5a9fe0', '#2f76c8', '#1d4578', '#ffffff', '#3f9c52', '#ffcb45', '#ec8a24'


class Icon:
    """A canvas whose coordinates are cells of the grid."""

    def __init__(self) -> None:
        self.image = Image.new('RGBA', (GRID * CELL, GRID * CELL))
        self.draw = ImageDraw.Draw(self.image)

    def box(self, colour: str, left: float, top: float, right: float, bottom: float, radius: float = 0) -> None:
        self.draw.rounded_rectangle((left * CELL, top * CELL, right * CELL - 1, bottom * CELL - 1), round(radius * CELL), colour)

    def disc(self, colour: str, x: float, y: float, radius: float) -> None:
        self.draw.ellipse(((x - radius) * CELL, (y - radius) * CELL, (x + radius) * CELL - 1, (y + radius) * CELL - 1), colour)

    def polygon(self, colour: str, *corners: tuple[float, float]) -> None:
        self.draw.polygon([(x * CELL, y * CELL) for x, y in corners], colour)

    def line(self, colour: str, width: float, *points: tuple[float, float]) -> None:
        self.draw.line([(x * CELL, y * CELL) for x, y in points], colour, round(width * CELL))
        for x, y in points:
            self.disc(colour, x, y, width / 2)

    def left_half_from(self, before: Image.Image) -> None:
        self.image.paste(before.crop((0, 0, GRID * CELL // 2, GRID * CELL)))

    def round_off(self) -> None:
        tile = Icon()
        tile.box(WHITE, 1, 1, 15, 15, radius=1.5)
        self.image.putalpha(ImageChops.darker(self.image.getchannel('A'), tile.image.getchannel('A')))


def landscape(icon: Icon, sky: str = SKY, hills: str = GREEN) -> None:
    icon.box(sky, 0, 0, 16, 16)
    icon.polygon(hills, (0, 15), (5.5, 6.5), (9, 11), (11, 9), (16, 15), (16, 16), (0, 16))


def restore(icon: Icon) -> None:
    faded = Icon()
    landscape(faded, '#dcc39a', '#a5835a')
    faded.line(WHITE, 0.75, (3, 0), (4.5, 4), (3.5, 7), (6, 11), (5.5, 16))
    landscape(icon)
    icon.disc(SUN, 11.5, 4.5, 2)
    icon.left_half_from(faded.image)
    icon.round_off()


def inpaint(icon: Icon) -> None:
    landscape(icon)
    for along in (6, 9, 12):
        for across in (6, 13):
            icon.box(WHITE, along, across - 3, along + 2, across - 2)
            icon.box(WHITE, across, along - 3, across + 1, along - 1)
    icon.round_off()


def heal(icon: Icon) -> None:
    icon.line('#a9692c', 6.5, (4, 12), (12, 4))
    icon.line('#e9ae78', 5, (4, 12), (12, 4))
    icon.polygon('#a9692c', (8, 3.5), (12.5, 8), (8, 12.5), (3.5, 8))
    icon.polygon('#fff3e2', (8, 4.5), (11.5, 8), (8, 11.5), (4.5, 8))


def shake(icon: Icon) -> None:
    icon.box(BLUE, 6, 3, 10, 6, radius=0.5)
    icon.box(BLUE, 3, 5, 13, 13, radius=1)
    icon.disc(WHITE, 8, 9, 3)
    icon.disc(NAVY, 8, 9, 1.75)
    for x in (1, 14):
        icon.box(ORANGE, x, 6, x + 1, 12, radius=0.5)


def deblur(icon: Icon) -> None:
    icon.image.paste(BLUE + '00', (0, 0, *icon.image.size))  # What is blurred in from outside must not be black.
    icon.disc(BLUE, 8, 8, 6.5)
    icon.disc(WHITE, 8, 8, 3)
    icon.left_half_from(icon.image.filter(ImageFilter.GaussianBlur(0.9 * CELL)))


def denoise(icon: Icon) -> None:
    icon.box(SKY, 0, 0, 16, 16)
    grain = random.Random(1)
    for y in range(GRID):
        for x in range(GRID // 2):
            icon.box(grain.choice([NAVY, BLUE, SKY, '#b5d6f5']), x, y, x + 1, y + 1)
    icon.round_off()


def dust(icon: Icon) -> None:
    icon.box(SKY, 0, 0, 16, 16)
    icon.box(NAVY, 0, 0, 8, 16)
    for x, y, radius in (3, 4, 1), (6.5, 5.5, 0.6), (2.5, 12.5, 0.6), (6, 13, 1):
        icon.disc(WHITE, x, y, radius)
    icon.line(WHITE, 0.6, (2.5, 7), (3.75, 7.5), (5, 10), (6.5, 10.5))
    icon.round_off()


def jpeg(icon: Icon) -> None:
    icon.box(BLUE, 0, 0, 16, 16)
    icon.disc(SUN, 8, 8, 5)
    icon.left_half_from(icon.image.reduce(2 * CELL).resize(icon.image.size, Image.NEAREST))
    icon.round_off()


def save(design: Callable[[Icon], None]) -> None:
    icon = Icon()
    design(icon)
    icon.image.reduce(OVERSAMPLING).save(Path(__file__).with_name(f'{design.__name__}.png'), optimize=True)


if __name__ == '__main__':
    for each in restore, inpaint, heal, shake, deblur, denoise, dust, jpeg:
        save(each)
