#!/usr/bin/python3
"""Prints the speed ratios of docs/speed.md, each taken side by side with its peer, on a camera's own photo and with the defaults.

Build in Release first. Needs Linux, and Debian's python3-opencv, python3-skimage, libopenblas0-pthread and time.
"""
import argparse
import os
import sys
from pathlib import Path

import cv2
import numpy as np
from skimage import restoration

from dusty import dusty
from timing import AVX2, ROOT, SCRATCH, cli, command, in_turn, output, probe, report, seconds_and_megabytes, timed

SIX, TWENTY = "large/Ashim_DSilva.jpg", "large/Sunset_by_the_Pier.jpg"
DISC = np.clip(4.5 - np.hypot(*np.mgrid[-4:5, -4:5]), 0, 1)
DEBLUR = ["deblur", "--kernel", "disc:4"]


def existing(data: Path, name: str) -> Path:
    if not (data / name).is_file():
        raise SystemExit(f"Missing: {data / name}. docs/data.md says where each set comes from.")
    return data / name


def read(data: Path, name: str) -> np.ndarray:
    return cv2.imread(str(existing(data, name)))


def save(name: str, pixels: np.ndarray) -> Path:
    cv2.imwrite(f"{SCRATCH.name}/{name}", pixels)
    return Path(SCRATCH.name, name)


def centre(photo: np.ndarray, width: int, height: int) -> np.ndarray:
    top, left = (photo.shape[0] - height) // 2, (photo.shape[1] - width) // 2
    return photo[top:top + height, left:left + width]


def coding(data: Path) -> None:
    """On each instruction set. OpenBLAS is told which to use, since it falls back to a narrower one on a newer processor."""
    six, flags = existing(data, SIX), Path("/proc/cpuinfo").read_text().split()
    flops = 2 * 64 * (64 + 256)  # Per patch, in M e and D'r. The third product, D z, is sparse and is not counted.
    for flag, ours, core in (("avx512f", ["env"], "SkylakeX"), ("avx2", AVX2, "Haswell")):
        if flag not in flags:
            print(f"Sparse coding is not timed with {flag}, which this processor lacks.")
            continue
        sgemm: list[object] = ["env", f"OPENBLAS_CORETYPE={core}", sys.executable, "-B", ROOT / "Benchmarks/Speed/sgemm.py"]
        report(f"Sparse coding's two dense products / OpenBLAS sgemm, {flag}",
               in_turn(lambda: probe("coding", six, *ours)[0] * flops / 1e9, lambda: float(output(*sgemm)), rounds=5), "GFLOPS")


def networks(_: Path) -> None:
    for name in ("jpeg", "denoise", "finish", "dust"):
        report(f"ONNX Runtime / our engine, {name}", probe("network", name))
    report("The same for jpeg, with ours held to AVX2", probe("network", "jpeg", *AVX2))


def deblurring(data: Path) -> None:
    photo = existing(data, SIX)
    planes, disc = cv2.split(read(data, SIX).astype(np.float32) / 255), (DISC / DISC.sum()).astype(np.float32)
    peer, plain = in_turn(timed(lambda: [restoration.richardson_lucy(plane, disc, 20) for plane in planes]),
                          command(*DEBLUR, photo))
    report("Richardson-Lucy / deblur, 6 MP", (peer, plain))


def shake(data: Path) -> None:
    """Richardson-Lucy is given the kernel, and Remove Shake has to find it."""
    kernel = np.loadtxt(existing(data, "levin/kernels/k1.txt"), np.float32)
    light = cv2.filter2D((read(data, SIX).astype(np.float32) / 255) ** 2.2, -1, kernel[::-1, ::-1].copy())
    shaken = np.clip(np.abs(light) ** (1 / 2.2) + np.random.default_rng(0).normal(0, 0.006, light.shape), 0, 1).astype(np.float32)
    photo = save("shaken.jpg", (255 * shaken).round().astype(np.uint8))
    peer = timed(lambda: [restoration.richardson_lucy(plane, kernel, 20) for plane in cv2.split(shaken)])
    report("Richardson-Lucy / Remove Shake, 6 MP", in_turn(peer, command("deblur", "--kernel", "auto", photo)))


def denoising(data: Path) -> None:
    photo, pixels = existing(data, SIX), read(data, SIX)
    peer, plain, repair = in_turn(timed(lambda: cv2.fastNlMeansDenoisingColored(pixels, None, 7, 7)),
                                  command("denoise", photo), command("dejpeg", photo))
    report("Non-local means / denoise, 6 MP", (peer, plain))
    report("Repairing the JPEG / denoise", (repair, plain))


def adapting(data: Path) -> None:
    for words in (DEBLUR, ["denoise"]):
        plain = [*words, existing(data, SIX)]
        report(f"{words[0]} with --adapt / without", in_turn(command(*plain, "--adapt"), command(*plain), rounds=1))


