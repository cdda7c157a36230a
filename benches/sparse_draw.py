"""The draws' baseline: a backward pass in SciPy's sparse matrices, and then a walk forwards."""

import math
import random
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from melodies import Melody
from scipy.sparse import csr_array

#: The last keys, oldest first.
Context = tuple[int, ...]


@dataclass
class Graph:
    """Each node is a context. A phrase starts at node 0."""

    #: Of each edge, in the row of its source: 2^(-cost / variety) times P(key | context).
    weights: csr_array
    #: The last key of each node.
    keys: np.ndarray
    #: 1 at the nodes where a phrase may end, and otherwise 0.
    ends: np.ndarray


def _style(melody: Melody) -> tuple[Callable[[int, Context], float], Counter[Context]]:
    """P(v | h) of docs/phrases.md, and n(h)."""
    example = melody.example
    follows = Counter(
        (example[end - length : end], key)
        for length in range(melody.order + 1)
        for end, key in enumerate(example)
        if end >= length
    )
    totals = Counter(context for context, _ in follows.elements())

    @cache
    def chance(key: int, context: Context) -> float:
        shorter = chance(key, context[1:]) if context else 1 / len(melody.keys)
        return (follows[context, key] + shorter) / (totals[context] + 1)

    return chance, totals


def graph(melody: Melody, *, is_collapsed: bool) -> Graph:
    """The plain graph has every context. In the collapsed one, those that the example lacks lose their oldest keys."""
    chance, totals = _style(melody)
    contexts: list[Context] = [(melody.start,)]
    nodes = {contexts[0]: 0}
    edges = []
    for source, context in enumerate(contexts):
        for key in melody.keys:
            leap = abs(key - context[-1])
            if leap > melody.max_leap:
                continue
            after = (*context, key)[-melody.order :]
            while is_collapsed and len(after) > 1 and not totals[after]:
                after = after[1:]
            if after not in nodes:
                nodes[after] = len(contexts)
                contexts.append(after)
            edges.append((2 ** (-melody.cost(leap) / melody.variety) * chance(key, context), source, nodes[after]))
    weights, sources, targets = zip(*edges, strict=True)
    # SciPy is quicker with indices of 32 bits, and keeps the type that it is given.
    indices = (np.array(sources, np.int32), np.array(targets, np.int32))
    keys = np.array([context[-1] for context in contexts])
    return Graph(csr_array((weights, indices), shape=(len(nodes), len(nodes))), keys, (keys == melody.end) * 1.0)


def backward_pass(graph: Graph, steps: int) -> list[np.ndarray]:
    """By the steps left, each node's weight of all ways to an end. Each layer is normalised, against underflow."""
    layers = [graph.ends]
    for _ in range(steps - 1):
        layer = graph.weights @ layers[-1]
        layer /= layer.sum()
        layers.append(layer)
    return layers


def walk(graph: Graph, layers: list[np.ndarray], dice: random.Random) -> list[int]:
    """Draws the keys of one phrase."""
    starts, targets, weights = graph.weights.indptr, graph.weights.indices, graph.weights.data
    node, path = 0, []
    for layer in reversed(layers):
        first, last = starts[node], starts[node + 1]
        sums = (weights[first:last] * layer[targets[first:last]]).cumsum()
        node = targets[first + sums.searchsorted(dice.random() * sums[-1], side="right")]
        path.append(node)
    return list(graph.keys[path].tolist())


def cost_moments(graph: Graph, melody: Melody, steps: int) -> tuple[float, float]:
    """The exact mean and standard deviation of a drawn phrase's cost."""
    edges = graph.weights.tocoo()
    costs = melody.cost(abs(graph.keys[edges.col] - graph.keys[edges.row]))
    plain, by_cost, by_square = (
        csr_array((edges.data * costs**power, (edges.row, edges.col)), shape=edges.shape) for power in range(3)
    )
    # For each node, sums over all ways to an end: of the weight, and of that times the cost and times its square.
    total, first, second = graph.ends, 0 * graph.ends, 0 * graph.ends
    for _ in range(steps):
        second = plain @ second + 2 * (by_cost @ first) + by_square @ total
        first = plain @ first + by_cost @ total
        total = plain @ total
        total, first, second = (sums / total.sum() for sums in (total, first, second))
    mean = float(first[0] / total[0])
    return mean, math.sqrt(second[0] / total[0] - mean**2)
