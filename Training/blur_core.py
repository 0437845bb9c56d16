"""Asks Core about a blurred photo, through files that share a stem. Benchmarks/Training/BlurExamples.cs answers."""
from pathlib import Path

import cv2
import numpy as np

from core import server
from photos import to_bytes


def ask(verb: str, stem: Path, photo: np.ndarray, *details: str) -> str:
    cv2.imwrite(f"{stem}.png", to_bytes(photo[..., ::-1]))
    requests, answers = server("blur-examples")
    requests.write("\t".join([verb, str(stem), *details]).encode() + b"\n")
    requests.flush()
    if not (answer := answers.readline()):
        raise SystemExit(f"Core has stopped at {stem}.png.")
    return answer.decode().strip()


def planes(stem: Path, photo: np.ndarray) -> np.ndarray:
    return np.fromfile(f"{stem}.planes", np.float16).reshape(-1, *photo.shape[:2]).transpose(1, 2, 0)


def search(stem: Path, photo: np.ndarray) -> tuple[np.ndarray, str] | None:
    """The likeliest kernel, and whether it is a "shape" or a "free" form. None where there is no evidence of one."""
    origin = ask("search", stem, photo)
    return (np.loadtxt(f"{stem}.txt", np.float32, ndmin=2), origin) if origin else None


def recover(stem: Path, photo: np.ndarray, kernel: np.ndarray, light: str, origin: str, adapts: bool) -> tuple[np.ndarray, float]:
    """The finish's inputs, and the gain that Core has given a dark picture."""
    np.savetxt(f"{stem}.txt", kernel, "%.4g")
    gain = float(ask("recover", stem, photo, light, origin, "adapted" if adapts else "plain"))
    return planes(stem, photo), gain


def weigh(stem: Path, photo: np.ndarray, most_side: int) -> tuple[np.ndarray, np.ndarray] | None:
    """What the decision is told of the likeliest blur of up to a side, and the photo with that undone."""
    answer = ask("weigh", stem, photo, str(most_side))
    return (np.array(answer.split(), np.float32), np.ascontiguousarray(planes(stem, photo), np.float32)) if answer else None
