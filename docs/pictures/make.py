#!/usr/bin/python3
"""Makes the pictures in this folder from the samples, and one from scikit-image's data. Build in Release first.

Needs Debian's python3-opencv, python3-skimage and fonts-dejavu-core.
"""
import subprocess
import tempfile
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont
from skimage import data, restoration

HERE = Path(__file__).resolve().parent
SAMPLES = HERE.parents[1] / "samples"
CLI = HERE.parents[1] / "Cli/bin/Release/net10.0/patchrestore.dll"


def load(path: Path) -> np.ndarray:
    return np.asarray(Image.open(path).convert("RGB"))


def ours(*arguments: str) -> np.ndarray:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["dotnet", CLI, *arguments, "-o", f"{folder}/out.png"], cwd=SAMPLES, check=True)
        return load(Path(folder, "out.png"))


def sheet(name: str, panels: dict[str, np.ndarray], box: tuple[int, int, int, int] | None = None, zoom: int = 1) -> None:
    crops = [Image.fromarray(pixels).crop(box) for pixels in panels.values()]
    width, height = crops[0].width * zoom, crops[0].height * zoom
    page = Image.new("RGB", ((width + 4) * len(crops) - 4, height + 24), "white")
    for index, (caption, crop) in enumerate(zip(panels, crops)):
        page.paste(crop.resize((width, height), Image.NEAREST), (index * (width + 4), 0))
        ImageDraw.Draw(page).text((index * (width + 4), height + 3), caption, "black", ImageFont.truetype("DejaVuSans.ttf", 15))
    page.save(HERE / name, quality=90, subsampling=0)


def filled(photo: str, mask: str) -> dict[str, np.ndarray]:
    pixels, hole = load(SAMPLES / photo), load(SAMPLES / mask) > 0
    peer = np.zeros_like(pixels)
    cv2.xphoto.inpaint((pixels * ~hole)[..., ::-1].copy(), np.uint8(~hole[..., 0]) * 255, peer, cv2.xphoto.INPAINT_FSR_FAST)
    return {"To fill": np.where(hole, np.uint8(255), pixels), "OpenCV FSR": peer[..., ::-1],
            "Patch Restore": ours("inpaint", photo, "--mask", mask)}


def repaired(photo: str, quality: int) -> dict[str, np.ndarray]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "blocky.jpg")
        Image.fromarray(load(SAMPLES / photo)).save(path, quality=quality)
        return {"Before": load(path), "After": ours("dejpeg", str(path))}


def before_and_after(damaged: np.ndarray, *arguments: str) -> dict[str, np.ndarray]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "damaged.png")
        Image.fromarray(np.clip(255 * damaged + 0.5, 0, 255).astype(np.uint8)).save(path)
        return {"Before": load(path), "After": ours(*arguments, str(path))}


def cracked(photo: np.ndarray) -> np.ndarray:
    """In sepia, with random walks of bare paper."""
    rng, cover = np.random.default_rng(2), np.zeros(4 * np.array(photo.shape[:2]), np.uint8)
    for start in rng.random((14, 2)) * cover.shape[::-1]:
        headings = rng.uniform(0, 7) + np.cumsum(rng.normal(0, 0.12, 70)) + rng.normal(0, 0.4, 70)
        path = (start + 12 * np.cumsum([np.cos(headings), np.sin(headings)], 1).T).astype(int).tolist()
        for here, there in zip(path, path[1:]):
            cv2.line(cover, here, there, int(rng.integers(150, 256)), int(rng.integers(3, 10)))
    bare = cv2.resize(cover, photo.shape[1::-1], interpolation=cv2.INTER_AREA)[..., None] / 255
    return (photo.mean(2, keepdims=True) ** np.array([0.85, 1, 1.2]) * (1 - bare) + bare) * [0.97, 0.94, 0.88]


def best_wiener(blurred: np.ndarray, kernel: np.ndarray, truth: np.ndarray) -> np.ndarray:
    padded = np.pad(blurred / 255, ((60, 60), (60, 60), (0, 0)), "symmetric")
    results = [np.dstack([restoration.wiener(padded[..., c], kernel, balance) for c in range(3)])[60:-60, 60:-60] * 255
               for balance in (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1)]
    return np.clip(min(results, key=lambda result: np.mean((result - truth) ** 2)), 0, 255).astype(np.uint8)


scratches, shaken = filled("coffee-scratched.png", "coffee-scratches.png"), load(SAMPLES / "chelsea-shaken.png")
sheet("inpaint.jpg", {"Before": load(SAMPLES / "coffee-scratched.png"), "After": scratches["Patch Restore"]}, (75, 20, 526, 320))
sheet("deblur.jpg", {
    "Before": shaken,
    "After, with the blur estimated from the photo": ours("deblur", "chelsea-shaken.png", "--kernel", "auto"),
})
sheet("denoise.jpg", {"Before": load(SAMPLES / "chelsea-noisy.jpg"), "After": ours("denoise", "chelsea-noisy.jpg")},
      (120, 60, 345, 210), zoom=2)
deep_field = Path(data.__file__).with_name("hubble_deep_field.jpg")
sheet("deep-field.jpg", {"Before": load(deep_field), "After": ours("denoise", str(deep_field))}, (350, 350, 575, 500), zoom=2)
coffee, cat = load(SAMPLES / "coffee.png") / 255, load(SAMPLES / "chelsea.png") / 255
faded = (0.03 + 0.97 * coffee ** 2.2) ** (np.array([0.5, 0.65, 0.6]) / 2.2) * [1, 0.95, 0.88]
grain = np.random.default_rng(1).normal(0, 0.012, (*faded.shape[:2], 1))
sheet("restore.jpg", before_and_after(cv2.GaussianBlur(faded, (0, 0), 1.1) + grain, "restore"))
sheet("soft.jpg", before_and_after(cv2.GaussianBlur(cat, (0, 0), 1.4), "deblur", "--kernel", "soft"), (120, 60, 345, 210), zoom=2)
sheet("dust.jpg", {"Before": load(SAMPLES / "coffee-dusty.png"), "After": ours("dust", "coffee-dusty.png")})
sheet("cracks.jpg", before_and_after(cracked(cat), "dust"))
sheet("jpeg.jpg", repaired("coffee.png", quality=15), (260, 150, 485, 300), zoom=2)
sheet("scratches.jpg", scratches, (250, 160, 420, 320), zoom=2)
sheet("holes.jpg", filled("coffee.png", "coffee-holes.png"))
sheet("failure.jpg", filled("chelsea.png", "chelsea-eye.png"), (70, 20, 380, 280))
sheet("shake.jpg", {
    "Shaken": shaken,
    "Wiener, best setting": best_wiener(shaken, np.loadtxt(SAMPLES / "chelsea-shake.txt"), load(SAMPLES / "chelsea.png")),
    "Patch Restore": ours("deblur", "chelsea-shaken.png", "--kernel", "chelsea-shake.txt"),
}, (110, 60, 280, 220), zoom=2)
