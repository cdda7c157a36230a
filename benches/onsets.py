"""The onset detector of Clapping Music's followers, beside aubioonset on the same sounds."""

import random
import statistics
import struct
import subprocess
import tempfile
import wave
from collections.abc import Callable
from math import exp, pi, sin
from pathlib import Path

import report
from pd import RATE, ROOT

CLAPS = 200
#: A found onset counts if it is within so many seconds of a true one.
WINDOW = 0.025

dice = random.Random(1)


def _noise(decay: float) -> Callable[[], list[float]]:
    return lambda: [dice.uniform(-1, 1) * exp(-n / RATE / decay) for n in range(int(7 * decay * RATE))]


def _ring(hertz: float, decay: float) -> Callable[[], list[float]]:
    sound = [
        (0.7 * sin(2 * pi * hertz * n / RATE) + 0.3 * sin(2 * pi * 1.48 * hertz * n / RATE)) * exp(-n / RATE / decay)
        for n in range(int(7 * decay * RATE))
    ]
    return lambda: sound


#: What makes a clap, and the level of the noise under it.
SOUNDS = {
    "wood block": (_ring(900, 0.012), 0.0),
    "hand claps": (_noise(0.015), 0.0),
    "hand claps over noise at -40 dB": (_noise(0.015), 0.01),
    "hand claps in a room": (_noise(0.06), 0.001),
    "cowbell that rings into the next": (_ring(560, 0.15), 0.0),
}


def _performance(clap: Callable[[], list[float]], noise: float) -> tuple[list[float], list[int]]:
    """The true onsets, 0.1 to 0.4 s apart and every fourth an accent, and the 16-bit sound."""
    starts = [RATE // 2]
    for _ in range(CLAPS - 1):
        starts.append(starts[-1] + int(dice.uniform(0.1, 0.4) * RATE))
    samples = [dice.gauss(0, noise) for _ in range(starts[-1] + 2 * RATE)]
    for count, start in enumerate(starts):
        for place, sample in enumerate(clap(), start):
            samples[place] += (0.25 if count % 4 else 0.5) * sample
    return [start / RATE for start in starts], [round(32767 * max(-1, min(1, sample))) for sample in samples]


def _marks(truth: list[float], printed: bytes) -> list[str | float]:
    """Found, false, and the median error in ms."""
    found = [float(word) for word in printed.split()]
    nearest = [min((abs(time - true) for time in found), default=1.0) for true in truth]
    errors = [error for error in nearest if error <= WINDOW]
    return [len(errors), len(found) - len(errors), 1000 * statistics.median(errors or [WINDOW])]


def run() -> None:
    ours = ["cargo", "run", "-q", "--release", "--target-dir=build/cargo", "--example=onsets", "--", str(RATE)]
    columns = ("Found", "False", "Error, ms")
    report.table(f"{CLAPS} onsets", "Sound", *columns, *(f"aubio: {column.lower()}" for column in columns))
    for name, (clap, noise) in SOUNDS.items():
        truth, samples = _performance(clap, noise)
        data = struct.pack(f"<{len(samples)}h", *samples)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "claps.wav")
            with wave.open(str(path), "wb") as file:
                file.setparams((1, 2, RATE, 0, "NONE", ""))
                file.writeframes(data)
            theirs = subprocess.check_output(["aubioonset", "-i", path])
        report.row(name, *_marks(truth, subprocess.check_output(ours, input=data, cwd=ROOT)), *_marks(truth, theirs))
