"""The report of a record, real or synthetic."""

from collections.abc import Iterator
from functools import partial
from pathlib import PurePath

from sismica.language import Message, msg
from sismica.motion.results import RecordMeasures
from sismica.report import record_findings
from sismica.report.chapters import provenance
from sismica.report.document import Block, Document, Figure, Heading, Points
from sismica.report.figures import records


def document(result: RecordMeasures) -> Document:
    spectra = Figure(record_findings.elastic_title(result), partial(records.elastic, result))
    return Document(
        msg("Synthetic record") if result.synthetic else msg("Record"),
        result.name,
        [PurePath(name).name for name in result.files if PurePath(name).name != result.name],
        [*record_findings.opening(result), spectra],
        list(_chapters(result)),
    )


def overview(result: RecordMeasures) -> Figure:
    return Figure(result.name, partial(records.overview, result))


def _chapters(result: RecordMeasures) -> Iterator[Block]:
    yield Heading(msg("Time histories"), 1)
    for channel in result.record.channels:
        caption = msg('Channel "{name}". The strong phase is shaded.', name=channel.name)
        yield Figure(caption, partial(records.histories, result.record, channel))
    yield Figure(msg("Growth of the Arias intensity"), partial(records.arias, result.record))
    yield Heading(msg("Spectra"), 1)
    for index, channel_measures in enumerate(result.channels):
        if channel_measures.constant_ductility or channel_measures.constant_strength:
            caption = msg('Bilinear oscillators under channel "{name}"', name=channel_measures.name)
            yield Figure(caption, partial(records.bilinear, result, index))
    yield from record_findings.spectra(result)
    yield Heading(msg("Methods"), 1)
    yield Points(msg("How these numbers are found"), list(_methods(result)))
    yield from provenance.assumptions_table(result.assumptions)


def _methods(result: RecordMeasures) -> Iterator[Message]:
    yield msg(
        "Velocity and displacement are integrated from rest. The Arias intensity is π/(2g) ∫a² dt, "
        "and the strong phase runs from 5 % to 95 % of it."
    )
    yield msg(
        "Sa is the pseudo-acceleration ω² max|u|. The step is exact for an acceleration that is "
        "linear between samples, and the peak is sought at least 20 times a cycle."
    )
    if result.channels[0].constant_ductility or result.channels[0].constant_strength:
        yield msg(
            "Bilinear oscillators harden kinematically, and take at least 200 steps of average "
            "acceleration a cycle. Ry is the yield force over the mass. Where several strengths "
            "give one ductility, the largest is taken."
        )
    if result.fit:
        yield msg(
            "The misfit is |Sa/target − 1|, at periods evenly spaced in their logarithm. The "
            "target is the code's spectrum before any importance factor or reduction."
        )
