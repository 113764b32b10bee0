"""Turn independent normals into a draw of the field: the recurrence of axis.py, run backwards."""

import math
from functools import partial

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.axis import CARRY, DECAY, GAIN, VARIANCE, WIDTH
from paper_repro.field.compiling import kernel
from paper_repro.field.threads import run_tasks

_TASK_CELLS = 2**19
_COLUMNS = 512  # filtered side by side, with their state in the fastest cache


def colour(normals: Array, tables: Array, log_deviation: float) -> None:
    """Multiply a C-ordered array, in place, by the Cholesky factor of σ²·⊗R."""
    scale = math.exp(log_deviation / normals.ndim)
    for axis, table in enumerate(tables):
        lines = normals.reshape(math.prod(normals.shape[:axis]), normals.shape[axis], -1)
        outer, length, inner = lines.shape
        deviations = scale * np.sqrt(table[VARIANCE])
        strips = outer * -(-inner // _COLUMNS)
        step = max(1, _TASK_CELLS // (length * min(inner, _COLUMNS)))
        tasks = [(first, min(first + step, strips)) for first in range(0, strips, step)]
        run_tasks(partial(_colour_strips, lines, table, deviations), tasks)


@kernel
def _colour_strips(lines: Array, table: Array, deviations: Array, strips: tuple[int, int]) -> None:
    _, length, inner = lines.shape
    decay = table[DECAY, 0]
    per_line = (inner + _COLUMNS - 1) // _COLUMNS
    levels, forecasts = np.empty(_COLUMNS), np.empty(_COLUMNS)
    for strip in range(strips[0], strips[1]):
        line, first = strip // per_line, strip % per_line * _COLUMNS
        count = min(_COLUMNS, inner - first)
        for j in range(count):
            levels[j] = forecasts[j] = 0.0
        level = forecast = 0.0
        for i in range(length):
            deviation, ahead = deviations[min(i, WIDTH - 1)], min(i + 1, WIDTH - 1)
            carry, gain = table[CARRY, ahead], table[GAIN, ahead]
            if inner == 1:  # the same steps as below, with the state in registers
                e = deviation * lines[line, i, 0]
                level += (forecast + e) - decay * level
                forecast = carry * (forecast + e) + gain * e
                lines[line, i, 0] = level
                continue
            cells = lines[line, i, first : first + count]
            for j in range(count):
                e = deviation * cells[j]
                d = forecasts[j] + e
                cells[j] = levels[j] = levels[j] + (d - decay * levels[j])
                forecasts[j] = carry * d + gain * e
