"""What a limit state asks of an oscillator: under a record, a code's spectrum or a table."""

from abc import ABC, abstractmethod
from dataclasses import replace
from math import inf

import numpy as np

from sismica.arrays import Floats
from sismica.building.design import GivenDemand, StrengthTable
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.errors import InputError
from sismica.language import Message, msg
from sismica.motion.oscillators import bilinear_response, elastic_spectrum, strength_for_ductility
from sismica.motion.record import Record
from sismica.psha.ground_motion import weights_at
from sismica.trace import GRAVITY, Assumption, Calculation, Step
from sismica.units import ACCELERATION

MOST_DUCTILITY = 30.0
CODE_DEMAND = Assumption(
    "choice",
    msg(
        "A code's demand is its elastic spectrum over Q', with Q the ductility and no "
        "overstrength. The higher modes take the first one's ductility."
    ),
    "design.collapse",
)


class Demand(ABC):
    """Strengths are per unit mass."""

    name: Message | str
    periods = (0.05, 5.0)  # that it covers

    @abstractmethod
    def elastic(self, periods: Floats) -> Floats: ...

    @abstractmethod
    def strength(self, period: float, ductility: float, hardening: float) -> float: ...

    @abstractmethod
    def ductility(self, period: float, strength: float, hardening: float) -> float:
        """Infinite if it is more than the demand can tell."""

    def higher_ductility(
        self, period: float, strength: float, hardening: float, first: float
    ) -> float:
        """Of a higher mode, the `first` mode's being known."""
        return self.ductility(period, strength, hardening)

    def workings(self, period: float, ductility: float) -> tuple[Calculation, ...]:
        """Of its strength, where a formula gives it."""
        return ()


class ByRecord(Demand):
    def __init__(self, record: Record) -> None:
        if len(record.horizontals) != 1:
            raise InputError(
                msg(
                    "{record}: a design takes one horizontal channel. Name it: {names}.",
                    record=record.name,
                    names=tuple(c.name for c in record.channels),
                )
            )
        self.record, self.name, self.ground = (
            record,
            record.name,
            record.horizontals[0].accelerations,
        )

    def elastic(self, periods: Floats) -> Floats:
        return elastic_spectrum(self.ground, self.record.dt, periods)

    def strength(self, period: float, ductility: float, hardening: float) -> float:
        return strength_for_ductility(self.ground, self.record.dt, period, ductility, hardening)

    def ductility(self, period: float, strength: float, hardening: float) -> float:
        return float(
            bilinear_response(
                self.ground, self.record.dt, period, strength, min(hardening, 0.999)
            ).ductility
        )


class ByCode(Demand):
    """Its elastic spectrum over Q', with Q the ductility, and with no overstrength."""

    def __init__(self, code: SeismicCode, behaviour: Behaviour) -> None:
        self.code, self.behaviour, self.name = code, behaviour, code.title

    def elastic(self, periods: Floats) -> Floats:
        return np.array([self.strength(period, 1.0, 0.0) for period in periods.tolist()])

    def _strength(self, period: float, ductility: float) -> Step:
        at = self.code.ordinates(period, replace(self.behaviour, q=ductility))
        rule = GRAVITY * at.importance * at.spectral / at.ductility
        label = msg("Strength that the demand asks, with Q = μ1")
        return Step("R_y", rule, ACCELERATION, label, CODE_DEMAND)

    def strength(self, period: float, ductility: float, hardening: float) -> float:
        return self._strength(period, ductility).value

    def workings(self, period: float, ductility: float) -> tuple[Calculation, ...]:
        title = msg("{demand}, at the first period", demand=self.name)
        return (Calculation(title, (self._strength(period, ductility),), "building"),)

    def ductility(self, period: float, strength: float, hardening: float) -> float:
        elastic, last = (self.strength(period, each, hardening) for each in (1.0, MOST_DUCTILITY))
        if not last <= strength < elastic:
            return elastic / strength if strength >= elastic else inf
        from scipy.optimize import brentq

        return float(
            brentq(
                lambda each: self.strength(period, each, hardening) - strength, 1, MOST_DUCTILITY
            )
        )

    def higher_ductility(
        self, period: float, strength: float, hardening: float, first: float
    ) -> float:
        return first


class ByCodeService(ByCode):
    """The spectrum that gives the code's drifts for limiting damage."""

    def __init__(self, code: SeismicCode, behaviour: Behaviour) -> None:
        super().__init__(code, behaviour)
        self.name = msg("{code}, service", code=code.title)

    def _strength(self, period: float, ductility: float) -> Step:
        at = self.code.ordinates(period, self.behaviour)
        for rule in self.code.drift_rules(at, self.behaviour):
            if rule.state == "service":
                ordinate = GRAVITY * at.design * rule.amplification
                return Step("S_a", ordinate, ACCELERATION, msg("Spectral acceleration in service"))
        raise InputError(
            msg(
                "{code} has no spectrum for service here. Give design.service.",
                code=self.code.title,
            )
        )


class ByTable(Demand):
    def __init__(self, table: StrengthTable) -> None:
        self.table, self.name = table, table.name
        self.periods = max(float(table.periods[0]), 0.05), min(float(table.periods[-1]), 5.0)

    def _at(self, period: float, hardening: float | None) -> Floats | None:
        """For each ductility. None if the hardening is off the table."""
        table = self.table
        weights_at(table.periods.tolist(), period, table.name)  # it refuses one off the table
        rows = np.array(
            [[np.interp(period, table.periods, row) for row in rows] for rows in table.strengths]
        )
        if hardening is None or len(table.hardenings) == 1:
            return rows[:, 0]
        if not table.hardenings[0] <= hardening <= table.hardenings[-1]:
            return None
        return np.array([np.interp(hardening, table.hardenings, row) for row in rows])

    def _required(self, period: float, hardening: float | None) -> Floats:
        strengths = self._at(period, hardening)
        if strengths is None or self.table.ductilities[0] != 1:
            raise InputError(
                msg(
                    "{table} must start at a ductility of 1, and reach a hardening of {hardening}.",
                    table=self.name,
                    hardening=f"{hardening or 0:.3f}",
                )
            )
        return strengths

    def elastic(self, periods: Floats) -> Floats:
        return np.array([self._required(period, None)[0] for period in periods.tolist()])

    def strength(self, period: float, ductility: float, hardening: float) -> float:
        return float(
            np.interp(ductility, self.table.ductilities, self._required(period, hardening))
        )

    def ductility(self, period: float, strength: float, hardening: float) -> float:
        if len(self.table.ductilities) == 1:
            raise InputError(
                msg(
                    "{table} is elastic, and collapse needs strengths for several ductilities.",
                    table=self.name,
                )
            )
        strengths = np.minimum.accumulate(self._required(period, hardening))
        if strength >= strengths[0]:
            return float(strengths[0] / strength)
        return float(np.interp(-strength, -strengths, self.table.ductilities, right=inf))

    def higher_ductility(
        self, period: float, strength: float, hardening: float, first: float
    ) -> float:
        found = (
            inf
            if self._at(period, hardening) is None
            else self.ductility(period, strength, hardening)
        )
        return first if found == inf else found


def given(demand: GivenDemand) -> Demand | None:
    return (
        None
        if demand is None
        else ByRecord(demand)
        if isinstance(demand, Record)
        else ByTable(demand)
    )
