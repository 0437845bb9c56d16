"""What a user would pick instead. Each peer yields one result per setting; the scorer keeps the best setting."""
import subprocess
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import cv2
import numpy as np
from PIL import Image
from skimage import restoration

from cases import Case, to_bytes, to_light, to_photo

# Takes a case and a scratch folder.
Tool = Callable[[Case, Path], Iterator[np.ndarray]]


def blanked(case: Case) -> np.ndarray:
    return np.where(case.known_hole()[..., None], np.uint8(0), case.damaged)


def telea(case: Case, _: Path) -> Iterator[np.ndarray]:
    yield cv2.inpaint(blanked(case), case.known_hole().astype(np.uint8), 3, cv2.INPAINT_TELEA)


def xphoto(method: int) -> Tool:
    def run(case: Case, _: Path) -> Iterator[np.ndarray]:
        result = np.zeros_like(case.damaged)
        cv2.xphoto.inpaint(blanked(case)[..., ::-1].copy(), to_bytes(255 * ~case.known_hole()), result, method)
        yield result[..., ::-1]
    return run


def biharmonic(case: Case, _: Path) -> Iterator[np.ndarray]:
    yield to_bytes(255 * restoration.inpaint_biharmonic(blanked(case) / 255, case.known_hole(), channel_axis=-1))


def gmic(command: list[str]) -> Tool:
    def run(case: Case, folder: Path) -> Iterator[np.ndarray]:
        Image.fromarray(blanked(case)).save(folder / "in.png")
        Image.fromarray(to_bytes(255 * case.known_hole())).save(folder / "mask.png")
        subprocess.run(["gmic", "-v", "-1", "in.png", "mask.png", *command, "keep[0]", "cut", "0,255", "round",
                        "output", "out.png"], cwd=folder, check=True, capture_output=True)
        yield np.asarray(Image.open(folder / "out.png").convert("RGB"))
    return run


def deconvolver(method: Callable[[np.ndarray, np.ndarray, float], np.ndarray], settings: Sequence[float]) -> Tool:
    """Pads with a smooth wrap-around first, which spares these methods their worst border ringing."""
    def run(case: Case, _: Path) -> Iterator[np.ndarray]:
        pad = 48
        planes = np.atleast_3d(case.damaged) / 255
        padded = np.pad(planes, ((pad, pad), (pad, pad), (0, 0)), "edge")
        for axis in (0, 1):
            padded = np.moveaxis(padded, axis, 0)
            ramp = np.linspace(0, 1, 2 * pad)[:, None, None]
            bridge = (1 - ramp) * padded[-1] + ramp * padded[0]
            padded[-pad:], padded[:pad] = bridge[:pad], bridge[pad:]
            padded = np.moveaxis(padded, 0, axis)
        for setting in settings:
            result = np.dstack([method(plane, case.known_kernel(), setting) for plane in np.moveaxis(padded, 2, 0)])
            yield to_bytes(255 * result[pad:-pad, pad:-pad]).reshape(case.damaged.shape)
    return run


def clipped_richardson_lucy(case: Case, _: Path, floor: float = 1e-3, smoothing: float = 0.005) -> Iterator[np.ndarray]:
    """Richardson-Lucy with total variation, in linear light. A clipped pixel only says "at least white"."""
    kernel, reach = case.known_kernel().astype(np.float32), len(case.known_kernel()) // 2
    margin = ((reach, reach), (reach, reach), (0, 0))
    seen = np.pad(to_light(case.damaged).astype(np.float32), margin, "edge") + floor
    inside = np.pad(np.ones_like(case.damaged), margin)
    clipped = np.pad(cv2.dilate((case.damaged.max(2) >= 248).astype(np.uint8), np.ones((3, 3))), reach)[..., None] > 0
    light = seen
    for step in range(1, 201):
        ratio = seen / (cv2.filter2D(light, -1, kernel[::-1, ::-1].copy()) + 1e-6)
        ratio = 1 + inside * (np.where(clipped, np.maximum(ratio, 1), ratio) - 1)
        shown = np.minimum(light, 1) ** 0.45
        across, down = np.diff(shown, axis=1, append=shown[:, -1:]), np.diff(shown, axis=0, append=shown[-1:])
        slope = np.sqrt((across ** 2 + down ** 2).mean(2, keepdims=True) + 1e-4)
        curvature = np.diff(across / slope, axis=1, prepend=0) + np.diff(down / slope, axis=0, prepend=0)
        light = light * cv2.filter2D(ratio.astype(np.float32), -1, kernel) / (1 - smoothing * np.clip(curvature, -4, 4))
        light = light.astype(np.float32)
        if step in (80, 200):
            yield to_photo(np.maximum(light[reach:-reach, reach:-reach] - floor, 0))


def non_local_means(case: Case, _: Path) -> Iterator[np.ndarray]:
    for strength in (3, 5, 7, 10, 15):
        yield cv2.fastNlMeansDenoisingColored(case.damaged[..., ::-1].copy(), None, strength, strength)[..., ::-1]


def median_threshold(case: Case, _: Path) -> Iterator[np.ndarray]:
    """The usual dust filter: the median, wherever a pixel is further from it than a threshold."""
    for width in (3, 5, 7, 11, 15):
        median = cv2.medianBlur(case.damaged, width)
        for threshold in (15, 25, 40, 60, 90):
            yield np.where(cv2.absdiff(median, case.damaged).max(2, keepdims=True) > threshold, median, case.damaged)


def shifted_jpeg(case: Case, folder: Path) -> Iterator[np.ndarray]:
    """ffmpeg's spp filter, which compresses again on shifted grids and averages."""
    Image.fromarray(case.damaged).save(folder / "in.png")
    for step in (1, 2, 3, 4, 6, 8, 12, 16, 22):
        filters = f"format=yuvj444p,spp=quality=6:qp={step},format=rgb24"
        subprocess.run(["ffmpeg", "-y", "-i", "in.png", "-vf", filters, "out.png"], cwd=folder, check=True, capture_output=True)
        yield np.asarray(Image.open(folder / "out.png"))


PEERS: dict[str, Tool] = {
    "untouched": lambda case, _: iter([case.damaged]),
    "telea": telea,
    "biharmonic": biharmonic,
    "fsr-fast": xphoto(cv2.xphoto.INPAINT_FSR_FAST),
    "fsr-best": xphoto(cv2.xphoto.INPAINT_FSR_BEST),
    "gmic-matchpatch": gmic(["inpaint_matchpatch[0]", "[1]"]),
    "wiener": deconvolver(restoration.wiener, [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1]),
    "richardson-lucy": deconvolver(restoration.richardson_lucy, [5, 10, 20, 40]),
    "richardson-lucy-clipped": clipped_richardson_lucy,
    "nl-means": non_local_means,
    "median-threshold": median_threshold,
    "spp": shifted_jpeg,
}
