"""Random fields, colours, lettering and pen strokes. Planes are float32, and colours run from 0 to 1."""

import functools
import math
import random
from typing import Any, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

Plane: TypeAlias = NDArray[Any]

DIGITS = "0123456789"
LETTERS = DIGITS + "ABCDEFGHIJKLMNOPQRSTUVWXYZabdegopqs*#=-.,()/"
FACES = 10
NOISE = np.random.default_rng(0).standard_normal((640, 640, 3), dtype=np.float32)
GREY_NOISE = NOISE[..., 0].copy()
PAPERS = [(236, 222, 184)] * 4 + [
    (240, 215, 150),
    (232, 170, 185),
    (165, 215, 175),
    (150, 185, 215),
    (235, 215, 120),
    (228, 226, 216),
    (240, 240, 238),
    (225, 140, 50),
    (150, 115, 70),
]

between = random.uniform


def chance(share: float) -> bool:
    return random.random() < share


def log_between(low: float, high: float) -> float:
    return math.exp(between(math.log(low), math.log(high)))


def colour(level: float, tint: float) -> Plane:
    return np.array([level * (1 + between(-tint, tint)) for _ in range(3)], np.float32)


def paper_colour(dark_share: float) -> Plane:
    if chance(dark_share):
        return colour(between(0.06, 0.45), 0.12)
    if chance(0.12):
        return colour(between(0.4, 0.75), 0.5)
    return np.array(random.choice(PAPERS), np.float32) / 255 * colour(between(0.7, 1.03), 0.04)


def ink_colour() -> Plane:
    if chance(0.6):
        return colour(between(0.02, 0.25), 0.2)
    inks = [(0.15, 0.2, 0.55), (0.75, 0.15, 0.15), (0.15, 0.45, 0.25), (0.4, 0.25, 0.1)]
    return np.array(random.choice(inks), np.float32) * colour(1, 0.2)


def white_noise(height: int, width: int, bank: Plane = GREY_NOISE) -> Plane:
    top, left = random.randrange(640 - height), random.randrange(640 - width)
    return bank[top : top + height, left : left + width]


def field(shape: tuple[int, ...], across: float, down: float) -> Plane:
    """Smooth noise with a deviation near 1, whose features are so many pixels in size."""
    coarse = white_noise(int(shape[0] / down) + 2, int(shape[1] / across) + 2)
    return cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)


def half_plane(shape: tuple[int, ...], softness: float) -> Plane:
    """From 0 to 1 across a random straight line."""
    angle = between(0, math.tau)
    x = (np.arange(shape[1], dtype=np.float32) - between(0, shape[1])) * (math.cos(angle) / softness)
    y = (np.arange(shape[0], dtype=np.float32) - between(0, shape[0])) * (math.sin(angle) / softness)
    return unit(x + y[:, None] + 0.5)


def unit(plane: Plane) -> Plane:
    return plane.clip(0, 1)


def blurred(plane: Plane, deviation: float) -> Plane:
    return cv2.GaussianBlur(plane, (2 * math.ceil(2 * deviation) + 1,) * 2, deviation)


def shifted(plane: Plane, x: float, y: float) -> Plane:
    move = np.array([[1, 0, x], [0, 1, y]], np.float32)
    return cv2.warpAffine(plane, move, plane.shape[::-1], borderMode=cv2.BORDER_REPLICATE)


def mixed(under: Plane, over: Plane, share: Plane) -> Plane:
    """Pictures have their three colours first; `over` may be one colour."""
    return under + ((over[:, None, None] if over.ndim == 1 else over) - under) * share


@functools.cache
def master(letter: str, face: int) -> Plane:
    if face < 4:
        page = Image.new("L", (96, 96))
        font = ImageFont.load_default(56)
        ImageDraw.Draw(page).text((16, 8), letter, 255, font, stroke_width=face, stroke_fill=255)
        drawn = np.array(page)
    else:
        drawn = np.zeros((96, 96), np.uint8)
        style = [cv2.FONT_HERSHEY_SIMPLEX, cv2.FONT_HERSHEY_COMPLEX][face % 2]
        cv2.putText(drawn, letter, (16, 68), style, 2, 255, 3 * (face // 2 - 1), cv2.LINE_AA)
    left, top, width, height = cv2.boundingRect(drawn)
    left, width = (left, width) if width > 24 else (left + width // 2 - 12, 24)
    top, height = (top, height) if height > 28 else (top + height // 2 - 20, 40)
    return drawn[top : top + height, left : left + width].astype(np.float32) / 255


@functools.cache
def glyph(letter: str, face: int, width: int, height: int) -> Plane:
    return cv2.resize(master(letter, face), (max(width, 1), max(height, 1)), interpolation=cv2.INTER_AREA)


def stamp(plane: Plane, mark: Plane, x: float, y: float) -> None:
    left, top = round(x - mark.shape[1] / 2), round(y - mark.shape[0] / 2)
    part = plane[max(top, 0) : max(top + mark.shape[0], 0), max(left, 0) : max(left + mark.shape[1], 0)]
    part += mark[max(-top, 0) :, max(-left, 0) :][: part.shape[0], : part.shape[1]]


def write_line(plane: Plane, y: float, height: float, letters: str = LETTERS) -> None:
    face, width = random.randrange(FACES), height * between(0.45, 0.8)
    x, end = between(-0.3, 0.5) * plane.shape[1], between(0.5, 1.4) * plane.shape[1]
    step = width * between(1.15, 1.6)
    while x < min(end, plane.shape[1] + width):
        if chance(0.88):
            stamp(plane, glyph(random.choice(letters), face, round(width), round(height)), x, y)
        x += step


def scrawl(shape: tuple[int, ...], pitch: float) -> Plane:
    """Handwriting, with its dots, loops and filled arrowheads."""
    drawn = np.zeros(shape, np.uint8)
    thickness = max(1, round(pitch * between(0.07, 0.5)))
    for _ in range(random.randint(2, 7)):
        x, y, heading, turn = between(0, shape[1]), between(0, shape[0]), between(0, math.tau), 0.0
        points, step = [], pitch * between(0.15, 0.5)
        for _ in range(random.randint(3, 30)):
            points.append((16 * x, 16 * y))
            turn = 0.7 * turn + random.gauss(0, 0.35)
            heading += turn + (between(2, 4) if chance(0.1) else 0)
            x, y = x + step * math.cos(heading), y + step * math.sin(heading)
        line = np.array(points, np.int32)
        cv2.polylines(drawn, [line], False, 255, thickness, cv2.LINE_AA, 4)
        if chance(0.15):
            cv2.fillPoly(drawn, [line[-9::3].copy()], 255, cv2.LINE_AA, 4)
    for _ in range(random.choice([0, 0, 2, 5])):
        middle = (round(between(0, 16 * shape[1])), round(between(0, 16 * shape[0])))
        radii = (round(16 * pitch * between(0.1, 0.3)), round(16 * pitch * between(0.08, 0.2)))
        cv2.ellipse(drawn, middle, radii, between(0, 180), 0, 360, 255, -1, cv2.LINE_AA, 4)
    return unit(drawn.astype(np.float32) / 255 * (1 + between(0, 0.35) * field(shape, 2, 2)))
