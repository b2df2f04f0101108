"""The search for sizes: from the least, one step at a time, until every check passes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import ceil, sqrt

import numpy as np

from sismica.arrays import Floats
from sismica.building.design import DesignSettings
from sismica.building.geometry import AXES
from sismica.errors import AnalysisError, at
from sismica.language import Message, msg
from sismica.methods.design.frame import Sized
from sismica.methods.design.layout import Layout, Sizes
from sismica.methods.design.loading import Loading
from sismica.methods.design.reinforcement import Reinforcer
from sismica.methods.design.results import MEMBERS, STATES, FrameDesign
from sismica.methods.design.schedule import Misfit
from sismica.modelling.elastic import ElasticModel, elastic_model
from sismica.units import SIZE, Quantity

Designer = Callable[[Sized], FrameDesign | Floats]

_STOUT = 0.85  # a column's side over its beams' depth, under which it is seldom the stronger
_FAR = 1.15  # past this excess every group that fails grows at once


@dataclass(frozen=True, slots=True, eq=False)
class Solution:
    sizes: Sizes
    frames: tuple[FrameDesign, ...]
    steel: Reinforcer | None
    reasons: tuple[Message, ...] = ()  # why given sizes fail


def reference_for(layout: Layout, sizes: Sizes) -> ElasticModel:
    """For its weights and gravity forces, which even a frame that would buckle has."""
    building = layout.sized(sizes)
    return elastic_model(replace(building, modelling=replace(building.modelling, p_delta=False)))


def _excess(found: FrameDesign | Floats) -> Floats:
    return (
        np.asarray(np.max([each.drifts / each.limit for each in found.states], axis=0))
        if isinstance(found, FrameDesign)
        else found
    )


def _misfit(layout: Layout, sizes: Sizes, misfit: Misfit) -> Message:
    storey, axis = misfit.storey, int(misfit.kind == "y")
    size = (
        (sizes.widths[axis][storey], sizes.depths[axis][storey])
        if misfit.kind in AXES
        else (sizes.columns[storey],) * 2
    )
    return msg(
        "Storey {storey}, {members} of {width} × {depth}: {cause}.",
        storey=layout.building.storeys[storey].name,
        members=MEMBERS[misfit.kind],
        width=Quantity(size[0], SIZE),
        depth=Quantity(size[1], SIZE),
        cause=misfit.cause,
    )


class Search:
    def __init__(self, layout: Layout, settings: DesignSettings) -> None:
        self.layout, self.settings = layout, settings
        self.axes = [axis for axis, name in enumerate(AXES) if name in settings.directions]
        self.groups = np.arange(len(layout.heights)) // settings.storeys_alike

    def _trial(
        self, design: Designer, sizes: Sizes, reference: ElasticModel
    ) -> dict[int, FrameDesign | Floats]:
        weights = np.array([floor.weight for floor in reference.frame.weights])
        return {
            axis: design(Sized(self.layout, axis, sizes, weights / self.layout.frames(axis)))
            for axis in self.axes
        }

    def _reinforced(
        self, sizes: Sizes, reference: ElasticModel, frames: list[FrameDesign], *, both: bool = True
    ) -> Reinforcer:
        seismic = {frame.sized.axis: frame.strengths for frame in frames}
        return Reinforcer(
            Loading(
                self.layout, sizes, reference, seismic, factored=self.settings.factors, both=both
            )
        )

    def check(self, design: Designer) -> Solution:
        """Of the file's own sizes."""
        sizes = self.layout.given()
        reference = reference_for(self.layout, sizes)
        trials = self._trial(design, sizes, reference)
        frames = [each for each in trials.values() if isinstance(each, FrameDesign)]
        reasons = [
            msg(
                "In {axis} the frame is so weak that its ductility lies beyond the demand's.",
                axis=AXES[axis].upper(),
            )
            for axis, each in trials.items()
            if not isinstance(each, FrameDesign)
        ]
        steel = None if reasons else self._reinforced(sizes, reference, frames)
        reasons += (*self._drift_reasons(frames), *self._proportions(sizes))
        reasons += (_misfit(self.layout, sizes, each) for each in (steel.misfits if steel else ()))
        return Solution(sizes, tuple(frames), None if reasons else steel, tuple(reasons))

    def _drift_reasons(self, frames: list[FrameDesign]) -> Iterator[Message]:
        for frame in frames:
            for state in (each for each in frame.states if each.drifts.max() > each.limit):
                yield msg(
                    "{state} in {axis}: storey {storey} drifts {drift}, against {limit}.",
                    state=STATES[state.state],
                    axis=frame.direction.upper(),
                    storey=self.layout.building.storeys[int(state.drifts.argmax())].name,
                    drift=float(state.drifts.max()),
                    limit=state.limit,
                )

    def _proportions(self, sizes: Sizes) -> Iterator[Message]:
        for storey, side in enumerate(sizes.columns):
            if side < 0.3 - 1e-9:
                yield _misfit(
                    self.layout,
                    sizes,
                    Misfit(storey, "perimeter", msg("a ductile column is 30 cm or more")),
                )
            for axis in self.axes:
                if sizes.widths[axis][storey] < max(0.25, sizes.depths[axis][storey] / 3) - 1e-9:
                    yield _misfit(
                        self.layout,
                        sizes,
                        Misfit(
                            storey,
                            AXES[axis],
                            msg("a ductile beam is 25 cm wide or more, and a third of its depth"),
                        ),
                    )

    def size(self, design: Designer, start: Sizes | None = None) -> Solution:
        """Columns only grow, and beams shrink only when they do, so the search ends."""
        sizes = least = start or self._least()
        reference, weighed = reference_for(self.layout, sizes), sizes
        while True:
            trials = self._trial(design, sizes, reference)
            excesses = {axis: _excess(each) for axis, each in trials.items()}
            if max(each.max() for each in excesses.values()) > 1:
                sizes = self._stiffer(sizes, excesses)
                continue
            frames = [each for each in trials.values() if isinstance(each, FrameDesign)]
            if (steel := self._reinforced(sizes, reference, frames, both=weighed == sizes)).misfits:
                sizes = self._roomier(sizes, steel.misfits)
                if steel.misfits[0].kind not in AXES:
                    sizes = self._shallower(sizes, least)
            elif weighed == sizes:
                return Solution(sizes, tuple(frames), steel)
            else:  # it passes under the weights of smaller members
                reference, weighed = reference_for(self.layout, sizes), sizes

    def _stepped(self, size: float, limits: tuple[float, ...]) -> float:
        """The least allowed size that is no smaller. It may pass the greatest."""
        step = self.settings.size_step
        return round(limits[0] + step * max(ceil((size - limits[0]) / step - 1e-6), 0), 6)

    def _least(self) -> Sizes:
        settings, layout, count = self.settings, self.layout, len(self.groups)
        depths = [
            min(
                self._stepped(layout.bays(axis).max() / 16, settings.beam_depths),
                settings.beam_depths[1],
            )
            for axis in (0, 1)
        ]
        sizes = Sizes(
            (self._stepped(0.3, settings.column_sides),) * count,
            tuple((self._width(d),) * count for d in depths),
            tuple((d,) * count for d in depths),
        )
        reference = reference_for(layout, sizes)
        for storey, own in enumerate(reference.frame.storeys):
            load = 1.4 * max(reference.gravity.sustained(bar) for _, bar in own.columns)
            side = self._stepped(
                sqrt(load / (0.5 * layout.concrete.strength)), settings.column_sides
            )
            sizes = self._with_column(sizes, storey, min(side, settings.column_sides[1]))
        return sizes

    def _width(self, depth: float) -> float:
        limits = self.settings.beam_widths
        return min(self._stepped(depth / 2, limits), limits[1])

    def _with_column(self, sizes: Sizes, storey: int, side: float) -> Sizes:
        """No column is smaller than the one above it."""
        return replace(
            sizes,
            columns=tuple(
                np.where(
                    self.groups <= self.groups[storey],
                    np.maximum(sizes.columns, side),
                    sizes.columns,
                ).tolist()
            ),
        )

    def _with_beam(self, sizes: Sizes, axis: int, storey: int, width: float, depth: float) -> Sizes:
        def changed(
            both: tuple[tuple[float, ...], ...], size: float
        ) -> tuple[tuple[float, ...], ...]:
            new = tuple(
                np.where(
                    self.groups == self.groups[storey], np.maximum(both[axis], size), both[axis]
                ).tolist()
            )
            return tuple(new if each == axis else both[each] for each in (0, 1))

        side = min(
            self._stepped(max(width, _STOUT * depth), self.settings.column_sides),
            self.settings.column_sides[1],
        )
        return self._with_column(
            Sizes(sizes.columns, changed(sizes.widths, width), changed(sizes.depths, depth)),
            storey,
            side,
        )

    def _larger_beams(self, sizes: Sizes, axis: int, storey: int) -> list[tuple[float, float]]:
        """Deeper, and wider: those that are allowed."""
        settings, width, depth = (
            self.settings,
            sizes.widths[axis][storey],
            sizes.depths[axis][storey],
        )
        deeper, wider = round(depth + settings.size_step, 6), round(width + settings.size_step, 6)
        room = min(
            settings.beam_depths[1],
            (self.layout.bays(axis).min() - sizes.columns[storey]) / 4,
            3 * settings.beam_widths[1],
        )
        options = [(max(width, self._width(deeper)), deeper)] if deeper <= room + 1e-9 else []
        return options + (
            [(wider, depth)] if wider <= min(settings.beam_widths[1], depth) + 1e-9 else []
        )

    def _larger_column(self, sizes: Sizes, storey: int) -> float | None:
        side = round(sizes.columns[storey] + self.settings.size_step, 6)
        return side if side <= self.settings.column_sides[1] + 1e-9 else None

    def _stiffer(self, sizes: Sizes, excesses: dict[int, Floats]) -> Sizes:
        grown = sizes
        for axis, excess in excesses.items():
            for group in np.unique(self.groups):
                storey = int(np.where(self.groups == group, excess, 0).argmax())
                if excess[storey] > _FAR or 1 < excess[storey] == excess.max():
                    grown = self._best_step(sizes, grown, axis, storey)
        return grown

    def _best_step(self, sizes: Sizes, grown: Sizes, axis: int, storey: int) -> Sizes:
        """Whichever takes most from the storey's flexibility, as a portal, for its concrete."""
        layout, height, bays = self.layout, self.layout.heights[storey], self.layout.bays(axis)
        side, width, depth = (
            sizes.columns[storey],
            sizes.widths[axis][storey],
            sizes.depths[axis][storey],
        )
        of_columns = height / (side**4 * (len(bays) + 1))
        of_beams = (1 if storey else 0.5) / (0.6 * width * depth**3 * (1 / bays).sum())
        options = [
            (
                of_beams
                * (1 - width * depth**3 / (b * h**3))
                / ((b * h - width * depth) * bays.sum()),
                self._with_beam(grown, axis, storey, b, h),
            )
            for b, h in self._larger_beams(sizes, axis, storey)
        ]
        if larger := self._larger_column(sizes, storey):
            gain = len(self.axes) * of_columns * (1 - (side / larger) ** 4)
            options.append(
                (
                    gain / ((larger**2 - side**2) * height * (len(bays) + 1)),
                    self._with_column(grown, storey, larger),
                )
            )
        if not options:
            raise AnalysisError(
                msg(
                    "No design: storey {storey} is still too flexible in {axis} with columns of "
                    "{side} and beams of {width} × {depth}, the largest allowed. Widen the limits "
                    "of size, of drift or of period.",
                    storey=layout.building.storeys[storey].name,
                    axis=AXES[axis].upper(),
                    side=Quantity(side, SIZE),
                    width=Quantity(width, SIZE),
                    depth=Quantity(depth, SIZE),
                )
            )
        return max(options, key=lambda option: option[0])[1]

    def _shallower(self, sizes: Sizes, least: Sizes) -> Sizes:
        """Larger columns may spare beam depth, and deep beams would ask for larger columns yet."""
        depths = np.maximum(
            np.round(np.array(sizes.depths) - self.settings.size_step, 6), least.depths
        )
        widths = np.where(
            np.array(sizes.widths) > 0.7 * depths,
            np.round(np.array(sizes.widths) - self.settings.size_step, 6),
            sizes.widths,
        )
        widths = np.maximum(widths, np.vectorize(self._width)(depths))
        return Sizes(
            sizes.columns, *(tuple(map(tuple, each.tolist())) for each in (widths, depths))
        )

    def _roomier(self, sizes: Sizes, misfits: list[Misfit]) -> Sizes:
        grown = sizes
        for misfit in misfits:
            storey, axis = misfit.storey, int(misfit.kind == "y")
            if misfit.kind not in AXES and (side := self._larger_column(sizes, storey)):
                grown = self._with_column(grown, storey, side)
            elif misfit.kind in AXES and (options := self._larger_beams(sizes, axis, storey)):
                # Depth draws more moment under the same drift, so a beam first grows in width.
                slender = sizes.widths[axis][storey] < 0.6 * sizes.depths[axis][storey]
                grown = self._with_beam(grown, axis, storey, *options[-1 if slender else 0])
            else:
                raise AnalysisError(
                    at(
                        msg("No design within the limits of size"),
                        _misfit(self.layout, sizes, misfit),
                    )
                )
        return grown
