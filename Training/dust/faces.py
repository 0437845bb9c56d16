"""Crops round faces, since a lost eye or tooth is the worst mistake. OpenCV's detector only says where to crop."""
import sys
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from numpy.random import Generator

from dust.dress import spectacles
from photos import Photos, log_uniform, to_floats

CASCADE = Path(sys.prefix) / "share/opencv4/haarcascades/haarcascade_frontalface_alt2.xml"


@cache
def faces_of(photos: Photos) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each face's photo and box, and at most four of a crowd."""
    detector = cv2.CascadeClassifier(str(CASCADE))
    return [(photo, 2 * box) for photo in photos.photos
            for box in detector.detectMultiScale(cv2.pyrDown(cv2.cvtColor(photo, cv2.COLOR_RGB2GRAY)), 1.15, 3)[:4]]


def portrait(rng: Generator, photos: Photos, side: int) -> tuple[np.ndarray, float]:
    """A square that holds a face or a part of it, and by how much the photo was enlarged."""
    faces = faces_of(photos)
    photo, (left, top, width, _) = faces[rng.integers(len(faces))]
    face_width = log_uniform(rng, 25, max(210, side / 2))
    zoom = min(2.5, max(face_width / width, side / min(photo.shape[:2])))
    length = min(round(side / zoom), *photo.shape[:2])
    eyes = np.array([left + width / 2, top + 0.39 * width])
    corner = np.clip(eyes + (0, 0.25 * width) + rng.normal(0, 0.2, 2) * max(length, width) - length / 2,
                     0, np.array(photo.shape[1::-1]) - length).astype(int)
    part = to_floats(photo[corner[1]:corner[1] + length, corner[0]:corner[0] + length])
    zoom = side / length
    part = np.clip(cv2.resize(part, (side, side), interpolation=cv2.INTER_AREA if zoom < 1 else cv2.INTER_CUBIC), 0, 1)
    if rng.random() < 0.3:
        part = spectacles(rng, part, (eyes - corner) * zoom, width * zoom)
    return np.ascontiguousarray(part[:, ::rng.choice([1, -1])]), zoom
