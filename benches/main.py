"""Measures each engine beside its peers in one run, and prints the tables of docs/performance.md."""

import argparse
import sys

import background
import concise
import corpus
import documents
import draws
import experiments
import grains
import growth
import hmsl
import natural
import onsets
import opening
import options
import planning
import report

import ensemble

SECTIONS = {
    "models": planning.six_models,
    "larger": planning.ten_times_the_size,
    "natural": natural.canonical_plans,
    "deadline": natural.deadline_plans,
    "concise": concise.run,
    "growth": growth.run,
    "draws": draws.run,
    "memory": planning.memory_per_state,
    "async": background.worst_ticks,
    "documents": documents.run,
    "open": opening.run,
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
    parser.add_argument(
        "--no-peers",
        action="store_true",
        help=f"in natural, deadline and draws, skip other planners and take a beat to be {natural.USUAL_BEAT_MS} ms",
    )
    parser.add_argument(
        "--only", metavar="MODEL,...", help="in natural, deadline, concise and growth, measure just these models"
    )
    arguments = parser.parse_args()
    models = sorted({*(model.stem for model in corpus.models()), *growth.KINDS})
    options.has_peers = not arguments.no_peers
    options.only = arguments.only.split(",") if arguments.only else []
    for name in options.only:
        if name not in models:
            parser.error(f"there is no model {name!r}; choose from {', '.join(models)}")
    chosen = arguments.sections or list(SECTIONS)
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
