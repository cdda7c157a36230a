"""CPU time of whole runs, with the cost of starting taken off."""

import resource
import tempfile
from collections.abc import Callable
from pathlib import Path

from pd import Patch, play

RUNS = 5
#: The length of the run that stands for starting up, which is long enough for every grain to have begun.
WARM_UP_S = 0.2

#: Renders so many seconds in a child process, working in the given folder.
Render = Callable[[Path, float], object]


def _spent() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def load(render: Render, seconds: float) -> float:
    """CPU seconds for each second of sound. The least of several runs is the least disturbed."""

    def timed(length: float) -> float:
        with tempfile.TemporaryDirectory() as folder:
            before = _spent()
            render(Path(folder), length)
            return _spent() - before

    short, long = (min(timed(length) for _ in range(RUNS)) for length in (WARM_UP_S, WARM_UP_S + seconds))
    return (long - short) / seconds


def in_pd(patch: Patch, script: list[str], abstractions: dict[str, Patch] | None = None) -> Render:
    def render(folder: Path, seconds: float) -> float:
        for name, abstraction in (abstractions or {}).items():
            (folder / f"{name}.pd").write_text(str(abstraction))
        return play(folder, patch, [*script, "pd dsp 1", f"{1000 * seconds} pd dsp 0"])

    return render
