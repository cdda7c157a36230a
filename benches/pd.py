"""Writes patches, and runs them in a real Pd."""

import os
import signal
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = ROOT / "build/pd/gomax"
RATE = 44100
BLOCK_MS = 64_000 / RATE
#: The exit codes of `timeout` once it has killed its command, which differ between its versions.
KILLED = (124, 128 + signal.SIGKILL)


class Overdue(Exception):
    """Pd was killed before the end of its script."""

    def __init__(self, megabytes: float) -> None:
        super().__init__()
        #: Its peak memory until then.
        self.megabytes = megabytes


class Patch:
    """Boxes are known by their numbers. Their text is as a user would type it."""

    def __init__(self) -> None:
        self.boxes: list[str] = []
        self.cords: list[str] = []

    def add(self, text: str, x: int = 0) -> int:
        """Adds an object, or a message box if `text` ends in `(`."""
        kind = "msg" if text.endswith("(") else "obj"
        escaped = text.removesuffix("(").replace(";", r" \;").replace(",", r" \,").replace("$", r"\$")
        self.boxes.append(f"#X {kind} {x} 0 {escaped};")
        return len(self.boxes) - 1

    def connect(self, source: int, outlet: int, sink: int, inlet: int = 0) -> None:
        self.cords.append(f"#X connect {source} {outlet} {sink} {inlet};")

    def chain(self, *texts: str, below: tuple[int, int] | None = None) -> int:
        """Adds boxes, each wired to the next and the first `below` a box's outlet. Returns the last."""
        for text in texts:
            box = self.add(text)
            if below:
                self.connect(*below, box)
            below = (box, 0)
        return len(self.boxes) - 1

    def __str__(self) -> str:
        return "\n".join(["#N canvas 0 50 1000 500 12;", *self.boxes, *self.cords, ""])


def compile_external(name: str, folder: Path) -> Path:
    """Builds the C file of this name in `folder`, where a patch finds it."""
    source, binary = Path(__file__).with_name(f"{name}.c"), folder / f"{name}.pd_linux"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-Wl,-z,lazy", "-o", binary, source], check=True)
    return binary


def play(
    folder: Path,
    patch: Patch,
    script: list[str],
    *,
    in_real_time: bool = False,
    patience_s: float | None = None,
    has_windows: bool = False,
    preload: Path | None = None,
) -> float:
    """Plays the lines of `script` to `patch` through a [qlist], flat out or not. Returns Pd's peak memory in MB.

    Pd's console is left in console.txt. Any windows are on a screen of Xvfb's.
    """
    driver = Patch()
    driver.chain("loadbang", "delay 0", "read script.txt, bang(", "qlist")
    (folder / "main.pd").write_text(str(patch))
    (folder / "driver.pd").write_text(str(driver))
    (folder / "script.txt").write_text("".join(f"{line};\n" for line in [*script, "pd quit"]))
    flags = f"-noaudio -nomidi -noprefs -stderr -r {RATE} -open main.pd -open driver.pd".split()
    # In a batch nothing answers the watchdog of real-time priority, which then stops Pd for 30 ms in every 2 s.
    command = [os.environ.get("PD", "pd"), "-path", str(LIBRARY), *([] if in_real_time else ["-batch", "-nrt"]), *flags]
    if preload:
        command = ["env", f"LD_PRELOAD={preload}", *command]
    if patience_s:
        command = ["timeout", "--foreground", "--signal=KILL", str(patience_s), *command]
    # A child of this process would count Python's memory as its own.
    command = ["time", "-f", "%M", "-o", "peak.txt", *command]
    command = ["xvfb-run", "-a", "-s", "-screen 0 1280x800x24", *command] if has_windows else [*command, "-nogui"]
    done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    (folder / "console.txt").write_text(done.stdout)
    megabytes = int((folder / "peak.txt").read_text().split()[-1]) * 1024 / 1e6
    if patience_s and done.returncode in KILLED:
        raise Overdue(megabytes)
    done.check_returncode()
    if "couldn't create" in done.stdout:
        raise RuntimeError(done.stdout)
    return megabytes


def records(path: Path) -> list[str]:
    """The messages in a file that a [text] wrote."""
    return [" ".join(record.split()) for record in path.read_text().split(";")[:-1]]


def complaints(folder: Path) -> list[str]:
    """The errors in the console of the last Pd that played in `folder`."""
    return [line for line in (folder / "console.txt").read_text().splitlines() if line.startswith("error")]
