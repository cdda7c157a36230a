"""CPU time of whole runs, with the cost of starting taken off."""

import resource
import tempfile
from collections.abc import Callable
from pathlib import Path

from pd import Patch, play

RUNS = 7
#: The length of the run that stands for starting up, which is long enough for every grain to have begun.
WARM_UP_S = 0.2

#: Renders so many seconds in a child process, working in the given folder.
Render = Callable[[Path, float], object]


def _spent() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _timed(render: Render, seconds: float) -> float:
    with tempfile.TemporaryDirectory() as folder:
        before = _spent()
        render(Path(folder), seconds)
        return _spent() - before


def loads(jobs: list[tuple[Render, float]]) -> list[float]:
    """For each job, run for so many seconds, the CPU seconds that a second of sound takes.

    The least of several runs is the least disturbed. The jobs take turns, so that a slow spell of the machine
    does not fall on one alone.
    """
    rounds = [
        [_timed(render, WARM_UP_S + length) for render, seconds in jobs for length in (0, seconds)] for _ in range(RUNS)
    ]
    least = [min(times) for times in zip(*rounds, strict=True)]
    return [(long - short) / seconds for short, long, (_, seconds) in zip(least[::2], least[1::2], jobs, strict=True)]


def in_pd(patch: Patch, script: list[str], abstractions: dict[str, Patch] | None = None) -> Render:
    def render(folder: Path, seconds: float) -> float:
        for name, abstraction in (abstractions or {}).items():
            (folder / f"{name}.pd").write_text(str(abstraction))
        return play(folder, patch, [*script, "pd dsp 1", f"{1000 * seconds} pd dsp 0"])

    return render
