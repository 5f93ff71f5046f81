"""Lays a sheet on a ground, lights it, photographs it and samples it as the scanner would."""

import math
import random
from collections.abc import Callable

import brushes
import cv2
import numpy as np
from brushes import (
    Plane,
    between,
    blurred,
    chance,
    colour,
    field,
    half_plane,
    log_between,
    mixed,
    shifted,
    unit,
)
from sheets import Medium, Sheet

CELL = 4
# These three are as in src/scan/network/input.rs.
WINDOW = 21
LEAST_CONTRAST = 3.0
OPPONENTS = np.array([[0.3, 0.5, 0.2], [0.7, -0.7, 0], [-0.35, -0.35, 0.7]], np.float32)


def flat(tone: Plane, shape: tuple[int, ...]) -> Plane:
    return tone[:, None, None] + np.zeros(shape, np.float32)


def ground_colour(paper: Plane) -> Plane:
    """Mostly one that a hole can be seen against."""
    tone = random.choice(
        [colour(between(0.01, 0.2), 0.2)] * 3
        + [colour(between(0.85, 1.1), 0.03)] * 3
        + [
            colour(between(0.15, 0.8), 0.45),
            colour(between(0.2, 0.8), 0.1),
            paper * colour(between(0.4, 1.2), 0.08),
        ]
    )
    return tone if abs(tone - paper).max() > 0.12 or chance(0.35) else ground_colour(paper)


def ground(draw: Callable[[], Sheet], paper: Plane, shape: tuple[int, ...]) -> Plane:
    picture = flat(ground_colour(paper), shape)
    if chance(0.2):
        picture = mixed(picture, ground_colour(paper), half_plane(shape, log_between(1, 120)))
    if chance(0.3):
        picture *= 1 + log_between(0.03, 0.3) * field(shape, log_between(2, 40), log_between(2, 40))
    if chance(0.14):
        under = draw()
        sheet = mixed(
            flat(paper * between(0.6, 1), shape), brushes.ink_colour(), under.printing * between(0, 1)
        )
        sheet = mixed(sheet, picture, under.openings)
        picture = np.roll(sheet, (random.randint(-8, 8), random.randint(-20, 20)), (1, 2))
    elif chance(0.06):
        lines = np.zeros(shape, np.float32)
        for y in range(0, shape[0], random.randint(14, 40)):
            brushes.write_line(lines, y, between(8, 14))
        picture = mixed(picture, ground_colour(paper), unit(lines))
    return picture


def surface(sheet: Sheet, paper: Plane, pitch: int) -> Plane:
    shape = sheet.outline.shape
    grain = log_between(0.004, 0.04 / float(paper.mean()) ** 0.7) * field(
        shape, log_between(1.5, 8), log_between(1.5, 4)
    )
    picture = paper[:, None, None] * (1 + grain + between(0, 0.03) * field(shape, 25, 25))
    if chance(0.15):
        stain = unit((field(shape, *[log_between(12, 50)] * 2) - 0.6) * log_between(0.7, 5))
        picture *= 1 - np.array([0.3, 0.42, 0.6], np.float32)[:, None, None] * stain * between(0.2, 1.1)
    ink = brushes.ink_colour() if paper.mean() > 0.3 else colour(between(0.5, 0.9), 0.1)
    picture = mixed(picture, ink, sheet.printing * min(between(0.15, 1.5), 1))
    if chance(0.4):
        pen = (
            colour(between(0.4, 0.9), 0.05)
            if chance(0.8 if paper.mean() < 0.45 else 0.1)
            else brushes.ink_colour()
        )
        picture = mixed(picture, pen, brushes.scrawl(shape, pitch) * between(0.4, 1))
    if chance(0.15):
        specks = unit((field(shape, *[between(2, 4.5)] * 2) - between(2, 2.8)) * 3)
        picture = mixed(picture, colour(between(0, 0.9), 0.2), specks)
    if chance(0.08):
        picture *= 1 + between(-0.4, 0.3) * (1 - abs(2 * half_plane(shape, between(2, 10)) - 1))
    return picture


