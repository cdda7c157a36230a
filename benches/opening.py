"""The longest that Pd's scheduler is held up by opening a patch with no window, beside Pd's own help patches."""

import re
import statistics
import tempfile
from pathlib import Path

import report
import ticks
from pd import BLOCK_MS, LIBRARY, Patch, compile_external

RUNS = 9
#: So many of the slowest of Pd's own in a first run are measured as often as ours.
FINALISTS = 5
#: Where Debian's puredata-doc has Pd's own help patches.
REFERENCE = Path("/usr/share/puredata/doc/5.reference")


def _longest_tick(folder: Path, path: Path) -> float:
    """In a new Pd with its sound on, so that the patch also pays for loading its externals."""
    playing = Patch()
    playing.chain("phasor~ 110", "lop~ 1000", "dac~")
    name, parent = (re.sub(r"([ ,;$\\])", r"\\\1", text) for text in (path.name, str(path.parent)))
    return ticks.longest(folder, playing, ["pd dsp 1"], f"pd open {name} {parent}")


def _longest_ticks(paths: list[Path], runs: int) -> dict[Path, float]:
    """The least of several runs is the least disturbed. The patches take turns, as a slow spell may last."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compile_external("ticks", folder)
        rounds = [[_longest_tick(folder, path) for path in paths] for _ in range(runs)]
    return {path: min(times) for path, *times in zip(paths, *rounds, strict=True)}


def _uses_network(path: Path) -> bool:
    return re.search(r"#X obj \S+ \S+ net(send|receive)\b", path.read_text(errors="replace")) is not None


def run() -> None:
    ours = [*sorted(LIBRARY.glob("*.pd")), *sorted(LIBRARY.glob("examples/*.pd"))]
    # A benchmark has no business opening ports.
    peers = [path for path in sorted(REFERENCE.glob("*-help.pd")) if not _uses_network(path)]
    if not peers:
        raise RuntimeError(f"Pd's own help patches are not in {REFERENCE}; install puredata-doc and puredata-extra")
    first_ms = _longest_ticks(peers, 1)
    finalists = sorted(peers, key=first_ms.__getitem__)[-FINALISTS:]
    ms = _longest_ticks([*ours, *finalists], RUNS)
    slowest = max(finalists, key=ms.__getitem__)
    median = statistics.median(first_ms.values())

    report.table("Opening a patch", "Patch", "Longest tick ms", "Blocks")
    report.row(f"the slowest of {len(peers)} of Pd's own, `{slowest.name}`", ms[slowest], ms[slowest] / BLOCK_MS)
    report.row("their median", median, median / BLOCK_MS)
    for path in ours:
        name = path.relative_to(LIBRARY)
        report.row(f"`{name}`", ms[path], ms[path] / BLOCK_MS)
        report.require(ms[path] <= ms[slowest], f"{name} opens with no longer a tick than Pd's own help patches")
