"""How the time and memory of [gomax] grow with twice the controls, and with ten times the range."""

import random
import statistics

import generated
import options
import trial
from agent import saved
from report import require, row, table
from trial import shown

#: The factors on the number of controls and on their range.
SIZES = {"plain": (1, 1), "twice the controls": (2, 1), "ten times the range": (1, 10)}
#: Each kind's generator, and what each of SIZES comes to. Switches and bells have no range of their own.
KINDS = {
    "synth": (generated.synth, ["12 controls", "24 controls", "1,280 values"]),
    "dimmers": (generated.dimmers, ["8 lamps", "16 lamps", "2,551 values"]),
    "glide": (generated.gliding_knobs, ["4 knobs", "8 knobs", "1,280 values"]),
    "smooth": (generated.smooth_knobs, ["6 knobs", "12 knobs", "1,280 values"]),
    "drums": (generated.drums, ["16 steps", "32 steps"]),
    "melody": (generated.melody, ["3 choices a note", "6 choices a note", "40 bars"]),
    "ringing": (generated.ringing, ["10 bells", "20 bells"]),
    "sources": (generated.sources, ["4 sources", "8 sources", "100 by 100"]),
}


def run() -> None:
    table("As a model grows", "Model", "Size", "Goals planned", "Median ms", "Worst ms", "Parse ms", "MB", "Failures")
    for kind, (generate, labels) in KINDS.items():
        if not options.is_chosen(kind):
            continue
        for label, (size, factors) in zip(labels, SIZES.items(), strict=False):
            name = f"{kind}, {label}"
            text, goals = generate(random.Random(1), *factors)
            with saved(text) as model:
                trials = [trial.run(model, goal) for goal in goals]
            require(not any(each.is_wrong or each.is_refused for each in trials), f"{name}: no false answer")
            failures = [each.status for each in trials if not each.plan]
            if name == "glide, 8 knobs":
                require(not failures, f"{name}: every goal is planned")
            times = [each.ms for each in trials]
            row(
                name,
                size,
                f"{len(goals) - len(failures)} of {len(goals)}",
                shown(statistics.median(times)),
                shown(max(times)),
                trial.parse_ms(trials),
                max(each.megabytes for each in trials),
                "; ".join(sorted(set(failures))),
            )
