"""Which losses the hazard supports, and which lie beyond the return periods that it reaches."""

from collections.abc import Iterator, Sequence

import numpy as np

from sismica.language import Message, msg
from sismica.methods.risk.loss import Losses
from sismica.methods.risk.results import ProbableLoss
from sismica.methods.risk.vulnerability import Vulnerability
from sismica.psha.given import Curve
from sismica.psha.motions import Motions
from sismica.psha.site import SiteHazard
from sismica.units import G, format_number

_NO_LOSS = 1e-6
_MOST_UNKNOWN = 0.2  # of the rate behind a probable loss, which moves the loss by about 10 %


def probable_losses(
    site: SiteHazard, vulnerability: Vulnerability, losses: Losses, years: Sequence[float]
) -> tuple[ProbableLoss, ...]:
    shaken = site.curve(vulnerability.period)
    # Motions under a curve's first level lose nothing if that level loses nothing.
    harmless_start = not site.joint and _at_the_ends(site, vulnerability).means[0] < _NO_LOSS
    return tuple(
        ProbableLoss(
            each,
            losses.probable_maximum(each),
            shaken.level(1 / each) is None
            and not (harmless_start and 1 / each > shaken.rates.max()),
        )
        for each in years
    )


def _at_the_ends(site: SiteHazard, vulnerability: Vulnerability) -> Losses:
    """The losses at a curve's first level, at its last, and under the strongest of motions."""
    motions = site.motions([vulnerability.period])
    logs = np.append(motions.logs[0, [0, -1]], np.log(50 * G))
    return Losses(np.array([0, motions.rates[-1], 0]), *vulnerability.moments([logs]))


def beyond_hazard(probable: Sequence[ProbableLoss]) -> Iterator[Message]:
    """The warning for the losses that have no figure."""
    if years := [format_number(each.return_period) for each in probable if each.beyond_hazard]:
        yield msg(
            "The hazard does not reach a return period of {years} years, and is not extrapolated, "
            "so the probable maximum loss there is unknown. The number in the JSON is only a "
            "lower bound.",
            years=tuple(years),
        )


def reach_warnings(
    site: SiteHazard, vulnerability: Vulnerability, annual: float, probable: Sequence[ProbableLoss]
) -> Iterator[Message]:
    """Say which results the ends of the hazard leave unknown or too low."""
    yield from beyond_hazard(probable)
    known = [each for each in probable if not each.beyond_hazard]
    yield from site.cautions([vulnerability.period], [each.return_period for each in known])
    if site.joint:
        return
    ends = _at_the_ends(site, vulnerability)
    last_rate = float(ends.rates[1])
    last_years = format_number(1 / last_rate, 3)
    if near := [
        format_number(each.return_period)
        for each in known
        if 0 < each.loss < 0.99 * ends.means[2]
        and (last_rate - ends.exceedance(0.99 * each.loss)) * each.return_period > _MOST_UNKNOWN
    ]:
        yield msg(
            "The hazard curve ends at a return period of {last} years, so near {years} years that "
            "the probable maximum loss there is too low. Give a curve with stronger levels.",
            last=last_years,
            years=tuple(near),
        )
    if last_rate * (ends.means[2] - ends.means[1]) > 0.25 * annual:
        yield msg(
            "The hazard curve ends at a return period of {last} years, where the loss is still "
            "growing, so the annual loss may be far too low. Give a curve with stronger levels.",
            last=last_years,
        )


def dynamic_reach_warnings(
    shaken: Curve | Motions, collapse_sa: float, years: Sequence[float]
) -> Iterator[Message]:
    """The same for the dynamic analysis, whose median Sa of collapse is `collapse_sa`."""
    if missing := [format_number(each) for each in years if shaken.level(1 / each) is None]:
        yield msg(
            "The hazard does not reach a return period of {years} years, so the dynamic analysis "
            "gives no chance of collapse there.",
            years=tuple(missing),
        )
    if isinstance(shaken, Curve) and not shaken.levels[0] < collapse_sa < shaken.levels[-1]:
        yield msg(
            "The median Sa of collapse lies off the hazard curve, so the annual chance of collapse "
            "and the dynamic annual loss are too low."
        )
