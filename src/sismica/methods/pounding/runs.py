"""A pair under one record: apart, which gives the gap that it needs, and then at its own gap."""

from dataclasses import dataclass, replace

import numpy as np

from sismica.arrays import Floats
from sismica.engine.bars import MOMENT_Y, SHEAR_Y
from sismica.engine.nonlinear.elastic_contact import ElasticContact, has_fast_path
from sismica.engine.nonlinear.history import History, time_history
from sismica.engine.nonlinear.laws import ContactLaw, KelvinVoigt
from sismica.engine.nonlinear.state import Outcome
from sismica.engine.nonlinear.structure import Hinges, Structure
from sismica.language import Message
from sismica.methods.pounding.contact import law_kind, laws_and_substeps
from sismica.methods.pounding.results import (
    BuildingPeaks,
    Curves,
    LinkPeaks,
    RecordRun,
    Response,
)
from sismica.methods.pounding.rules import Gaps, gaps
from sismica.methods.pounding.setup import Setup

FAR_APART = 1e3  # m


@dataclass(frozen=True, slots=True, eq=False)
class Ground:
    """Along the direction of pounding, starting from zero."""

    record: str
    channel: str
    synthetic: bool
    accelerations: Floats
    dt: float


def run_record(
    setup: Setup, ground: Ground, sense: int, gap: float | None, *, curves: bool = False
) -> RecordRun:
    kind = law_kind(setup.settings, inelastic=setup.inelastic)
    laws, substeps = laws_and_substeps(setup, kind, ground.accelerations, ground.dt)
    runner = _Runner(setup, sense * ground.accelerations, ground.dt, substeps, laws, curves)
    apart, closings = runner.run(FAR_APART, [KelvinVoigt(link.stiffness) for link in setup.links])
    stands = apart.outcome == "finished"
    return RecordRun(
        record=ground.record,
        channel=ground.channel,
        synthetic=ground.synthetic,
        sense=sense,
        base=setup.base,
        tilted=setup.tilted,
        law=kind,
        step=ground.dt / substeps,
        required_gap=required_gap(setup, closings) if stands else None,
        rules=rules_for(setup, [each.displacement for each in apart.buildings]) if stands else None,
        apart=runner.each_to_its_end(apart),
        together=None if gap is None else runner.run(gap, laws)[0],
        lean=setup.lean,
    )


def required_gap(setup: Setup, closings: Floats) -> float:
    """Until they touch the buildings are independent, so no contact analysis is needed."""
    return max(float((closings - setup.room).max()), 0.0)


def rules_for(setup: Setup, displacements: list[float]) -> Gaps:
    return gaps(
        (displacements[0], displacements[1]),
        setup.periods,
        setup.dampings,
        setup.settings.least_gap,
    )


def at_contact_height(setup: Setup, index: int, peaks: Floats) -> float:
    """From the peak displacements of a building's floors."""
    return float(np.interp(setup.height, [0, *setup.levels[index]], [0, *peaks]))


