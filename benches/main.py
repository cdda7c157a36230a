"""Measures each engine beside its peers in one run, and prints the tables of docs/performance.md."""

import argparse
import sys

import background
import experiments
import grains
import hmsl
import onsets
import planning
import report

import ensemble

SECTIONS = {
    "models": planning.six_models,
    "larger": planning.ten_times_the_size,
    "memory": planning.memory_per_state,
    "async": background.worst_ticks,
    "optimal": planning.optimal_problems,
    "ff": planning.large_problems,
    "grains": grains.clouds,
    "scaling": grains.more_grains,
    "analysis": grains.analysis,
    "learning": grains.learning,
    "experiments": experiments.run,
    "notes": hmsl.notes,
    "hour": hmsl.hour,
    "pairs": ensemble.pairs,
    "crowds": ensemble.more_pairs,
    "onsets": onsets.run,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; all by default")
    chosen = parser.parse_args().sections or list(SECTIONS)
    for name in chosen:
        if name not in SECTIONS:
            parser.error(f"there is no section {name!r}; choose from {', '.join(SECTIONS)}")
    for name in chosen:
        SECTIONS[name]()
    for target in report.missed:
        print(f"missed: {target}", file=sys.stderr)
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())
