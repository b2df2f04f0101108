"""Code spectra at a list of periods, for one edition or several side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sismica.building.settings import Edition
from sismica.codes.cfe2015 import SERVICE_DIVISOR
from sismica.codes.edition import Behaviour, SeismicCode
from sismica.codes.shapes import CfeShape, SiteShape, TableShape, ZoneShape
from sismica.language import Message, msg
from sismica.trace import INTERNAL, Assumption, Calculation, assumptions_behind
from sismica.units import G
from sismica.unused import ListsUnused


@dataclass(frozen=True, slots=True)
class CodeSpectrum:
    """Accelerations in m/s². Where `elastic` is false, `sa` is already reduced for overstrength."""

    code: Edition
    elastic: bool
    a0: float
    c: float
    ta: float
    tb: float
    tc: float | None
    k: float | None
    r: float | None
    q: float
    sa: tuple[float, ...]
    ductility: tuple[float, ...]
    overstrength: tuple[float, ...]
    design: tuple[float, ...]
    service: tuple[float, ...] | None  # of the CFE manual
    working: Calculation
    title: str = field(metadata=INTERNAL)
    damping: float = field(metadata=INTERNAL)
    table: str | None = field(metadata=INTERNAL)  # the name of the one it was read from
    behind_sa: tuple[Assumption, ...] = field(metadata=INTERNAL)


@dataclass(frozen=True, slots=True)
class Spectra(ListsUnused):
    periods: tuple[float, ...]
    spectra: tuple[CodeSpectrum, ...]
    assumptions: tuple[Assumption, ...]
    warnings: tuple[Message, ...] = ()
    files: tuple[str, ...] = field(default=(), metadata=INTERNAL)


def tabulate(
    codes: Sequence[tuple[SeismicCode, Behaviour]], periods: Sequence[float] | None = None
) -> Spectra:
    """By default every 0.05 s up to 5 s, or to the end of the shortest table."""
    if periods is None:
        ends = [
            code.shape.table.periods[-1] for code, _ in codes if isinstance(code.shape, TableShape)
        ]
        periods = [step / 20 for step in range(101) if step / 20 <= min(ends, default=5.0)]
    spectra = tuple(_spectrum(code, behaviour, periods) for code, behaviour in codes)
    return Spectra(
        tuple(periods),
        spectra,
        assumptions_behind(each.working for each in spectra),
        tuple(dict.fromkeys(each for code, _ in codes for each in code.site_warnings())),
    )


def _spectrum(code: SeismicCode, behaviour: Behaviour, periods: Sequence[float]) -> CodeSpectrum:
    rows = [code.ordinates(period, behaviour) for period in periods]
    shape = code.shape.like if isinstance(code.shape, TableShape) else code.shape
    corners, example = shape.corners, rows[len(rows) // 2]
    return CodeSpectrum(
        code=code.name,
        elastic=code.is_elastic,
        a0=corners.a0.value * G,
        c=corners.c.value * G,
        ta=corners.ta.value,
        tb=corners.tb.value,
        tc=shape.tc.value if isinstance(shape, CfeShape) else None,
        k=None if isinstance(shape, ZoneShape) else shape.k.value,
        r=None if isinstance(shape, SiteShape) else shape.r.value,
        q=example.q.value,
        sa=tuple(row.spectral.value * G for row in rows),
        ductility=tuple(row.ductility.value for row in rows),
        overstrength=tuple(row.overstrength.value if row.overstrength else 1.0 for row in rows),
        design=tuple(row.design.value * G for row in rows),
        service=tuple(
            row.importance.value * row.spectral.value * G / SERVICE_DIVISOR for row in rows
        )
        if isinstance(shape, CfeShape)
        else None,
        working=Calculation(
            msg("{code}, at one period", code=code.title), (example.design,), "building"
        ),
        title=code.title,
        damping=code.spectrum.damping,
        table=code.spectrum.table.name if code.spectrum.table else None,
        behind_sa=assumptions_behind(
            [Calculation(msg("Elastic"), (example.spectral,), "building")]
        ),
    )
