"""Prints the GFLOPS of OpenBLAS on two large matrices. It is a process of its own, since OpenBLAS picks its code as it loads."""
import numpy as np

from timing import timed

SIDE = 4096

matrix = np.random.default_rng(0).random((SIDE, SIDE), np.float32)
product = np.matmul(matrix, matrix)  # Starts the threads, and touches the memory.
print(2 * SIDE ** 3 / 1e9 / timed(lambda: np.matmul(matrix, matrix, out=product))())