def inpainting(data: Path) -> None:
    def score(*tool: str) -> float:
        return float(output(sys.executable, "-B", ROOT / "Benchmarks/Quality/score.py", "--data", data, *tool, "text").split()[3])

    report("FSR fast / adaptive inpainting of text",
           in_turn(lambda: score("--peer", "fsr-fast"), lambda: score("--cli", " ".join(cli()))))


def healing(data: Path) -> None:
    photo = read(data, TWENTY)
    crop, known = centre(photo, 128, 128).copy(), (np.hypot(*np.mgrid[-64:64, -64:64]) >= 10).astype(np.uint8) * 255
    fsr = timed(lambda: cv2.xphoto.inpaint(crop * (known[..., None] > 0), known, crop * 0, cv2.xphoto.INPAINT_FSR_FAST))
    small, large = save("small.bmp", centre(photo, 1224, 816)), save("large.bmp", photo)
    one, twenty, first, peer = in_turn(lambda: probe("heal", small)[1], lambda: probe("heal", large)[1],
                                       lambda: probe("heal", small)[0], fsr, rounds=7)
    report("Heal, 20 MP / 1 MP", (twenty, one))
    report("FSR fast on a 128 px crop / Heal, 1 MP", (peer, one))
    report("The first Heal of a process / FSR fast", (first, peer))


def previewing(data: Path) -> None:
    report("Deblur's first preview of a 400 px selection / the next", probe("preview", existing(data, SIX)))
    print(f"Longest wait after a slider move: {1000 * probe('cancel', existing(data, SIX))[0]:.0f} ms")


def cores(data: Path) -> None:
    words: list[object] = [*DEBLUR, existing(data, SIX)]
    one_core = command(*words, prefix=["taskset", "-c", min(os.sched_getaffinity(0))])
    report("One core / all", in_turn(one_core, command(*words), rounds=1))


def large(data: Path) -> None:
    """Each job once on 20 MP."""
    path, photo = existing(data, TWENTY), read(data, TWENTY)
    hole = np.zeros(photo.shape[:2], np.uint8)
    cv2.ellipse(hole, (hole.shape[1] // 2, hole.shape[0] // 2), (600, 1275), 0, 0, 360, 255, -1)
    jobs: dict[str, list[object]] = {
        "Restore Photo": ["restore", save("scan.jpg", dusty(photo) // 2 + np.array([40, 60, 100], np.uint8))],
        "Deblur": [*DEBLUR, path],
        "Denoise": ["denoise", path],
        "Repair JPEG": ["dejpeg", path],
        "A hole of 1200x2550": ["inpaint", path, "--mask", save("hole.png", hole)],
        "1,000 marks of dust": ["dust", save("dusty.jpg", dusty(photo))],
    }
    for name, words in jobs.items():
        print("{}: {:.1f} s, {:.0f} MB".format(name, *seconds_and_megabytes(*words)), flush=True)


def growth(data: Path) -> None:
    """The 6 MP photo, and three and ten copies of it side by side."""
    for down, across in ((1, 1), (1, 3), (2, 5)):
        pixels = np.tile(read(data, SIX), (down, across, 1))
        photo, megapixels = save("copies.jpg", pixels), pixels[..., 0].size / 1e6
        for words in (DEBLUR, ["denoise"], ["dejpeg"]):
            seconds, megabytes = seconds_and_megabytes(*words, photo)
            print(f"{words[0]}, {megapixels:.0f} MP: {seconds:.1f} s, {megabytes:.0f} MB", flush=True)


def estimating(data: Path) -> None:
    report("Finding a real shake / undoing it, 2.8 MP", probe("estimate", existing(data, "everyday-blur/tower_shake.jpg")))


def beside_another_build(data: Path, other: Path) -> None:
    photo, scan = existing(data, SIX), save("dusty.jpg", dusty(read(data, TWENTY)))
    report("Deblur's preview / the other build's",
           in_turn(lambda: probe("preview", photo)[1], lambda: probe("preview", photo, root=other)[1]))
    report("Dust, 20 MP / the other build's", in_turn(command("dust", scan), command("dust", scan, root=other)))


def main() -> None:
    sections = {section.__name__: section for section in (coding, networks, deblurring, shake, denoising, adapting, inpainting,
                                                          healing, previewing, cores, large, growth, estimating)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="folder of the public sets that docs/data.md lists")
    parser.add_argument("--beside", type=Path, help="another checkout, built in Release, to time the preview and dust beside")
    parser.add_argument("sections", nargs="*", help=" ".join(sections))
    options = parser.parse_args()
    if options.beside:
        beside_another_build(options.data.resolve(), options.beside)
    for name in options.sections or ([] if options.beside else sections):
        if name not in sections:
            parser.error(f"no section named {name}")
        sections[name](options.data.resolve())


if __name__ == "__main__":
    main()
