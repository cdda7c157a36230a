"""Times a peer, SymK's optimal bidirectional search on decision diagrams, on what `gomax export` writes."""

import re
import subprocess
from pathlib import Path

import downward

PACKAGE = "up_symk"
SEARCH = "sym_bd()"
#: The lines of its log before and after it sets up half a gigabyte of empty tables, which takes the same for any task.
ALLOCATING, ALLOCATED = "Initialize Symbolic Manager", "Generating binary variables"
#: Allowed beyond the patience, for the preprocessor to read and write a task.
FILES_S = 1


def solve(task: Path, patience_s: float) -> tuple[float, int] | None:
    """The ms as for Fast Downward, less those for allocating its tables, and the cost; or nothing if it is too slow."""
    log = downward.run(PACKAGE, task, SEARCH, patience_s, ALLOCATED)
    if log is None:
        return None
    ms, cost = downward.outcome(log)
    return ms - 1000 * (downward.time_of(log, ALLOCATED) - downward.time_of(log, ALLOCATING)), cost


def solve_with_mutexes(task: Path, patience_s: float) -> tuple[float, int] | None:
    """As `solve`, after its preprocessor has found h² mutexes. That counts too, by the preprocessor's own timer."""
    try:
        with task.open() as text:
            log = subprocess.check_output(
                [downward.program(PACKAGE, "preprocess")],
                stdin=text,
                cwd=task.parent,
                text=True,
                timeout=patience_s + FILES_S,
            )
    except subprocess.TimeoutExpired:
        return None
    spent_s = float(re.findall(r"Total mutex and disambiguation time: ([\d.e-]+)", log)[0])
    solved = solve(task.with_name("output.sas"), patience_s - spent_s) if spent_s < patience_s else None
    return None if solved is None else (1000 * spent_s + solved[0], solved[1])
