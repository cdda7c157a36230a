"""[hmsl] beside [metro] and [makenote], and an hour of it."""

import tempfile
from pathlib import Path

import report
from cpu import Render, in_pd, loads
from pd import Patch, play, records

HOUR_MS = 3_600_000


def _period(player: int) -> int:
    return 100 + player % 97


def _notes_a_second(players: int) -> float:
    return sum(1000 / _period(player) for player in range(players))


def _metros(players: int) -> Render:
    one = Patch()
    trigger = one.chain("loadbang", "f $1", "mod 97", "+ 100", "t b f")
    one.connect(trigger, 1, one.chain("metro", below=(trigger, 0)), 1)
    one.chain("f 60", "makenote 100 80", below=(trigger + 1, 0))
    patch = Patch()
    patch.add(f"clone one {players}")
    return in_pd(patch, [], {"one": one})


def _score(players: int, is_nested: bool) -> list[str]:
    """Each player has a shape, an instrument and a channel of its own, so that no note cuts another short."""
    lines = []
    for n in range(players):
        lines += [f"shape s{n} 4", f"s{n} add {_period(n)} 60 100 80", f"instrument i{n} {n + 1}"]
        lines += [f"player p{n} s{n} i{n}", f"p{n} ondim 3", f"p{n} repeat -1"]
    if is_nested:
        return [*lines, "collection all parallel", *(f"all add p{n}" for n in range(players)), "all start"]
    return lines + [f"p{n} start" for n in range(players)]


def _players(players: int, is_nested: bool) -> Render:
    patch = Patch()
    patch.chain("r main", "hmsl", "route note")
    return in_pd(patch, [f"main {line}" for line in _score(players, is_nested)])


def notes() -> None:
    report.table("Notes", "Played by", "µs a note", "times as fast as the peer")
    contenders = [
        ("1,000 [metro] and [makenote] pairs", 1000, _metros(1000), 10.0),
        ("1,000 players", 1000, _players(1000, False), 120.0),
        ("1,000 players in one collection", 1000, _players(1000, True), 120.0),
        ("10,000 players", 10_000, _players(10_000, False), 20.0),
        ("10,000 players in one collection", 10_000, _players(10_000, True), 20.0),
    ]
    seconds = loads([(render, length) for _, _, render, length in contenders])
    costs = [1e6 * load / _notes_a_second(players) for load, (_, players, _, _) in zip(seconds, contenders, strict=True)]
    for (name, _, _, _), cost in zip(contenders, costs, strict=True):
        report.row(name, cost, costs[0] / cost)
    for few, many in ((1, 3), (2, 4)):
        report.require(costs[few] <= costs[0] / 10, f"{contenders[few][0]} cost a tenth of the peer")
        report.require(costs[many] <= 2 * costs[few], f"{contenders[many][0]} cost at most twice as much a note")


def _last_tick(ms: int) -> tuple[int, float, float]:
    """Plays 100 players and a job that ends after `ms`. Returns its last tick, the error in ms, and the peak in MB."""
    patch = Patch()
    status = patch.chain("r main", "hmsl")
    done = patch.chain("route done", "t b b", below=(status, 1))
    patch.chain("now(", "s main", below=(done, 0))
    store = patch.chain("route now", "text set ends 1e+09", below=(status, 1))
    # A float cannot hold an hour to the microsecond, so the time is taken from a second before the end.
    timer = patch.chain("r mark", "timer")
    patch.connect(done, 1, timer, 1)
    patch.connect(timer, 0, store)
    patch.chain("r ends", "text define ends")
    bars = ["tempo 97 24", "job bar 97", f"bar add if &(count = {ms * 24 // 60_000 - 1}) bar done", "bar start"]
    script = [f"main {line}" for line in [*bars, *_score(100, is_nested=True)]]
    with tempfile.TemporaryDirectory() as folder:
        peak = play(Path(folder), patch, [*script, f"{ms - 1000} mark bang", "2000 ends write ends.txt"])
        after_mark, tick = records(Path(folder) / "ends.txt")
    return round(float(tick)), float(after_mark) - 1000, peak


def hour() -> None:
    report.table("An hour at 38.8 ticks a second", "Length", "last tick", "off by, ms", "peak memory, MB")
    peaks = []
    for name, ms in (("1 minute", HOUR_MS // 60), ("1 hour", HOUR_MS)):
        tick, error, peak = _last_tick(ms)
        report.row(name, tick, error, peak)
        report.require(tick == ms * 97 * 24 // 60_000 and abs(error) < 0.001, f"{name} ends on the exact tick")
        peaks.append(peak)
    report.require(peaks[1] <= peaks[0] + 0.5, "an hour takes no more memory than a minute")
