"""[granwave~], [spectral~] and [grcontrol] beside what a user would otherwise reach for."""

import statistics
import tempfile
from pathlib import Path

import supercollider
from cpu import RUNS, Render, in_pd, loads
from pd import RATE, Patch, play, records
from report import require, row, table

GRAINS = 256
GRAIN_MS = 50
PITCHES_HZ = (100, 4100)
COPIES = 32


def _cloud(count: int, *settings: str) -> tuple[Patch, list[str]]:
    patch = Patch()
    patch.chain("r cloud", "granwave~")
    patch.add("table sound 65539")
    usual = [f"voices {2 * count}", f"dur {GRAIN_MS}", "freq {} {}".format(*PITCHES_HZ), f"speed {GRAIN_MS / count}"]
    return patch, ["sound sinesum 65536 1 1 1", *(f"cloud {line}" for line in ["seed 1", *usual, *settings, "start"])]


def _voice_bank() -> Render:
    """The paper's design: each voice is a table oscillator, a table window and a pan."""
    voice = Patch()
    wave = voice.chain("sig~ 1234", "tabosc4~ wave")
    window = voice.chain(f"phasor~ {1000 / GRAIN_MS}", "*~ 512", "tabread4~ wave")
    shaped = voice.chain("*~", below=(wave, 0))
    voice.connect(window, 0, shaped, 1)
    bank = Patch()
    for side, gain in (("left", 0.6), ("right", 0.8)):
        voice.chain(f"*~ {gain}", f"throw~ {side}", below=(shaped, 0))
        bank.add(f"catch~ {side}")
    bank.add("table wave 515")
    bank.add(f"clone voice {GRAINS}")
    return in_pd(bank, [], {"voice": voice})


def _blocks_us(count: int) -> tuple[list[float], float]:
    """The time of each block in five seconds, as the least of several runs of one seed; and the growth in MB."""
    patch, script = _cloud(count)
    tick = patch.chain("bang~", "t b b")
    clock = patch.chain("realtime", below=(tick, 0))
    patch.connect(tick, 1, clock, 1)
    counter = patch.chain("f", below=(tick, 1))
    patch.connect(patch.chain("+ 1", below=(counter, 0)), 0, counter, 1)
    patch.connect(counter, 0, patch.chain("tabwrite times", below=(clock, 0)), 1)
    blocks = 5 * RATE // 64
    patch.add(f"table times {blocks + 1}")
    with tempfile.TemporaryDirectory() as name:
        folder, runs = Path(name), []
        for _ in range(5):
            peak = play(folder, patch, [*script, "pd dsp 1", "5100 times write times.txt"])
            runs.append([1000 * float(ms) for ms in (folder / "times.txt").read_text().split()[50:blocks]])
        later = play(folder, patch, [*script, "pd dsp 1", "60000 times write times.txt"])
    return [min(times) for times in zip(*runs, strict=True)], later - peak


def clouds() -> None:
    table(f"{GRAINS} grains at once", "Grains", "ns a grain-sample", "Peer", "Peer's ns", "Times faster")
    peers = {"GrainSin": supercollider.grains(GRAINS, GRAIN_MS / 1000, *PITCHES_HZ), "Pd voices": _voice_bank()}
    kinds = [
        ("sines", [], "GrainSin", 6),
        ("6 harmonics", ["wave 2"], "Pd voices", 8),
        ("16 harmonics", ["wave 3"], "Pd voices", 8),
        ("a table", ["table sound"], "Pd voices", 0),
        ("a sound", ["sample sound", "position 0 1000", "rate 0.5 2"], "Pd voices", 0),
    ]
    jobs = [(peer, 10.0) for peer in peers.values()] + [(in_pd(*_cloud(GRAINS, *kind[1])), 40) for kind in kinds]
    costs = [load / (GRAINS * RATE) * 1e9 for load in loads(jobs)]
    theirs = dict(zip(peers, costs, strict=False))
    for (name, _, peer, target), own in zip(kinds, costs[len(peers) :], strict=True):
        row(name, own, peer, theirs[peer], theirs[peer] / own)
        require(theirs[peer] / own >= target, f"{name}: {target} times faster than {peer}")


