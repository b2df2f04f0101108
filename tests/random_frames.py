"""Seeded frames and records for the nonlinear engine, in N, m and kg."""

from dataclasses import replace
from itertools import product

import numpy as np

from sismica.engine.bars import SpanLoads
from sismica.engine.model import FIXED, RZ, UZ, Bar, Floor, Joint, Model, RigidBase, Rigidity
from sismica.engine.nonlinear.laws import Bilinear, PeakOriented
from sismica.engine.nonlinear.structure import Body, Contact, Damping, Hinges, Soil, Structure

G, MODULUS, HEIGHT = 9.80665, 25e9, 3.2


def narrow_band(seed, seconds, peak=0.17, period=2.0, dt=0.01):
    """(samples, 2) lake-like accelerations that start at zero."""
    rng, t = np.random.default_rng(seed), np.arange(round(seconds / dt) + 1) * dt
    ratio = np.fft.rfftfreq(len(t), dt) * period
    gain = ratio / np.sqrt((1 - ratio**2) ** 2 + (0.3 * ratio) ** 2) / (1 + (ratio / 10) ** 4)
    motion = np.fft.irfft(np.fft.rfft(rng.normal(size=(2, len(t)))) * gain, len(t)) * np.sin(
        np.pi * t / seconds
    )
    return (motion / np.abs(motion).max(axis=1, keepdims=True) * peak * G).T.copy()


def hinge_law(kind, sway, positive, negative):
    """`sway` is 6 EI/L; the spring is ten times as stiff."""
    if kind == "bilinear":
        return Bilinear(10 * sway, (positive, negative), 0.02 * sway)

    def backbone(strength):
        first = strength / (10 * sway)
        if kind == "peak-oriented":
            return tuple((first + x, strength + 0.02 * sway * x) for x in (0, 0.1, 1.0))
        peak = strength + 0.02 * sway * 0.008
        return (
            (first, strength),
            (first + 0.008, peak),
            (first + 0.008 + (peak - 0.3 * strength) / (0.02 * sway), 0.3 * strength),
        )

    return PeakOriented(
        (backbone(positive), backbone(negative)), 0.2 if kind == "peak-oriented" else 0.0
    )


