"""Finding the edition that a site's spectrum names."""

from sismica.building.settings import Edition, Site, SiteSpectrum
from sismica.codes.cfe2015 import Cfe2015
from sismica.codes.edition import SeismicCode
from sismica.codes.ntc2004 import Ntc2004, Ntc2004AppendixA
from sismica.codes.ntc2017 import Ntc2017, Ntc2020
from sismica.codes.ntc2023 import Ntc2023
from sismica.codes.rcdf1976 import Rcdf1976
from sismica.codes.rcdf1987 import Rcdf1987
from sismica.errors import InputError, Problems
from sismica.language import msg

EDITIONS: dict[Edition, type[SeismicCode]] = {
    code.name: code
    for code in (Rcdf1976, Rcdf1987, Ntc2004, Ntc2004AppendixA, Ntc2017, Ntc2020, Ntc2023, Cfe2015)
}


def code_at(site: Site, spectrum: SiteSpectrum | None = None) -> SeismicCode:
    spectrum = spectrum or site.spectrum
    if spectrum is None:
        raise InputError(
            msg(
                "site.spectrum: the analysis needs a spectrum. Under [site], add for example "
                'spectrum = {{ code = "ntc-2020", file = "sasid.txt" }}.'
            )
        )
    edition = EDITIONS[spectrum.code]
    _refuse_unused(edition, spectrum)
    code = edition.at(site, spectrum)
    corners = code.shape.corners
    if corners.ta > corners.tb or corners.a0 > corners.c:
        raise InputError(msg("site.spectrum: Ta may not exceed Tb, nor a0 exceed c."))
    return code


def _refuse_unused(edition: type[SeismicCode], spectrum: SiteSpectrum) -> None:
    """A value that would be silently ignored is a slip."""
    problems = Problems()
    unused: dict[str, object] = {
        "r": edition.is_elastic and edition is not Cfe2015 and spectrum.r,
        "k": not edition.is_elastic and spectrum.k,
        "damping": spectrum.damping != 0.05 and edition not in (Ntc2017, Ntc2020, Cfe2015),
        "file": edition is Cfe2015 and spectrum.table,
        "performance": spectrum.performance != "life-safety" and edition is not Ntc2023,
    }
    if edition is not Cfe2015:
        unused |= {"a0r": spectrum.a0r, "cr": spectrum.cr, "soil": spectrum.soil, "Tc": spectrum.tc}
    for key in (key for key, typed in unused.items() if typed):
        problems.add(
            f"site.spectrum.{key}",
            msg("{edition} does not use it. Remove it.", edition=edition.name),
        )
    if spectrum.table and (spectrum.a0 or spectrum.c):
        problems.add("site.spectrum", msg("Give either a file or a0 and c, not both."))
    problems.raise_any()
