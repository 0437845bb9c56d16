"""Starts the project Benchmarks, which answers for Core. Build it first: dotnet build -c Release"""
import os
import subprocess
from collections.abc import Sequence
from functools import cache
from typing import IO

import numpy as np

from command import ROOT

BENCHMARKS = ROOT / "Benchmarks/bin/Release/net10.0/PatchRestore.Benchmarks.dll"


@cache
def server(name: str) -> tuple[IO[bytes], IO[bytes]]:
    """Where to write requests, and where to read the answers."""
    process = subprocess.Popen(["dotnet", os.environ.get("BENCHMARKS", BENCHMARKS), name],
                               stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdin and process.stdout
    return process.stdin, process.stdout


def records(name: str, pixels: np.ndarray, details: Sequence[int] = ()) -> list[np.ndarray]:
    """Sends an RGB picture in bytes to a server that answers with a count, and then with each record after its length."""
    requests, answers = server(name)

    def read(count: int) -> np.ndarray:
        return np.frombuffer(answers.read(4 * count), np.float32)

    for part in (np.array([*pixels.shape[1::-1], *details]), pixels.transpose(2, 0, 1) / np.float32(255)):
        requests.write(part.astype(np.float32).tobytes())
    requests.flush()
    return [read(int(read(1)[0])) for _ in range(int(read(1)[0]))]
