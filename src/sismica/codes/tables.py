"""Spectra given as tables: recovering a code shape, or borrowing the reductions of one."""

from functools import lru_cache

import numpy as np
import scipy  # its submodules load on first use

from sismica.arrays import Floats
from sismica.building.settings import SiteSpectrum, SpectrumTable
from sismica.codes.shapes import SiteShape, TableShape, period_step, site_shape, zone_shape
from sismica.language import msg
from sismica.trace import Assumption, Source
from sismica.units import CM, G

_ROUNDING = 0.1 * CM  # SASID prints tenths of cm/s²

TABLE_CORNERS = Assumption(
    "choice",
    msg(
        "The table has no code shape, so Q' and R take its peak as the plateau, and Q' stops at Q."
    ),
    "site.spectrum.Ta, Tb, k",
)


@lru_cache(maxsize=8)  # the fit is slow, and a comparison of options asks for it many times
def fit_site_shape(table: SpectrumTable) -> SiteShape | None:
    """The parameters of a table that has the shape of the 2017 spectrum, to its rounding."""
    periods, ordinates = np.array(table.periods), np.array(table.ordinates)
    plateau = periods[ordinates >= ordinates.max() - _ROUNDING]
    rising, falling = periods < plateau[0], periods > plateau[-1]
    if rising.sum() < 2 or falling.sum() < 5 or plateau[0] <= 0:
        return None

    def shape_of(parameters: Floats, source: Source | None) -> SiteShape:
        a0, c, ta, tb, k = parameters.tolist()
        return site_shape(a0, c, ta, tb, k, source)

    def misfit(parameters: Floats) -> Floats:
        shape = shape_of(parameters, None)
        found: Floats = np.array([shape.ordinate(period_step(t)).value * G for t in periods])
        return np.asarray(found - ordinates)

    # Start each corner inside the interval that holds it: the misfit has a kink at each row.
    ta, tb = (periods[rising][-1] + plateau[0]) / 2, (plateau[-1] + periods[falling][0]) / 2
    start = np.array([max(ordinates[0], _ROUNDING) / G, ordinates.max() / G, ta, tb, 1.0])
    fit = scipy.optimize.least_squares(misfit, start, bounds=(1e-6, np.inf), xtol=1e-12, ftol=1e-12)
    if np.abs(fit.fun).max() > _ROUNDING or fit.x[2] > fit.x[3]:
        return None
    return shape_of(fit.x, msg("Fitted to {table}", table=table.name))


def table_shape(table: SpectrumTable, typed: SiteSpectrum, *, by_site: bool) -> TableShape:
    """`by_site` picks the reductions of Appendix A and later editions."""
    peak = max(table.ordinates)
    at_peak = [t for t, a in zip(table.periods, table.ordinates, strict=True) if a >= 0.999 * peak]
    ta = typed.ta or min(max(at_peak[0], 0.01), typed.tb or np.inf)
    corners = (table.ordinates[0] / G, peak / G, ta, typed.tb or max(at_peak[-1], ta))
    last = typed.k if by_site else typed.r
    source = table.name if typed.ta and typed.tb and last else TABLE_CORNERS
    return TableShape(table, (site_shape if by_site else zone_shape)(*corners, last or 1.0, source))
