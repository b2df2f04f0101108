"""Invented accelerograms, and the files in which people and networks write them."""

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.signal import lfilter

import sismica


def shaking(seed=1, count=240, smoothness=0.9):
    """In cm/s² to three decimals, with a peak of 85."""
    noise = np.random.default_rng(seed).normal(size=count)
    wave = lfilter([1], [1, -1.8 * smoothness, smoothness**2], noise)
    wave = (wave - wave.mean()) * np.sin(np.linspace(0, np.pi, count)) ** 2
    return (85 * wave / np.abs(wave).max()).round(3) + 0.0


def integral(values, dt=0.02):
    return cumulative_trapezoid(values, dx=dt, initial=0)


def in_lines(values, per_line=1, form="10.3f", separator=""):
    values = np.ravel(values)
    rows = (values[i : i + per_line] for i in range(0, len(values), per_line))
    return "\n".join(separator.join(f"{value:{form}}" for value in row) for row in rows) + "\n"


def in_columns(*columns, form=".4f", separator=" "):
    return in_lines(np.column_stack(columns), len(columns), form, separator)


def loaded(folder, content, name="registro", **options):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return sismica.load_record(path, **options)


def gals(record):
    return np.array([channel.accelerations * 100 for channel in record.channels])


def warned(record):
    return " ".join(map(str, record.warnings))