def lid(solid: Plane, angle: float) -> Plane:
    """A scanner's lamp is aslant, so the more paper lifts, the further its shadow slides."""
    height, width = solid.shape
    lift = (between(0, 1) + between(0.3, 1) * field(solid.shape, between(30, 90), between(50, 150))).clip(0)
    slide = 0.4 + lift * log_between(2, 10)
    y, x = np.mgrid[:height, :width].astype(np.float32)
    x, y = x - slide * math.cos(angle), y - slide * math.sin(angle)
    shadow = cv2.remap(solid, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    shadow = mixed(blurred(shadow, 0.6), blurred(shadow, between(1, 3)), unit(lift))
    # Light that comes back from the underside of the paper is brown.
    darkening = between(0.55, 0.98) ** np.array([1.3, 1, between(0.4, 1)], np.float32)
    dimmed = flat(colour(between(0.85, 1.1), 0.05), solid.shape) * (1 - between(0, 0.7) * unit(lift))
    return dimmed * (1 - darkening[:, None, None] * shadow)


def lit(draw: Callable[[], Sheet], sheet: Sheet, medium: Medium) -> tuple[Plane, Plane]:
    """The picture, and where in it the sheet is in view."""
    shape, pitch = medium.shape, medium.pixels_a_place[0]
    paper = brushes.paper_colour(0.25 if medium.name == "tape" else 0.04)
    seen = sheet.outline * (1 - half_plane(shape, 1)) if chance(0.06) else sheet.outline
    solid, under = seen * (1 - sheet.openings), ground(draw, paper, shape)
    angle = between(0, math.tau)
    x, y = math.cos(angle), math.sin(angle)
    is_on_flatbed = chance(0.2 if medium.name == "tape" else 0.1)
    if is_on_flatbed:
        under = lid(solid, angle)
    elif chance(0.8):
        reach = log_between(0.5, 5) if chance(0.8) else between(5, 25)
        under *= 1 - between(0.1, 0.75) * blurred(
            shifted(solid, reach * x, reach * y), between(0.4, 1 + reach / 8)
        )
    if not is_on_flatbed and chance(0.25):
        # Where paper lifts, its holes show its own shadow, and pass from lighter than it to darker.
        lift = unit(0.5 + between(0.3, 0.9) * field(shape, between(30, 90), between(50, 200)))
        under *= 1 - colour(between(0.6, 0.95), 0.05)[:, None, None] * lift * blurred(seen, 2)
    face = surface(sheet, paper, pitch)
    if chance(0.5):
        # The cut edge of the paper catches the light on one side of a hole, and is dark on the other.
        relief = shifted(solid, 1.2 * x, 1.2 * y) - solid
        face *= 1 + between(-0.1, 0.45) * np.minimum(relief, 0)
        under = mixed(
            under, paper * between(0.5, 1.4), unit(-shifted(relief, -2 * x, -2 * y)) * between(0, 0.9)
        )
    if chance(0.06):
        # Thin paper lets through a soft image of the holes, in its shadow or in another layer.
        ghost = blurred(shifted(sheet.openings, between(-20, 20), between(-20, 20)), between(1.8, 3))
        face *= 1 + between(-0.15, 0.15) * ghost
    picture = mixed(under, face, solid)
    if chance(0.08):
        picture = mixed(
            picture, picture * colour(between(0.35, 0.95), 0.3)[:, None, None] + 0.06, half_plane(shape, 1)
        )
    if chance(0.3):
        picture *= 1 - between(0.1, 0.7) * half_plane(shape, log_between(2, 150))
    if chance(0.12):
        picture = mixed(picture, colour(1, 0.15), unit(field(shape, 60, 60)) * between(0.2, 0.8))
    if chance(0.06):
        cover = unit((field(shape, 50, 50) - 0.6) * 25)
        picture, seen = mixed(picture, colour(between(0.1, 0.9), 0.25), cover), seen * (1 - cover)
    return picture, seen


def photographed(picture: Plane, pitch: int) -> Plane:
    """Rows of RGB from 0 to 255, with 4 pixels to a pitch or more."""
    rows = cv2.merge(list(picture * (255 * (between(0.4, 1.2) if chance(0.35) else 1))))
    rows = blurred(rows, log_between(0.35, 1.1) if chance(0.86) else pitch * between(0.1, 0.2))
    if chance(0.4):
        # A camera's tone curve comes after its blur, and so makes soft holes larger or smaller.
        rows = 255 * (rows.clip(0) / 255) ** log_between(0.55, 1.7)
    if chance(0.45):
        scale = between(4.2, pitch) / pitch
        rows = cv2.resize(rows, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    size, noise = (rows.shape[0], rows.shape[1]), log_between(0.4, 6) if chance(0.93) else between(6, 25)
    rows += noise * (brushes.white_noise(*size)[..., None] + 0.5 * brushes.white_noise(*size, brushes.NOISE))
    if chance(0.3):
        rows += between(0.3, 1.5) * (rows - blurred(rows, between(0.7, 1.6)))
    if chance(0.16):
        grey = cv2.cvtColor(rows, cv2.COLOR_RGB2GRAY)
        low, high = float(grey.min()), float(grey.max())
        if chance(0.35) and high - low > 150:
            grey = blurred((grey > low + between(0.35, 0.65) * (high - low)).astype(np.float32) * 255, 0.5)
        rows = cv2.merge([grey] * 3)
    stored = rows.clip(0, 255).astype(np.uint8)
    if chance(0.7):
        quality = [
            cv2.IMWRITE_JPEG_QUALITY,
            random.randint(55, 95) if chance(0.8) else random.randint(12, 55),
        ]
        stored = cv2.imdecode(cv2.imencode(".jpg", stored[..., ::-1], quality)[1], cv2.IMREAD_COLOR_RGB)
    return stored.astype(np.float32)


def network_input(samples: Plane) -> Plane:
    """Brightness and hue, each less its local mean and over its local contrast; and that contrast."""
    colours = cv2.transform(samples, OPPONENTS)
    mean = cv2.blur(colours, (WINDOW, WINDOW), borderType=cv2.BORDER_REPLICATE)
    light, red, blue = cv2.split(colours - mean)
    contrast, hue = (
        np.sqrt(cv2.blur(square, (WINDOW, WINDOW), borderType=cv2.BORDER_REPLICATE) + LEAST_CONTRAST**2)
        for square in (light * light, red * red + blue * blue + 0.03 * light * light)
    )
    return cv2.merge(
        [light / contrast, red / hue, blue / hue, 3 * np.sqrt(contrast / (mean[..., 0] + 20)) - 1]
    )


def targets(centres: Plane, cells: tuple[int, int]) -> Plane:
    """For each cell, the way to the nearest centre, in cells."""
    ways = np.full((*cells, 2), 9, np.float32)
    for x, y in centres.tolist():
        for row in range(max(math.ceil(y - 0.9), 0), min(math.floor(y + 0.9) + 1, cells[0])):
            for column in range(max(math.ceil(x - 0.9), 0), min(math.floor(x + 0.9) + 1, cells[1])):
                ways[row, column] = x - column, y - row
    return ways


def example(draw: Callable[[], Sheet], medium: Medium) -> tuple[Plane, Plane]:
    """The network's input, and for each cell the ways to the nearest hole and the nearest other."""
    sheet = draw()
    picture, seen = lit(draw, sheet, medium)
    photograph = photographed(picture, medium.pixels_a_place[0])
    counts = np.multiply(medium.places, medium.samples_a_place)
    # The grid is mostly about right, and sometimes far out in place, scale and shear.
    error = 1 if chance(0.65) else 4
    linear = np.eye(2) + error * np.array([[random.gauss(0, 0.012) for _ in range(2)] for _ in range(2)])
    linear[0, 1] += random.gauss(0, 0.012 * error * (medium.name == "tape"))
    step = np.divide(medium.pixels_a_place, medium.samples_a_place)
    linear = step[:, None] * linear
    phase = np.array(
        [samples // CELL % 2 * 2 - 2 + random.gauss(0, 0.5 * error) for samples in medium.samples_a_place]
    )
    origin = (np.array(medium.shape[::-1]) - 1) / 2 - linear @ ((counts - 1) / 2 + phase)
    scale = np.divide(photograph.shape[1::-1], medium.shape[::-1])
    to_photograph = np.column_stack([scale[:, None] * linear, (origin + 0.5) * scale - 0.5])
    if medium.name == "card":
        # Two samples down the card are averaged, since they lie further apart than pixels.
        to_photograph = to_photograph @ np.array([[1, 0, 0], [0, 0.5, -0.25], [0, 0, 1]])
    size = (int(counts[0]), int(counts[1]) * (2 if medium.name == "card" else 1))
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    samples = cv2.warpAffine(photograph, to_photograph, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
    samples = cv2.resize(samples, counts.tolist(), interpolation=cv2.INTER_AREA)
    ways = []
    for centres in (sheet.holes, sheet.others):
        shown = np.array([(x, y) for x, y in centres if seen[int(y), int(x)] > 0.5]).reshape(-1, 2)
        cells = ((shown - origin) @ np.linalg.inv(linear).T - (CELL - 1) / 2) / CELL
        ways.append(targets(cells, (counts[1] // CELL, counts[0] // CELL)))
    return network_input(samples), np.concatenate(ways, axis=2)
