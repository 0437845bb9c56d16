"""A camera's damage: from a photo back to light, and through a sensor and its processing again (after Brooks and others 2019)."""
from dataclasses import dataclass

import cv2
import numpy as np
import torch
from numpy.random import Generator
from torch.special import ndtr

from photos import blur, log_uniform, to_bytes, to_floats

CROSSTALK = np.array([[0, 0.6, 0.15], [0.2, 0, 0.35], [0.05, 0.55, 0]])  # What a colour matrix takes out of each channel.
DEMOSAICINGS = [cv2.COLOR_BayerBG2RGB, cv2.COLOR_BayerBG2RGB_EA, None, None]  # None is gradient-corrected.


def saved_as_jpeg(photo: np.ndarray, quality: int) -> np.ndarray:
    file = cv2.imencode(".jpg", to_bytes(photo[..., ::-1]), [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
    return to_floats(cv2.imdecode(file, cv2.IMREAD_COLOR)[..., ::-1])


def sharpened(photo: np.ndarray, amount: float, sigma: float) -> np.ndarray:
    """An unsharp mask on the brightness."""
    grey = photo.mean(2)
    return photo + amount * (grey - blur(grey, sigma))[..., None]


def bayer_channels(shape: tuple[int, ...]) -> np.ndarray:
    """The channel that each pixel sees: red and green, then green and blue."""
    return np.add.outer(np.arange(shape[0]) % 2, np.arange(shape[1]) % 2)[..., None]


def gradient_corrected(mosaic: np.ndarray) -> np.ndarray:
    """Green by its neighbours and the pixel's own curvature (Malvar, He and Cutler 2004), and the others by their difference."""
    channels = bayer_channels(mosaic.shape)[..., 0]
    cross = np.zeros((5, 5), np.float32)
    cross[2] = cross[:, 2] = np.array([-1, 2, 4, 2, -1]) / 8
    green = np.where(channels == 1, mosaic, cv2.filter2D(mosaic, -1, cross))
    tent = np.array([0.5, 1, 0.5], np.float32)
    red, blue = (green + cv2.sepFilter2D((mosaic - green) * (channels == own), -1, tent, tent) for own in (0, 2))
    return np.dstack([red, green, blue])


@dataclass
class Camera:
    to_display: np.ndarray  # The colour matrix, from balanced sensor colours to sRGB's.
    balance: np.ndarray  # The gains of red, green and blue.
    contrast: float  # The share of an S-curve in the tone curve.
    demosaicing: int | None

    @staticmethod
    def drawn(rng: Generator) -> "Camera":
        mixing = rng.uniform(0.1, 1.1) * CROSSTALK * rng.uniform(0.6, 1.4, (3, 3))
        balance = np.array([rng.uniform(1.2, 2.4), 1, rng.uniform(1.3, 2.6)], np.float32)
        return Camera(np.diag(1 + mixing.sum(1)) - mixing, balance, rng.uniform(0, 0.9), DEMOSAICINGS[rng.integers(4)])

    def tone_curve(self, light: np.ndarray) -> np.ndarray:
        light = np.clip(light, 0, 1)
        shown = np.where(light > 0.0031308, 1.055 * cv2.pow(light, 1 / 2.4).reshape(light.shape) - 0.055, 12.92 * light)
        return shown + self.contrast * (shown * shown * (3 - 2 * shown) - shown)

    def light(self, photo: np.ndarray) -> np.ndarray:
        """What the sensor would have seen."""
        levels = np.linspace(0, 1, 256, dtype=np.float32) ** 2.4
        linear = np.interp(photo, self.tone_curve(levels), levels).astype(np.float32)
        return np.maximum(cv2.transform(linear, np.linalg.inv(self.to_display)), 0) / self.balance

    def mosaic(self, light: np.ndarray) -> np.ndarray:
        return np.take_along_axis(light, bayer_channels(light.shape), 2)[..., 0]

    def developed(self, mosaic: np.ndarray) -> np.ndarray:
        balanced = np.clip(mosaic * self.balance[bayer_channels(mosaic.shape)[..., 0]], 0, 1)
        if self.demosaicing is None:
            light = gradient_corrected(balanced)
        else:
            light = cv2.cvtColor((65535 * balanced + 0.5).astype(np.uint16), self.demosaicing).astype(np.float32) / 65535
        return self.tone_curve(cv2.transform(light, self.to_display))


def sensor_sigmas(rng: Generator, mosaic: np.ndarray, shot: float) -> np.ndarray:
    """`shot` is one over the electrons that fill a pixel: 1e-4 at a low ISO, and 1e-2 in a phone at night."""
    read = shot * log_uniform(rng, 0.5, 3)
    return np.sqrt(shot * np.maximum(mosaic, 0) + read ** 2)


def with_sensor_noise(rng: Generator, mosaic: np.ndarray, shot: float) -> np.ndarray:
    return mosaic + sensor_sigmas(rng, mosaic, shot) * rng.standard_normal(mosaic.shape, np.float32)


def mean_above_black(mosaic: np.ndarray, sigmas: np.ndarray) -> np.ndarray:
    """The mean of many raw shots, whose noise is cut off at zero: x Phi(x / sigma) + sigma phi(x / sigma)."""
    ratio = mosaic / sigmas
    return mosaic * ndtr(torch.from_numpy(ratio)).numpy() + sigmas * np.exp(-ratio ** 2 / 2) / (2 * np.pi) ** 0.5