def more_grains() -> None:
    table("Ten times the grains", "Sine grains", "Times the cost", "Mean block µs", "Worst block µs", "MB more at 60 s")
    counts = (GRAINS, 10 * GRAINS)
    costs = loads([(in_pd(*_cloud(count)), 40 * GRAINS / count) for count in counts])
    for count, cost in zip(counts, costs, strict=True):
        blocks, growth = _blocks_us(count)
        row(f"{count:,}", cost / costs[0], statistics.mean(blocks), max(blocks), f"{round(growth, 1) + 0:.1f}")
    require(costs[1] <= 10 * costs[0], "ten times the grains cost at most ten times as much")


def _plain_analysis(size: int) -> Patch:
    """A window, an FFT, magnitudes and the three running sums that a centroid and a spread need."""
    one = Patch()
    windowed = one.chain("inlet~", "*~")
    one.connect(one.add("tabreceive~ hann"), 0, windowed, 1)
    transform, power = one.chain("rfft~", below=(windowed, 0)), one.add("+~")
    for part in (0, 1):
        square = one.chain("*~", below=(transform, part))
        one.connect(transform, part, square, 1)
        one.connect(square, 0, power, part)
    term, bins = one.chain("sqrt~", below=(power, 0)), one.add("tabreceive~ bins")
    for order in range(3):
        if order > 0:
            term = one.chain("*~", below=(term, 0))
            one.connect(bins, 0, term, 1)
        one.chain("rpole~ 1", below=(term, 0))
    one.add(f"block~ {size} 2")
    return one


def analysis() -> None:
    table("Centroid and spread", "Size", "µs a frame", "Pd's own objects", "Times faster")
    for size in (256, 1024):
        own = Patch()
        own.chain("inlet~", f"spectral~ {size}", "unpack")
        jobs = []
        for one in (own, _plain_analysis(size)):
            patch = Patch()
            patch.chain("noise~", f"clone one {COPIES}")
            patch.add(f"table hann {size}")
            patch.add(f"table bins {size}")
            jobs.append((in_pd(patch, [], {"one": one}), 20.0))
        costs = [load / (COPIES * RATE / (size / 2)) * 1e6 for load in loads(jobs)]
        row(str(size), *costs, costs[1] / costs[0])
        require(size != 1024 or costs[1] / costs[0] >= 4, "analysis: 4 times faster than Pd's own objects")


def _step_us(states: int) -> float:
    """States come at random, which keeps the most traces alive and misses the cache the most."""
    steps, patch = 200_000, Patch()
    order = patch.chain("r go", "t b b b")
    clock = patch.chain("realtime", below=(order, 2))
    patch.connect(order, 0, clock, 1)
    patch.chain(f"f {steps}", "until", f"random {states}", "$1 1(", f"grcontrol {states} 5", below=(order, 1))
    patch.chain("text set log 1e+09", below=(clock, 0))
    patch.chain("r log", "text define log")
    with tempfile.TemporaryDirectory() as name:
        play(Path(name), patch, ["go bang"] * 2 + ["log write log.txt"])
        return 1000 * min(map(float, records(Path(name, "log.txt")))) / steps


def learning() -> None:
    table("A learning step", "States", "µs a step", "Times the cost with 100")
    sizes = (100, 10_000, 1_000_000)
    rounds = [[_step_us(states) for states in sizes] for _ in range(RUNS)]
    costs = dict(zip(sizes, map(min, zip(*rounds, strict=True)), strict=True))
    for states, cost in costs.items():
        row(f"{states:,}", cost, cost / costs[100])
    require(costs[10_000] <= 2 * costs[100], "a step with 10,000 states costs at most twice one with 100")
