"""The peer for sine grains: SuperCollider's GrainSin, rendered by scsynth with no language around it."""

import struct
import subprocess
from pathlib import Path

from cpu import Render
from pd import RATE

AUDIO_RATE = 2


class _Synth:
    """A synth definition in the server's file format, version 2. An input is a constant, or a unit and its outlet."""

    def __init__(self) -> None:
        self.constants: list[float] = []
        self.units: list[bytes] = []

    def unit(self, name: str, *inputs: float | tuple[int, int], outlets: int = 1) -> int:
        record = _counted(name) + struct.pack(">biih", AUDIO_RATE, len(inputs), outlets, 0)
        for source in inputs:
            if not isinstance(source, tuple):
                self.constants.append(source)
                source = (-1, len(self.constants) - 1)
            record += struct.pack(">ii", *source)
        self.units.append(record + bytes([AUDIO_RATE] * outlets))
        return len(self.units) - 1

    def named(self, name: str) -> bytes:
        constants = struct.pack(f">i{len(self.constants)}f", len(self.constants), *self.constants)
        no_parameters, no_variants = bytes(8), bytes(2)
        units = struct.pack(">i", len(self.units)) + b"".join(self.units)
        return b"SCgf" + struct.pack(">ih", 2, 1) + _counted(name) + constants + no_parameters + units + no_variants


def _counted(text: str) -> bytes:
    return struct.pack(f"{len(text) + 1}p", text.encode())


def _aligned(data: bytes) -> bytes:
    return data.ljust((len(data) + 3) // 4 * 4, b"\0")


def _with_length(data: bytes) -> bytes:
    return len(data).to_bytes(4) + data


def _event(seconds: float, address: str, *arguments: int | str | bytes) -> bytes:
    """One OSC message in a timed bundle, as a score holds it."""
    tags, body = ",", b""
    for argument in arguments:
        if isinstance(argument, int):
            tags, body = tags + "i", body + argument.to_bytes(4)
        elif isinstance(argument, str):
            tags, body = tags + "s", body + _aligned(argument.encode() + b"\0")
        else:
            tags, body = tags + "b", body + _aligned(_with_length(argument))
    message = _aligned(f"{address}\0".encode()) + _aligned(f"{tags}\0".encode()) + body
    return _with_length(b"#bundle\0" + round(seconds * 2**32).to_bytes(8) + _with_length(message))


def grains(count: int, grain_s: float, lowest_hz: float, highest_hz: float) -> Render:
    """So many Hann grains at once, in stereo, at random pitches and places."""
    synth = _Synth()
    trigger, noise = synth.unit("Impulse", count / grain_s, 0), synth.unit("WhiteNoise")
    pitch = synth.unit("MulAdd", (noise, 0), (highest_hz - lowest_hz) / 2, (highest_hz + lowest_hz) / 2)
    hann, most_grains = -1, 4096
    cloud = synth.unit("GrainSin", (trigger, 0), grain_s, (pitch, 0), (noise, 0), hann, most_grains, outlets=2)
    synth.unit("Out", 0, (cloud, 0), (cloud, 1), outlets=0)

    def render(folder: Path, seconds: float) -> None:
        start = _event(0, "/d_recv", synth.named("cloud")) + _event(0, "/s_new", "cloud", 1)
        (folder / "score").write_bytes(start + _event(seconds, "/n_free", 1))
        command = f"scsynth -m 65536 -o 2 -N score _ sound.wav {RATE} WAV float".split()
        log = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout
        if "FAILURE" in log or not any((folder / "sound.wav").read_bytes()[-4096:-2048]):
            raise RuntimeError(f"scsynth made no sound: {log}")

    return render
