"""Asserts that our values agree with a source's, and keeps what was compared as plain data."""

from collections.abc import Mapping
from decimal import Decimal

import numpy as np

PERCENT, LAST_DIGIT, EXACT = "%", "digit", "exact"


class Recorder:
    """The `compare` fixture. A subject is a key of subjects.toml, such as "published.links".

    Values are numbers, verdicts or arrays of either, in the source's units. Text keeps the
    printed digits of a number. `where` is the source's table or page. On the page, `table` names
    a table, and `row` makes it a grid with one column for each quantity.
    """

    def __init__(self, subjects):
        self.subjects, self.records = subjects, []

    def __call__(self, subject, ours, expected, *, rel=0, abs=0, digits=0, of=None, **labels):
        """The loosest tolerance holds, and none means equality.

        `rel` is a share of the expected value, or of `of`. `digits` counts units of the last
        printed digit. A mapping of ours is compared key by key.
        """
        __tracebackhide__ = True
        if isinstance(ours, Mapping):
            assert ours, f"{subject}: nothing to compare"
            for key, value in ours.items():
                named = labels | {"quantity": key}
                self(subject, value, expected[key], rel=rel, abs=abs, digits=digits, of=of, **named)
            return
        record, ours, theirs = self._begin(subject, ours, expected, **labels)
        if ours.dtype.kind == "U":
            agree, errors = ours == theirs, np.zeros(ours.size)
            measures, limits = np.full(ours.size, EXACT), errors
        else:
            scale = np.abs(theirs) if of is None else np.broadcast_to(of, np.shape(expected))
            digit = 10.0 ** -decimals(_printed(expected)) if digits else 1.0
            candidates = [
                (PERCENT, scale.ravel() / 100, 100 * rel),
                (record["unit"], 1.0, abs),
                (LAST_DIGIT, digit, digits),
            ]
            agree, measures, errors, limits = _measured(ours, theirs, candidates)
        if not agree.all():
            i = np.flatnonzero(~agree)[0]
            raise AssertionError(
                f"{subject}, {record['quantity']}: {(~agree).sum()} of {agree.size} disagree. At "
                f"{i}, ours is {ours[i]} against {theirs[i]} (rel={rel}, abs={abs}, {digits=})"
            )
        record["spreads"] = [
            {
                "measure": str(measure),
                "count": int(own.sum()),
                "error": float(np.abs(errors[own]).max()),
                "limit": float(limits[own].max()),
            }
            for measure in np.unique(measures)
            for own in [measures == measure]
        ]
        self.records.append(record)

    def differs(self, subject, ours, printed, *, why, **labels):
        """A published value that we knowingly do not reproduce; ours is None if we have none.

        `why` is a key of the subject's reasons. No agreement is asserted, but the page pins ours.
        """
        __tracebackhide__ = True
        assert self.subjects[subject]["listed"], f"{subject} does not list its values"
        record, found, _ = self._begin(
            subject, printed if ours is None else ours, printed, **labels
        )
        assert found.dtype.kind == "U" or np.isfinite(found).all(), f"{subject}: ours is {ours}"
        if ours is None:
            record["ours"] = [None] * found.size
        self.records.append(record | {"why": why, "spreads": []})

    def _begin(self, subject, ours, expected, *, quantity="", unit="", where="", table="", row=""):
        __tracebackhide__ = True
        record = {"subject": subject, "quantity": quantity, "unit": unit}
        ours, theirs = np.asarray(ours), np.asarray(expected)
        assert ours.size, f"{subject}, {quantity}: nothing to compare"
        assert ours.shape == theirs.shape, f"{subject}, {quantity}: {ours} against {theirs}"
        if ours.dtype.kind in "bU":
            ours, theirs = (np.array([_verdict(v) for v in each.flat]) for each in (ours, theirs))
        else:
            ours, theirs = (each.astype(float).ravel() for each in (ours, theirs))
        # Other people's long tables are not ours to distribute: only their errors are kept.
        if self.subjects[subject]["listed"]:
            record |= {"where": where, "table": table, "row": row}
            record |= {"ours": ours.tolist(), "expected": _printed(expected)}
        return record, ours, theirs


def decimals(printed):
    """Of a series: the cases drop the zeros that end a number."""
    return max(-Decimal(each).as_tuple().exponent for each in printed)


def _printed(expected):
    return [_verdict(each) for each in np.asarray(expected, dtype=object).flat]


def _verdict(value):
    return {"True": "yes", "true": "yes", "False": "no", "false": "no"}.get(str(value), str(value))


def _measured(ours, theirs, candidates):
    """Each error in the measure of its loosest tolerance. A candidate is (name, size, limit)."""
    names, sizes, limits = zip(*candidates, strict=True)
    finite = np.isfinite(theirs)
    sizes = np.array([np.where(finite, size, 0) for size in sizes])
    allowed = sizes * np.array(limits)[:, None]
    loosest, exact = allowed.argmax(axis=0), allowed.max(axis=0) == 0
    gaps = np.subtract(ours, theirs, out=np.zeros(ours.size), where=~exact)
    # Written so that NaN, on either side or in a tolerance, disagrees.
    agree = np.where(exact, ours == theirs, np.abs(gaps) <= allowed.max(axis=0))
    errors = gaps / np.where(exact, 1, sizes[loosest, np.arange(ours.size)])
    measures = np.where(exact, EXACT, np.array(names)[loosest])
    return agree, measures, errors, np.where(exact, 0, np.array(limits)[loosest])
