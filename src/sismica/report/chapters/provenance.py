"""What the results rest on that no primary source confirms, and the sources themselves."""

from collections.abc import Iterator, Sequence

from sismica.language import Message, msg
from sismica.report import words
from sismica.report.document import Block, Field, Heading, Points, Table
from sismica.trace import Assumption

SOFT_STOREY = msg("Ordaz Miranda (2023), master's thesis on the weak ground storey, UNAM.")
MASONRY = msg(
    "Córdova Peralta (2021), thesis on the seismic evaluation of low-rise masonry buildings."
)
POUNDING = msg(
    "Sánchez Ballinas (2024), master's thesis on pounding between buildings, UAM Azcapotzalco."
)
DESIGN = msg(
    "Barradas Hernández (2013), thesis on the seismic design of concrete frames by displacements."
)
RISK = msg(
    "Servín Olivera (2022), thesis on the seismic risk of a building before and after its retrofit."
)
HAZARD = msg(
    "Ground-motion models: Abrahamson and Silva (1997); Arroyo and others (2010); García and "
    "others (2005); Jaimes and others (2006, 2015); Jaimes and García-Soto (2020); Zhao and others "
    "(2006)."
)


def assumptions_table(assumptions: Sequence[Assumption]) -> Iterator[Block]:
    order = list(words.STATUS)
    rows = [
        (words.STATUS[each.status], each.text, each.key)
        for each in sorted(assumptions, key=lambda each: order.index(each.status))
    ]
    if rows:
        fields = [
            Field(msg("Status")),
            Field(msg("Assumption")),
            Field(msg("Key that overrides it")),
        ]
        yield Table(msg("What these results rest on that no primary source confirms"), fields, rows)


def chapter(
    assumptions: Sequence[Assumption], theses: Sequence[Message] = (SOFT_STOREY,)
) -> Iterator[Block]:
    yield Heading(msg("Assumptions and sources"), 1)
    yield from assumptions_table(assumptions)
    yield Points(
        msg("Sources"),
        (
            *theses,
            msg(
                "Seismic standard of 2004, Gaceta Oficial del Distrito Federal, 6 October 2004, "
                "vol. II, no. 103-BIS. It is the only edition read in its official text."
            ),
        ),
    )
