"""Makes the sounds of the example worlds, beside this file. Needs Python 3 and the flac command."""

import random
import struct
import subprocess
from collections.abc import Callable
from math import cos, exp, pi, sin
from pathlib import Path

RATE = 22050
#: A sound as a function of the seconds since its start.
Voice = Callable[[float], float]
#: A multiple of the pitch, an amplitude and the seconds in which that falls to 1/e.
Mode = tuple[float, float, float]

BLOCK: list[Mode] = [(1, 1, 0.014), (1.58, 0.5, 0.008), (2.71, 0.35, 0.004), (4.2, 0.2, 0.002)]
BAR: list[Mode] = [(1, 1, 0.22), (4, 0.3, 0.05), (9.2, 0.1, 0.015)]
CHIME: list[Mode] = [(1, 1, 0.45), (2.003, 0.25, 0.25), (2.76, 0.3, 0.12), (5.4, 0.12, 0.04)]
STRING: list[Mode] = [(k, 1 / k, 0.35 / k**0.6) for k in range(1, 13)]

dice = random.Random(1)


def hertz(key: int) -> float:
    return float(440 * 2 ** ((key - 69) / 12))


def struck(pitch: float, modes: list[Mode]) -> Voice:
    audible = [mode for mode in modes if mode[0] * pitch < 0.45 * RATE]
    return lambda t: sum(a * exp(-t / decay) * sin(2 * pi * ratio * pitch * t) for ratio, a, decay in audible)


def drop(pitch: float, loudness: float) -> Voice:
    """A bubble, whose pitch rises as it nears the surface."""
    return lambda t: loudness * exp(-t * pitch / 14) * sin(2 * pi * pitch * t * (1 + 9 * t))


def loop(seconds: float, notes: list[tuple[float, float, Voice]]) -> list[float]:
    """Each note has a start, a length and a voice. One that rings past the end comes round to the beginning."""
    samples = [0.0] * round(seconds * RATE)
    for start, length, voice in notes:
        frames = round(length * RATE)
        for frame in range(frames):
            release = min(1, 4 * (1 - frame / frames))
            samples[(round(start * RATE) + frame) % len(samples)] += release * voice(frame / RATE)
    return samples


def clap() -> list[float]:
    """Noise in three quick bursts, through the resonance of cupped hands."""
    samples, ring = [], [0.0, 0.0]
    for frame in range(round(0.12 * RATE)):
        t = frame / RATE
        bursts = [(0.0, 1.0, 0.002), (0.004, 0.7, 0.002), (0.009, 0.6, 0.016)]
        noise = dice.uniform(-1, 1) * sum(a * exp((start - t) / decay) for start, a, decay in bursts if t >= start)
        ring = [noise + 2 * 0.86 * cos(2 * pi * 1250 / RATE) * ring[0] - 0.86**2 * ring[1], ring[0]]
        samples.append(0.5 * (ring[0] - ring[1]) + 0.4 * noise)
    return samples


def siren() -> list[float]:
    """Two horns a fourth apart, each for a whole number of cycles."""
    horn = [(k, 1 / k**1.1 if k % 2 else 0.45 / k) for k in range(1, 13)]
    times = [frame / RATE for frame in range(round(0.6 * RATE))]
    return [sum(a * sin(2 * pi * k * pitch * t) for k, a in horn) for pitch in (435, 580) for t in times]


def tune(step: float, keys: list[int], length: float, modes: list[Mode]) -> list[float]:
    """A key of 0 is a rest."""
    return loop(step * len(keys), [(step * n, length, struck(hertz(key), modes)) for n, key in enumerate(keys) if key])


def save(name: str, peak: float, samples: list[float]) -> None:
    scale = 32767 * peak / max(map(abs, samples))
    raw = struct.pack(f"<{len(samples)}h", *(round(scale * sample) for sample in samples))
    options = f"--force-raw-format --endian=little --sign=signed --channels=1 --bps=16 --sample-rate={RATE}"
    target = Path(__file__).with_name(f"{name}.flac")
    subprocess.run(["flac", "-8fs", "--no-padding", *options.split(), "-o", target, "-"], input=raw, check=True)


def main() -> None:
    save("clap", 0.45, clap())
    save("block-high", 0.35, loop(0.1, [(0, 0.1, struck(1320, BLOCK))]))
    save("block-low", 0.35, loop(0.1, [(0, 0.1, struck(740, BLOCK))]))
    save("siren", 0.7, siren())
    save("marimba", 0.7, tune(0.2, [69, 76, 72, 0, 74, 69, 0, 79, 76, 0, 72, 74, 67, 0, 72, 64], 0.8, BAR))
    save("bass", 0.7, tune(0.4, [45, 0, 52, 45, 48, 0, 43, 50], 0.7, STRING))
    drops = [(dice.uniform(0, 2.3), 0.08, drop(700 * 7 ** dice.random(), dice.random() ** 2)) for _ in range(260)]
    save("fountain", 0.5, loop(2.3, drops))
    # Lengths with no common measure keep the chimes from falling into step.
    for number, (key, seconds) in enumerate([(57, 3.7), (64, 2.9), (71, 2.3), (74, 1.9), (81, 3.1)], 1):
        save(f"chime-{number}", 0.4, loop(seconds, [(0, 1.8, struck(hertz(key), CHIME))]))


if __name__ == "__main__":
    main()
