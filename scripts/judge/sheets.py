"""Pieces of tape and card seen from straight above: where there is paper, its holes and its print."""

import random
from dataclasses import dataclass

import cv2
import numpy as np
from brushes import (
    DIGITS,
    FACES,
    Plane,
    between,
    blurred,
    chance,
    field,
    glyph,
    shifted,
    stamp,
    unit,
    write_line,
)


@dataclass
class Sheet:
    """`holes` and `others` are centres in pixels. The others are feed holes, or a card's round holes."""

    outline: Plane
    openings: Plane
    printing: Plane
    holes: list[tuple[float, float]]
    others: list[tuple[float, float]]


@dataclass(frozen=True)
class Medium:
    """Each pair is along the medium, then across it."""

    name: str
    places: tuple[int, int]
    pixels_a_place: tuple[int, int]
    samples_a_place: tuple[int, int]

    @property
    def shape(self) -> tuple[int, int]:
        return self.places[1] * self.pixels_a_place[1], self.places[0] * self.pixels_a_place[0]

    def middle(self, along: float, across: float) -> tuple[float, float]:
        return (along + 0.5) * self.pixels_a_place[0] - 0.5, (across + 0.5) * self.pixels_a_place[1] - 0.5

    def within_place(self) -> tuple[Plane, Plane]:
        """Of each pixel, in steps from the middle of its place."""
        x, y = ((np.arange(size, dtype=np.float32) + 0.5) / size - 0.5 for size in self.pixels_a_place)
        return x[None, :], y[:, None]


TAPE = Medium("tape", (11, 11), (12, 12), (8, 8))
CARD = Medium("card", (12, 5), (10, 29), (8, 12))


def punch(medium: Medium, plane: Plane, hole: Plane, places: list[tuple[int, int]]) -> None:
    """In some sheets chads still hang in the holes, mostly on one side."""
    (width, height), (x, y) = medium.pixels_a_place, medium.within_place()
    clogged, angle = random.choice([0] * 7 + [0.1, 0.3]), random.randrange(4) * np.pi / 2
    for along, across in places:
        opening = hole
        if chance(clogged):
            turned = angle + random.gauss(0, 0.3)
            depth = x * width * float(np.cos(turned)) + y * height * float(np.sin(turned))
            opening = hole * unit(depth - between(-0.7, 0.75) * float(depth[hole > 0.5].max()) + 0.5)
        plane[across * height : (across + 1) * height, along * width : (along + 1) * width] = opening


def disc(medium: Medium, radius: float, stretch: float) -> Plane:
    x, y = medium.within_place()
    return unit((radius - np.hypot(x, y / stretch)) * medium.pixels_a_place[0] + 0.5)


def band(shape: tuple[int, int], top: float, bottom: float) -> Plane:
    y = np.arange(shape[0], dtype=np.float32)[:, None] + np.zeros(shape[1], np.float32)
    return unit(np.minimum(y - top, bottom - y) + 0.5)


def tape() -> Sheet:
    shape, pitch = TAPE.shape, TAPE.pixels_a_place[0]
    low, high = random.choice([(2, 3), (3, 3), (3, 4), (3, 5), (3, 5)])[:: random.choice([1, -1])]
    track = 5 + (low - high) // 2
    openings, printing = np.zeros(shape, np.float32), np.zeros(shape, np.float32)
    density, stretch = random.choice([0.03, 0.06, 0.15, 0.35, 0.5, 0.5, 0.7, 0.95]), between(0.88, 1.14)
    rows = {
        row: random.choice([density] * 5 + [0, 1 if density > 0.1 else 0])
        for row in range(track - low, track + high + 1)
        if row != track
    }
    frames = [frame for frame in range(TAPE.places[0]) if chance(0.9)]
    holes = [(frame, row) for frame in frames for row, share in rows.items() if chance(share)]
    feeds = [(frame, track) for frame in range(TAPE.places[0])]
    if chance(0.08):
        # No tape at all, but rows of print that the search for feed tracks may follow.
        letter = glyph(
            random.choice(DIGITS), random.randrange(FACES), random.randint(4, 9), random.randint(7, 14)
        )
        for row in (track - 3, track, track + 3):
            for frame in range(TAPE.places[0]):
                stamp(printing, letter, *TAPE.middle(frame, row))
        holes, feeds = [], []
    radius = between(0.32, 0.42)
    punch(TAPE, openings, disc(TAPE, radius, stretch), holes)
    punch(TAPE, openings, disc(TAPE, radius * between(0.52, 0.72), stretch), feeds)
    if chance(0.1):
        left = random.randrange(shape[1])
        openings[track * pitch + 4 : track * pitch + 8, left : left + random.randint(10, 60)] = 1
    for _ in range(random.choice([0, 0, 0, 1, 2, 3])):
        write_line(printing, between(0.15, 0.85) * shape[0], pitch * between(0.6, 3))
    # Tape tears along a channel that is much punched.
    margins = [between(0.05, 0.4) if chance(0.04) else between(0.75, 1.1) for _ in range(2)]
    edges = (TAPE.middle(0, row)[1] for row in (track - low - margins[0], track + high + margins[1]))
    outline = band(shape, *edges)
    return Sheet(
        outline, openings, unit(printing), *([TAPE.middle(*at) for at in of] for of in (holes, feeds))
    )


