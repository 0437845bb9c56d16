"""What every script of this folder starts with."""
import argparse
from pathlib import Path

import cv2
import torch

ROOT = Path(__file__).resolve().parent.parent
ARTIFACTS = ROOT / "artifacts/training"


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True, help="folder with camera-train and open-train")
    return parser


def use_one_core() -> None:
    """Work is shared out among processes, since threads gain little on such small pictures."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
