"""Starts the project Benchmarks, which answers for Core. Build it first: dotnet build -c Release"""
import os
import subprocess
from functools import cache
from typing import IO

from command import ROOT

BENCHMARKS = ROOT / "Benchmarks/bin/Release/net10.0/PatchRestore.Benchmarks.dll"


@cache
def server(name: str) -> tuple[IO[bytes], IO[bytes]]:
    """Where to write requests, and where to read the answers."""
    process = subprocess.Popen(["dotnet", os.environ.get("BENCHMARKS", BENCHMARKS), name],
                               stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdin and process.stdout
    return process.stdin, process.stdout
