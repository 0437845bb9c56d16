#!/usr/bin/python3
"""Prints the speed ratios of docs/speed.md, each taken side by side with its peer.

  ratios.py SHARED [SECTION ...]

SHARED holds data/large, data/levin and quality/score.py. Build in Release first. Needs Linux, and Debian's python3-opencv, python3-skimage,
libopenblas0-pthread and time.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
from skimage import restoration

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(sys.argv[1]).resolve()
CLI = ["dotnet", str(ROOT / "Cli/bin/Release/net10.0/patchrestore.dll")]
PROBE = ["dotnet", str(ROOT / "Benchmarks/bin/Release/net10.0/PatchRestore.Benchmarks.dll"), "probe"]
SIX, TWENTY = SHARED / "data/large/Ashim_DSilva.jpg", SHARED / "data/large/Sunset_by_the_Pier.jpg"
SCRATCH = tempfile.TemporaryDirectory()
AVX2 = ["env", "DOTNET_EnableAVX512=0", "DOTNET_EnableAVX512F=0"]
DISC = np.clip(4.5 - np.hypot(*np.mgrid[-4:5, -4:5]), 0, 1)


def output(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def probe(name: str, photo: Path, *prefix: str) -> list[float]:
    return [float(word) for word in output(*prefix, *PROBE, name, photo).split()]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turn(*measures: Callable[[], float], rounds: int = 3) -> list[float]:
    """The median of each, measured alternately so that a busy machine slows them alike."""
    return [statistics.median(column) for column in zip(*[[measure() for measure in measures] for _ in range(rounds)])]


def save(name: str, pixels: np.ndarray) -> Path:
    cv2.imwrite(f"{SCRATCH.name}/{name}", pixels)
    return Path(SCRATCH.name, name)


def blurred(photo: np.ndarray, kernel: np.ndarray, name: str) -> Path:
    soft = cv2.filter2D(np.float32(photo), -1, kernel[::-1, ::-1] / kernel.sum())
    return save(name, np.uint8(np.clip(soft + np.random.default_rng(0).normal(0, 2, soft.shape), 0, 255).round()))


def centre(photo: np.ndarray, width: int, height: int) -> np.ndarray:
    top, left = (photo.shape[0] - height) // 2, (photo.shape[1] - width) // 2
    return photo[top:top + height, left:left + width]


def deblur(photo: Path, *flags: str, prefix: list[str] | None = None) -> Callable[[], float]:
    return lambda: seconds(lambda: output(*prefix or [], *CLI, "deblur", photo, "--kernel", "disc:4", "-o", f"{SCRATCH.name}/out.jpg", *flags))


def report(work: str, first: float, second: float, unit: str = "s") -> None:
    print(f"{work}: {first:.3g} {unit} / {second:.3g} {unit} = {first / second:.2f}", flush=True)


def coding() -> None:
    matrix = np.random.default_rng(0).random((4096, 4096), np.float32)
    wide, narrow, blas = in_turn(lambda: probe("coding", SIX)[0], lambda: probe("coding", SIX, *AVX2)[0],
                                 lambda: 2 * 4096 ** 3 / 1e9 / seconds(lambda: matrix @ matrix), rounds=9)
    # Per patch, the step is defined by three products: D q, M e and D'r. Ours runs the first as a sparse one.
    for counted, flops in (("all three products", 2 * 64 * (256 + 64 + 256)), ("the two dense ones", 2 * 64 * (64 + 256))):
        report(f"Sparse coding, counting {counted} / OpenBLAS sgemm", wide * flops / 1e9, blas, "GFLOPS")
        report("The same without AVX-512", narrow * flops / 1e9, blas, "GFLOPS")


def deblurring() -> None:
    photo = blurred(cv2.imread(str(SIX)), DISC, "six.jpg")
    planes = cv2.split(np.float32(cv2.imread(str(photo))) / 255)
    lucy = lambda: seconds(lambda: [restoration.richardson_lucy(plane, np.float32(DISC / DISC.sum()), 20) for plane in planes])
    peer, plain, narrow, adapted = in_turn(lucy, deblur(photo), deblur(photo, prefix=AVX2), deblur(photo, "--adapt"), rounds=2)
    report("Richardson-Lucy / deblur, 6 MP", peer, plain)
    report("The same without AVX-512", peer, narrow)
    report("With --adapt / without", adapted, plain)
    print(f"Deblur, 1 MP: {in_turn(deblur(blurred(centre(cv2.imread(str(SIX)), 1224, 817), DISC, 'one.jpg')))[0]:.2f} s")


def inpainting() -> None:
    for suite, rounds in (("text", 3), ("scattered", 1)):
        score = lambda *tool: float(output(sys.executable, "-B", SHARED / "quality/score.py", *tool, suite).split()[3])
        report(f"FSR fast / adaptive inpainting, {suite}",
               *in_turn(lambda: score("--peer", "fsr-fast"), lambda: score("--cli", " ".join(CLI)), rounds=rounds))


def healing() -> None:
    photo = cv2.imread(str(TWENTY))
    crop, known = centre(photo, 128, 128).copy(), np.uint8(np.hypot(*np.mgrid[-64:64, -64:64]) >= 10) * 255
    fsr = lambda: seconds(lambda: cv2.xphoto.inpaint(crop * (known[..., None] > 0), known, np.zeros_like(crop), cv2.xphoto.INPAINT_FSR_FAST))
    small, large = save("small.bmp", centre(photo, 1224, 816)), save("large.bmp", photo)
    one, twenty, first, peer = in_turn(lambda: probe("heal", small)[1], lambda: probe("heal", large)[1], lambda: probe("heal", large)[0],
                                       fsr, rounds=9)
    report("Heal, 20 MP / 1 MP", twenty, one)
    report("Heal / FSR fast on a 128 px crop", twenty, peer)
    report("The first Heal of a process / FSR fast", first, peer)
    report("Deblur's first preview of a 400 px selection / the next", *probe("preview", SIX))
    print(f"Longest wait after a slider move: {1000 * probe('cancel', SIX)[0]:.0f} ms")


def scaling() -> None:
    photo = cv2.imread(str(TWENTY))
    six = blurred(cv2.imread(str(SIX)), DISC, "six.jpg")
    report("One core / two", *in_turn(deblur(six, prefix=["taskset", "-c", str(min(os.sched_getaffinity(0)))]), deblur(six), rounds=5))
    large = blurred(photo, DISC, "twenty.jpg")
    small = blurred(cv2.resize(photo, None, fx=0.1 ** 0.5, fy=0.1 ** 0.5, interpolation=cv2.INTER_AREA), DISC, "two.jpg")
    report("20 MP / 2 MP", *in_turn(deblur(large), deblur(small), rounds=2))
    for flags in ([], ["--adapt"]):
        deblur(large, *flags, prefix=["/usr/bin/time", "-f", "%M", "-o", f"{SCRATCH.name}/peak"])()
        print(f"Peak memory, 20 MP {' '.join(flags)}: {int(Path(SCRATCH.name, 'peak').read_text()) / 1024:.0f} MB", flush=True)


def estimating() -> None:
    shaken = blurred(cv2.imread(str(SIX)), np.loadtxt(SHARED / "data/levin/kernels/k4.txt"), "shaken.png")
    report("Estimating the blur / deblurring, 6 MP", *np.median([probe("estimate", shaken) for _ in range(3)], 0))


for section in (coding, deblurring, inpainting, healing, scaling, estimating):
    if section.__name__ in (sys.argv[2:] or [section.__name__]):
        section()