@dataclass(frozen=True, slots=True, eq=False)
class _Runner:
    setup: Setup
    record: Floats
    dt: float
    substeps: int
    laws: list[ContactLaw]
    curves: bool

    def run(self, gap: float, laws: list[ContactLaw]) -> tuple[Response, Floats]:
        """With how far each link closes."""
        structure = self.setup.structure(gap, laws)
        return (
            self._in_modes(structure) if has_fast_path(structure) else self._step_by_step(structure)
        )

    @property
    def _keys(self) -> list[tuple[int, int]]:
        """The bar and the plane of every piece of a struck column."""
        setup = self.setup
        return list(
            dict.fromkeys((bar, link.plane) for link in setup.links for bar in setup.bars(link))
        )

    def _links(
        self, forces: Floats, impacts: Floats, times: Floats, bending: Floats
    ) -> tuple[LinkPeaks, ...]:
        by_key, found = dict(zip(self._keys, bending, strict=True)), []
        for index, link in enumerate(self.setup.links):
            moment = shear = None
            if link.bars:
                peaks = np.max([by_key[bar, link.plane] for bar in self.setup.bars(link)], axis=0)
                # Elastic frames run without gravity, whose forces add at their worst.
                moment, shear = (peaks + (0 if self.setup.inelastic else link.at_rest)).tolist()
            found.append(
                LinkPeaks(
                    float(forces[index]),
                    int(impacts[index]),
                    float(times[index]),
                    self.laws[index].stiffness,
                    moment,
                    shear,
                )
            )
        return tuple(found)

    def _in_modes(self, structure: Structure) -> tuple[Response, Floats]:
        solver, keys = ElasticContact(structure), self._keys
        drifts, floors = (
            np.concatenate(rows) for rows in zip(solver.floors(0), solver.floors(1), strict=True)
        )
        ends = solver.end_forces([bar for bar, _ in keys])
        columns = [
            ends[i, end, kind + plane]
            for i, (_, plane) in enumerate(keys)
            for end, kind in ((0, MOMENT_Y), (1, MOMENT_Y), (0, SHEAR_Y))
        ]
        readings, count = np.vstack([drifts, floors, *columns]), len(drifts)
        gaps_now = np.array([contact.gap for contact in structure.contacts])
        run = solver.run(
            self.record, self.dt, self.substeps, gaps_now, readings, traces=self.curves
        )
        outcome: Outcome = "finished" if run.failed_at is None else "not-converged"
        time = (len(self.record) - 1) * self.dt if run.failed_at is None else run.failed_at
        own = (slice(len(self.setup.levels[0])), slice(len(self.setup.levels[0]), count))
        buildings = tuple(
            BuildingPeaks(
                outcome,
                time,
                None,
                tuple(run.peaks[rows].tolist()),
                at_contact_height(self.setup, i, run.peaks[count:][rows]),
                (),
            )
            for i, rows in enumerate(own)
        )
        bending = run.peaks[2 * count :].reshape(-1, 3)
        links = self._links(
            run.forces,
            run.impacts,
            run.contact_times,
            np.column_stack([bending[:, :2].max(axis=1), bending[:, 2]]),
        )
        kept = run.history
        drawn = Curves(
            self.dt,
            kept[:, :count].copy(),
            kept[:, count : 2 * count].copy(),
            None,
            kept[:, len(readings) :].copy(),
        )
        return Response(outcome, buildings, links, drawn if self.curves else None), run.closings

    def _step_by_step(self, structure: Structure) -> tuple[Response, Floats]:
        keys = self._keys
        # The solver keeps the forces of hinged planes alone, so an elastic one gets empty hinges.
        structure = replace(structure, hinges={**dict.fromkeys(keys, Hinges()), **structure.hinges})
        run = time_history(
            structure, self.record, self.dt, substeps=self.substeps, traces=self.curves, bars=keys
        )
        drawn = None
        if traces := run.traces:
            drawn = Curves(
                self.dt,
                np.hstack([body.drifts[..., 0, 0] for body in traces.bodies]),
                np.hstack([body.displacements[..., 0] for body in traces.bodies]),
                np.hstack([body.shears[..., 0] for body in traces.bodies]),
                traces.contact_forces.copy(),
            )
        first_bars = (0, len(self.setup.parts[0].model.bars))
        buildings = tuple(self._peaks(run, index, index, first_bars[index]) for index in (0, 1))
        links = self._links(run.contact_forces, run.impacts, run.contact_times, run.bending)
        return Response(run.outcome, buildings, links, drawn), run.closings

    def _peaks(self, run: History, index: int, body: int, first_bar: int) -> BuildingPeaks:
        """Of the building `index`, which is the run's `body`."""
        model, peaks = self.setup.parts[index].model, run.peaks[body]
        # Two buildings may have the same names, so only identity tells whose floor it is.
        fell = any(floor.name is run.place for floor in model.floors)
        own = [s for s in run.springs if 0 <= s.place.bar - first_bar < len(model.bars)]
        hinges = self.setup.members[index].yielded(
            [replace(s.place, bar=s.place.bar - first_bar) for s in own],
            [s.ductility for s in own],
            [s.usage for s in own],
        )
        stopped = run.outcome == "collapsed" and not fell
        return BuildingPeaks(
            "stopped" if stopped else run.outcome,
            run.time,
            run.place if isinstance(run.place, Message) and not stopped else None,
            tuple(peaks.drifts[:, 0, 0].tolist()),
            at_contact_height(self.setup, index, peaks.displacements[:, 0]),
            hinges,
        )

    def each_to_its_end(self, apart: Response) -> Response:
        """A building that the other's collapse cut short runs again alone."""
        buildings = list(apart.buildings)
        for index in (i for i, each in enumerate(apart.buildings) if each.outcome == "stopped"):
            alone = time_history(
                self.setup.parts[index], self.record, self.dt, substeps=self.substeps
            )
            buildings[index] = self._peaks(alone, index, 0, 0)
        lost = any(each.outcome == "not-converged" for each in buildings)
        return replace(
            apart, outcome="not-converged" if lost else apart.outcome, buildings=tuple(buildings)
        )
