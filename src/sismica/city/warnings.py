"""What an inventory's first page must say of its rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from sismica.city.entries import Entry
from sismica.city.mixture import Mixture
from sismica.city.results import Listed
from sismica.language import Message, msg, some
from sismica.methods.risk.vulnerability import Tabulated, Vulnerability


def of_rows(entries: Sequence[Entry], listed: Sequence[Listed]) -> Iterator[Message]:
    """Both are in the order of the file."""
    yield from _unread_cells(entries)
    if repeated := len(entries) - len({entry.id for entry in entries}):
        yield msg("Rows that repeat another's name: {count}. Each counts apart.", count=repeated)
    if overlapping := dict.fromkeys(row.id for row in listed if row.overlaps):
        yield msg(
            "The outlines of these rows overlap: {names}. Each row counts apart, with its own "
            "value, so remove any that repeats a building.",
            names=some(overlapping),
        )
    rows = list(zip(entries, listed, strict=True))
    if doubtful := Counter(e.structure for e, row in rows if e.frame == "doubtful" and row.rank):
        yield msg(
            "Rows whose structure is no plain concrete frame, or was not understood: {count} "
            "({names}). With a soft storey they are presumed intense.",
            count=doubtful.total(),
            names=some(f'"{text}"' for text, _ in doubtful.most_common()),
        )
    if others := [e.id for e, row in rows if e.frame == "no" and e.soft and not row.rank]:
        yield msg(
            "These rows have a soft storey, but are not ranked because they are not concrete "
            "frames: {names}. That is not a pass, and they need an inspection too.",
            names=some(others),
        )


def _unread_cells(entries: Sequence[Entry]) -> Iterator[Message]:
    counts, firsts = Counter[str](), dict[str, tuple[int, Message]]()
    for entry in entries:
        for key, problem in entry.unread:
            counts[key] += 1
            firsts.setdefault(key, (entry.line, problem))
    for key, (line, problem) in firsts.items():
        yield msg(
            "Cells of {key} that could not be read, and count as unknown: {count}. The first is in "
            "line {line}: {problem}",
            key=key,
            count=counts[key],
            line=line,
            problem=problem,
        )


def of_functions(functions: Iterable[Vulnerability]) -> Iterable[Message]:
    """Return the doubts about the tables in use, from --vulnerability or from a building file."""
    distinct = dict.fromkeys(functions)
    parts = (part for each in distinct if isinstance(each, Mixture) for part, _ in each.parts)
    tables = (each.given for each in (*distinct, *parts) if isinstance(each, Tabulated))
    return dict.fromkeys(warning for table in tables for warning in table.warnings)


def of_losses(listed: Sequence[Listed], unmatched: Sequence[str]) -> Iterator[Message]:
    """`unmatched` has the taxonomies that lack a function."""
    if unmatched:
        yield msg(
            "These taxonomies lack a function: {names}. --taxonomy-mapping can give them one.",
            names=some(unmatched),
        )
    if left := [row for row in listed if row.annual_loss is None]:
        yield msg(
            "Rows left out of the loss: {count}, with a known value of {value}. Their notes say "
            "why, unless they have no value.",
            count=len(left),
            value=f"{sum(row.value or 0 for row in left):,.0f}",
        )
