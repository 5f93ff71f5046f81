"""Trains the scanner's network for one medium, on simulated pictures alone.

usage: train.py tape|card OUT.weights
"""

import os
import random
import sys
from pathlib import Path
from typing import Any

os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import cv2
import jax
import jax.numpy as jnp
import numpy as np
import optax
import scenes
import sheets
from brushes import Plane
from jax import Array

SEED = 1
BATCH = 8
# Pictures drawn, and steps taken.
SIZES = {"tape": (22_000, 18_000), "card": (16_000, 13_000)}
# Side, stride, dilation, inputs, outputs; as in src/scan/network/layers.rs.
LAYERS = [
    (4, 2, 1, 4, 16),
    (4, 2, 1, 16, 32),
    (3, 1, 1, 32, 32),
    (3, 1, 2, 32, 32),
    (3, 1, 1, 32, 32),
    (1, 1, 1, 32, 4),
]
# A cell is of a hole whose centre is this near, in cells. Up to the second it may say either.
NEAR, FAR = 0.6, 0.9

Weights = list[tuple[Any, Any]]


def initial(numbers: np.random.Generator) -> Weights:
    weights = []
    for side, stride, _, inputs, outputs in LAYERS:
        deviation = (2 / (side * side * inputs)) ** 0.5 * (1 if stride == 2 else 0.4)
        kernel = numbers.normal(0, deviation, (side, side, inputs, outputs)).astype(np.float32)
        weights.append((kernel, np.zeros(outputs, np.float32)))
    weights[-1][1][:2] = -2.5, -4
    return weights


def forward(weights: Weights, planes: Array) -> Array:
    """For each cell: log odds on a hole and on an other, and the way to whichever it is."""
    for (kernel, bias), (side, stride, dilation, inputs, outputs) in zip(weights, LAYERS, strict=True):
        padding = [((side - 1) // 2 * dilation,) * 2] * 2
        layout = ("NHWC", "HWIO", "NHWC")
        sums = bias + jax.lax.conv_general_dilated(
            planes,
            kernel,
            (stride, stride),
            padding,
            rhs_dilation=(dilation, dilation),
            dimension_numbers=layout,
        )
        planes = sums if side == 1 else jax.nn.relu(sums + planes if inputs == outputs else sums)
    return planes


def loss(weights: Weights, planes: Array, ways: Array) -> Array:
    said, ways = forward(weights, planes)[:, 1:-1, 1:-1], ways[:, 1:-1, 1:-1]
    apart = jnp.abs(ways.reshape(*ways.shape[:3], 2, 2)).max(axis=-1)
    counted = jnp.where(apart < NEAR, 1.5, apart > FAR) * jnp.array([1, 0.3])
    wrong = optax.sigmoid_binary_cross_entropy(said[..., :2], apart < NEAR) * counted
    way = jnp.where(apart[..., :1] < FAR, ways[..., :2], ways[..., 2:])
    astray = optax.huber_loss(said[..., 2:], way, delta=0.2).sum(axis=-1) * (apart.min(axis=-1) < FAR)
    return wrong.sum(axis=-1).mean() + 2 * astray.mean()


def orthogonalised(slope: Array) -> Array:
    """The Muon optimiser's step, by Newton-Schulz iteration, at about the size of Adam's."""
    matrix = slope.reshape(-1, slope.shape[-1]) / (jnp.linalg.norm(slope.ravel()) + 1e-9)
    for _ in range(5):
        square = matrix.T @ matrix
        matrix = 3.4445 * matrix + matrix @ (-4.775 * square + 2.0315 * square @ square)
    return 0.2 * len(matrix) ** 0.5 * matrix.reshape(slope.shape)


def new_optimiser(steps: int) -> optax.GradientTransformation:
    muon = optax.chain(
        optax.trace(0.9, nesterov=True), optax.stateless_with_tree_map(lambda of, _: orthogonalised(of))
    )
    kinds = [("muon" if side > 1 else "adam", "adam") for side, *_ in LAYERS]
    return optax.chain(
        optax.clip_by_global_norm(0.5),
        optax.multi_transform({"muon": muon, "adam": optax.scale_by_adam(b2=0.98)}, kinds),
        optax.add_decayed_weights(0.04),
        optax.scale_by_learning_rate(optax.linear_schedule(7e-3, 0, steps)),
    )


def varied(planes: Plane, ways: Plane) -> tuple[Plane, Plane]:
    """Mirrored either way, and with other hues."""
    for axis, signs in ((2, [-1, 1, -1, 1]), (1, [1, -1, 1, -1])):
        if random.random() < 0.5:
            planes, ways = np.flip(planes, axis), np.flip(ways, axis) * np.array(signs, np.float32)
    hues = np.array([1, random.choice([1, -1]), 1, 1], np.float32)
    return planes.astype(np.float32) * hues, ways.astype(np.float32)


def main(name: str, out: str) -> None:
    examples, steps = SIZES[name]
    random.seed(SEED)
    cv2.setNumThreads(0)
    numbers = np.random.default_rng(SEED)
    draw, medium = {"tape": (sheets.tape, sheets.TAPE), "card": (sheets.card, sheets.CARD)}[name]
    drawn = ([part.astype(np.float16) for part in scenes.example(draw, medium)] for _ in range(examples))
    planes, ways = map(np.stack, zip(*drawn, strict=True))
    optimiser = new_optimiser(steps)

    def step(
        weights: Weights, state: optax.OptState, planes: Array, ways: Array
    ) -> tuple[Weights, optax.OptState, Array]:
        value, slopes = jax.value_and_grad(loss)(weights, planes, ways)
        changes, state = optimiser.update(slopes, state, weights)
        return optax.apply_updates(weights, changes), state, value

    weights, compiled, losses = initial(numbers), jax.jit(step), []
    state = optimiser.init(weights)
    for done in range(1, steps + 1):
        chosen = numbers.integers(examples, size=BATCH)
        weights, state, value = compiled(weights, state, *varied(planes[chosen], ways[chosen]))
        losses.append(float(value))
        if done % (steps // 10) == 0:
            print(f"step {done}: loss {np.mean(losses[-steps // 10 :]):.4f}", flush=True)
    Path(out).write_bytes(b"".join(np.asarray(part, "<f2").tobytes() for layer in weights for part in layer))


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 3 else sys.exit(__doc__)
