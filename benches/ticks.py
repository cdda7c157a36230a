"""The longest tick of a running Pd, in CPU time of the thread that makes the sound."""

import copy
import subprocess
from pathlib import Path

from pd import Patch, play, records

#: Ticks count for so long after a message, since its work may be put off.
WATCHED_MS = 500


def build_external(folder: Path) -> None:
    source = Path(__file__).with_name("ticks.c")
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", folder / "ticks.pd_linux", source], check=True)


def longest(folder: Path, patch: Patch, setup: list[str], message: str) -> float:
    """The ms of the longest tick from `message` on, in a new Pd. The external must have been built in `folder`."""
    probed = copy.deepcopy(patch)
    probed.chain("r ticks", "ticks", "text set log 0")
    probed.chain("r log", "text define log")
    script = [*setup, "20 ticks bang", message, f"{WATCHED_MS} ticks bang", "log write log.txt"]
    play(folder, probed, script, in_real_time=True)
    return float(records(folder / "log.txt")[0])