class Frames:
    """Builds one or more frames side by side. `plain` leaves out what `componentElement` lacks."""

    def __init__(self, seed, law="bilinear", *, plane=True, plain=False):
        self.rng, self.law, self.plane, self.plain = np.random.default_rng(seed), law, plane, plain
        self.joints, self.bars, self.floors, self.bodies, self.bases = [], [], [], [], []
        self.hinges, self.struts, self.compression, self.spans, self.loads, self.grids = (
            {},
            {},
            {},
            [],
            {},
            [],
        )

    def add(self, storeys, bays, *, at=0.0, damping=None, soil=False, struts=False, shear=False):
        rng, lines = self.rng, 1 if self.plane else bays + 1
        xs, ys = (
            at + np.cumsum([0, *rng.uniform(5, 7, bays)]),
            np.cumsum([0, *rng.uniform(5, 7, lines - 1)]),
        )
        places = list(product(range(bays + 1), range(lines)))
        grid = {
            (k, *place): len(self.joints) + k * len(places) + n
            for k in range(storeys + 1)
            for n, place in enumerate(places)
        }
        self.joints += [
            Joint((xs[i], ys[j], HEIGHT * k), (k, i, j), () if k else FIXED) for k, i, j in grid
        ]
        self.grids.append(grid)
        weights = rng.uniform(1.6e5, 2.2e5, storeys)  # of a floor, on each column
        for k in range(1, storeys + 1):
            carried = weights[k - 1 :].sum()
            # Strength for a base shear of about 0.16 W.
            moment = 0.08 * HEIGHT * weights.sum() * (1 - (k * (k - 1)) / (storeys * (storeys + 1)))
            moment = max(moment, 0.05 * HEIGHT * weights.sum() * self.plain)
            # Softening columns and beams at one joint would have two equally valid answers.
            # And where all the hinges of a joint yield, OpenSees's retries would slow the peer.
            stronger = 3.0 if self.law == "softening" or self.plain else 1.3
            for i, j in places:
                bar = self._member(
                    grid[k - 1, i, j],
                    grid[k, i, j],
                    rng.uniform(0.5, 0.6),
                    stronger * moment,
                    column=True,
                    shear=shear and k == 1,
                )
                self.compression[bar] = carried
                self.loads[grid[k, i, j]] = weights[k - 1]
                for far in ((k, i + 1, j), (k, i, j + 1)):
                    if far in grid:
                        self._member(
                            grid[k, i, j],
                            grid[far],
                            rng.uniform(0.45, 0.55),
                            1.1 * moment,
                            column=False,
                        )
            if struts and k > 1:
                self._strut(grid[k - 1, 0, 0], grid[k, 1, 0], 0.1 * moment)
            mass, size = weights[k - 1] * len(places) / G, (xs[-1] - xs[0]) ** 2 + ys[-1] ** 2
            centre = (
                xs.mean() + rng.uniform(-1, 1),
                ys.mean() + (0 if self.plane else rng.uniform(-1, 1)),
            )
            self.floors.append(
                Floor(
                    tuple(grid[k, *p] for p in places), centre, mass, mass * size / 12, f"floor {k}"
                )
            )
        floors = tuple(range(len(self.floors) - storeys, len(self.floors)))
        base = (
            self._soil(
                (xs.mean(), ys.mean()), [grid[0, *p] for p in places], weights.sum() * len(places)
            )
            if soil
            else None
        )
        self.bodies.append(Body(floors, damping=damping or Damping(), soil=base))
        return self

    def _member(self, start, end, side, moment, *, column, shear=False):
        rng, index = self.rng, len(self.bars)
        length = np.linalg.norm(np.subtract(self.joints[start].position, self.joints[end].position))
        bending, area = MODULUS * side**4 / 12 * (0.7 if column else 0.5), side**2
        rigidity = Rigidity(MODULUS * area, 0.1 * bending, bending, bending)
        rigid = (0.0, 0.0)
        if self.plain:
            # Equal shortening leaves no sway under gravity, on which OpenSees's P-Δ would act.
            rigidity = replace(rigidity, axial=0.3 * MODULUS)
        else:
            rigidity = replace(rigidity, shear_y=MODULUS * area / 2.9, shear_z=MODULUS * area / 2.9)
            rigid = (0.0 if column else 0.15, 0.15)
            self.spans += (
                []
                if column
                else [(index, share * length, -rng.uniform(1e4, 3e4)) for share in (0.2, 0.5, 0.7)]
            )
        self.bars.append(
            Bar(start, end, rigidity, (1, 0, 0) if column else (0, 0, 1), rigid, index)
        )
        for plane in (0, 1) if column and not self.plane else (0,):
            strong = moment * rng.uniform(0.9, 1.1)
            weak = strong if column or self.plain else 0.7 * strong
            ends = (
                hinge_law(self.law, 6 * bending / length, *pair)
                for pair in ((strong, weak), (weak, strong))
            )
            slip = None
            if shear:
                force, first = 0.6 * strong / length, 0.6 * strong * length**2 / (120 * bending)
                slip = PeakOriented(
                    (((first, force), (0.01, 1.1 * force), (0.3, 0.4 * force)),) * 2
                )
            self.hinges[index, plane] = Hinges(*ends, slip)
        return index

    def _strut(self, start, end, force):
        self.struts[len(self.bars)] = PeakOriented(
            (((0.002, force), (0.008, 1.25 * force), (0.025, 0.1 * force)),) * 2
        )
        self.bars.append(Bar(start, end, Rigidity(force / 0.002 * 6.8), (0, 0, 1)))

    def _soil(self, centre, joints, weight):
        self.bases.append(RigidBase(len(self.joints), tuple(joints)))
        self.joints.append(Joint((*centre, -1.5), "base", (UZ, RZ)))
        springs = np.array([20, 20, 0, 3000, 3000, 0]) * weight
        return Soil(len(self.joints) - 1, tuple(springs), tuple(0.03 * springs), 0.02 * weight)

    def contacts(self, gap, law):
        left, right = self.grids
        last = max(i for _, i, _ in left)
        return tuple(
            Contact(left[k, last, 0], right[k, 0, 0], gap, law)
            for k in range(1, 99)
            if (k, 0, 0) in left and (k, 0, 0) in right
        )

    def structure(self, contacts=(), tilt=0.0):
        model = Model(
            tuple(self.joints),
            tuple(self.bars),
            tuple(self.floors),
            bases=tuple(self.bases),
            plane=self.plane,
        )
        compression, loads = np.zeros(len(self.bars)), np.zeros((len(self.joints), 6))
        compression[list(self.compression)] = list(self.compression.values())
        loads[list(self.loads), UZ] = np.negative(list(self.loads.values()))
        spans = None
        if self.spans:
            bar, distance, force = np.array(self.spans).T
            spans = SpanLoads(bar.astype(np.intp), distance, np.outer(force, (0, 0, 1)))
        leans = np.tile([tilt, 0], (len(self.bars), 1))
        return Structure(
            model,
            tuple(self.bodies),
            self.hinges,
            self.struts,
            contacts,
            loads,
            spans,
            compression,
            leans,
        )