def card() -> Sheet:
    shape, (width, height), (x, y) = CARD.shape, CARD.pixels_a_place, CARD.within_place()
    first = random.randint(-2, 9)
    rows = [row for row in range(CARD.places[1]) if 0 <= first + row < 12]
    end = random.choice([0] * 6 + [1, -1]) * random.randint(3, 6)
    columns = range(max(end, 0), CARD.places[0] + min(end, 0))
    density = random.choice([0.02, 0.08, 0.15, 0.15, 0.3, 0.5])
    shares = {row: random.choice([density] * 6 + [0.5, 0.9]) for row in rows}
    holes = [(column, row) for column in columns for row in rows if chance(shares[row])]
    openings = np.zeros(shape, np.float32)
    others: list[tuple[float, float]] = []
    if chance(0.1):
        # Cards of 40, 45 and 90 columns have round holes about 3.2 mm across.
        holes, step, radius = [], between(1.75, 2.05), between(0.55, 0.8) * width
        others = [CARD.middle(0.7 + step * at, row) for at in range(6) for row in rows if chance(0.25)]
        span = np.arange(-10, 11, dtype=np.float32)
        for middle in others:
            stamp(openings, unit(radius - np.hypot(span, span[:, None]) + 0.5), *middle)
    across, down = between(0.26, 0.37), between(0.22, 0.28)
    punch(CARD, openings, unit((across - abs(x)) * width + 0.5) * unit((down - abs(y)) * height + 0.5), holes)
    top, bottom = CARD.middle(0, -first - 1)[1], CARD.middle(0, 12 - first)[1]
    outline = band(shape, top, bottom)
    outline[:, : max(round((end - 2.4) * width), 0)] = 0
    outline[:, shape[1] + min(round((end + 2.4) * width), 0) :] = 0
    printing = card_print(first, rows, columns, bottom) if chance(0.85) else np.zeros(shape, np.float32)
    if chance(0.7 if others else 0.03):
        # The digits of a card of fewer columns are larger, and so is each column.
        printing = cv2.resize(printing[:, : round(shape[1] / between(1.7, 2))], shape[::-1])
    return Sheet(outline, unit(openings), printing, [CARD.middle(*at) for at in holes], others)


def nought(width: int, height: int) -> Plane:
    x, y = (np.arange(side + 2, dtype=np.float32) - (side + 1) / 2 for side in (width, height))
    from_spine = np.hypot(x, np.maximum(abs(y[:, None]) - (height - width) / 2, 0))
    stroke = between(0.7, 1.6)
    return unit(stroke / 2 + 0.5 - abs(from_spine - (width - stroke) / 2))


def card_print(first: int, rows: list[int], columns: range, bottom: float) -> Plane:
    """`first` is the card's row, from the top, that the sheet begins with."""
    plane, height = np.zeros(CARD.shape, np.float32), CARD.pixels_a_place[1]
    face, size = random.randrange(FACES), (random.randint(4, 8), random.randint(7, 15))
    if chance(0.88):
        used = random.choice([columns] * 5 + [columns[::2], columns[random.randrange(8) :], columns[:6]])
        for row in rows:
            if first + row >= 2 and chance(0.93):
                # A nought is the digit most like a hole that shows only its rim.
                digit = nought(*size) if chance(0.15) else glyph(DIGITS[first + row - 2], face, *size)
                for column in used:
                    stamp(plane, digit, *CARD.middle(column, row))
    for row in range(-1, CARD.places[1]):
        if chance(0.7 if first + row in (2, 11) else 0.08):
            small, y = random.randint(4, 7), row + between(0.42, 0.55)
            for column in columns:
                for aside in (-0.19, 0.19):
                    stamp(
                        plane, glyph(random.choice(DIGITS), face, 3, small), *CARD.middle(column + aside, y)
                    )
    for _ in range(random.choice([0, 0, 0, 1, 2, 4])):
        write_line(
            plane, between(0, CARD.shape[0]), height * random.choice([between(0.2, 0.5), between(0.3, 1)])
        )
    if first <= 0 and chance(0.6):
        write_line(plane, CARD.middle(0, -first - between(0.45, 0.7))[1], height * between(0.3, 0.45))
    for _ in range(random.choice([0, 0, 1, 3, 6])):
        weight = random.choice([1, 1, 2, 3])
        line = random.choice([(weight, 400), (random.randint(20, 300), weight)])
        stamp(plane, np.ones(line, np.float32), between(0, CARD.shape[1]), between(0, CARD.shape[0]))
    if chance(0.12):
        tint = np.full((random.randint(15, 90), random.randint(20, 300)), between(0.15, 0.6), np.float32)
        stamp(plane, tint, between(0, CARD.shape[1]), between(0, CARD.shape[0]))
    if chance(0.3):
        bar = np.ones((random.randint(24, 36), random.randint(3, 6)), np.float32)
        for column in columns[:: random.choice([1, 2])]:
            stamp(plane, bar, CARD.middle(column + 0.5 * (first % 2), 0)[0], bottom)
    plane = unit(blurred(unit(plane), between(0.3, 0.7)) * between(1, 1.7))
    worn = unit(1 + between(0, 0.25) * field(CARD.shape, 14, 14))
    return shifted(plane * worn, random.gauss(0, 1), random.gauss(0, 1.3))
