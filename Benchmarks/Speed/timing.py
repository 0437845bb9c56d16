"""Runs and times the command line, the probes and the peers."""
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
AVX2 = ["env", "DOTNET_EnableAVX512=0", "DOTNET_EnableAVX512F=0"]
SCRATCH = tempfile.TemporaryDirectory()

Measure = Callable[[], float]


def output(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise SystemExit(f"Failed: {' '.join(map(str, command))}")
    return done.stdout


def cli(root: Path = ROOT) -> list[str]:
    return ["dotnet", str(root / "Cli/bin/Release/net10.0/patchrestore.dll")]


def probe(name: str, subject: Path | str, *prefix: str, root: Path = ROOT) -> list[float]:
    program = root / "Benchmarks/bin/Release/net10.0/PatchRestore.Benchmarks.dll"
    return [float(word) for word in output(*prefix, "dotnet", program, "probe", name, subject).split()]


def timed(work: Callable[[], object]) -> Measure:
    def seconds() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start
    return seconds


def command(*words: object, prefix: Sequence[object] = (), root: Path = ROOT) -> Measure:
    """The seconds of a whole process, which writes a JPEG."""
    return timed(lambda: output(*prefix, *cli(root), *words, "-o", f"{SCRATCH.name}/out.jpg"))


def seconds_and_megabytes(*words: object) -> tuple[float, float]:
    peak = Path(SCRATCH.name, "peak")
    return command(*words, prefix=["/usr/bin/time", "-f", "%M", "-o", peak])(), int(peak.read_text()) / 1024


def in_turn(*measures: Measure, rounds: int = 3) -> list[float]:
    """The median of each, measured alternately so that a busy machine slows them alike."""
    return [statistics.median(column) for column in zip(*[[measure() for measure in measures] for _ in range(rounds)])]


def report(work: str, figures: Sequence[float], unit: str = "s") -> None:
    first, second = figures
    print(f"{work}: {first:.3g} {unit} / {second:.3g} {unit} = {first / second:.2f}", flush=True)
