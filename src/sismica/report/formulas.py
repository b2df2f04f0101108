"""The steps of a calculation as TeX: the formula, its numbers and its result.

All the numbers of one calculation are in one coherent set of units, so that a calculator
gives the printed result from the printed operands.
"""

from dataclasses import dataclass
from math import isclose

from sismica.trace import Calculation, Comparison, Constant, Scale, Step, Term
from sismica.units import CM, KGF, MM, TF, Kind, UnitSystem, format_number

_BASES: dict[tuple[UnitSystem, Scale], tuple[str, float, str, float]] = {
    ("mks", "member"): ("kgf", KGF, "cm", CM),
    ("mks", "building"): ("tf", TF, "m", 1.0),
    ("si", "member"): ("N", 1.0, "mm", MM),
    ("si", "building"): ("kN", 1e3, "m", 1.0),
}
_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}
_SUM, _SLASH, _PRODUCT, _FRACTION, _ATOM = range(5)


@dataclass(frozen=True, slots=True)
class Notation:
    system: UnitSystem
    scale: Scale
    digits: int = 4

    @property
    def base_units(self) -> tuple[str, str]:
        force, _, length, _ = _BASES[self.system, self.scale]
        return force, length

    def coherent(self, value: float, kind: Kind) -> float:
        _, force, _, length = _BASES[self.system, self.scale]
        return float(value / (force**kind.force * length**kind.length))

    def unit(self, kind: Kind) -> str:
        force, length = self.base_units
        power = length + {1: "", 2: "²", 3: "³"}.get(abs(int(kind.length)), "")
        if kind.force and kind.length:
            return f"{force}{kind.per_time}{'·' if kind.length > 0 else '/'}{power}"
        if kind.length:
            return (power if kind.length > 0 else f"1/{power}") + kind.per_time
        return force if kind.force else kind.per_time

    def results(self, step: Step) -> list[str]:
        """As plain text: in the coherent unit, and then in the usual one if that differs."""
        value = self.coherent(step.value, step.kind)
        shown = [f"{format_number(value, self.digits)} {self.unit(step.kind)}".strip()]
        unit, size = step.kind.shown_in(self.system)
        if not isclose(step.value / size, value, rel_tol=1e-9):
            shown.append(f"{format_number(step.value / size, self.digits)} {unit}")
        return shown

    def symbolic(self, term: Term) -> str:
        return self._tex(term, numbers=False)[0]

    def substituted(self, term: Term) -> str:
        return self._tex(term, numbers=True)[0]

    def condition(self, test: Comparison) -> str:
        """Such as "T = 1.2 > T_b = 0.8"."""
        left, right = (
            " = ".join(dict.fromkeys((self.symbolic(side), self.substituted(side))))
            for side in (test.left, test.right)
        )
        return f"{left} {_RELATIONS[test.relation]} {right}"

    def _tex(self, term: Term, *, numbers: bool, stacked: bool = True) -> tuple[str, int]:
        """The text, and how tightly it binds. A fraction within a fraction takes a slash."""
        if isinstance(term, Step) and not numbers:
            compound = _SLASH if "/" in term.symbol else _PRODUCT if " " in term.symbol else _ATOM
            return term.symbol, compound
        if isinstance(term, Step | Constant):
            value = self.coherent(term.value, term.kind)
            return format_number(value, self.digits).replace(
                "∞", r"\infty"
            ), _SUM if value < 0 else _ATOM
        args = [arg for arg in term.args if term.op != "*" or not self._is_one(arg)] or term.args[
            :1
        ]
        inner = stacked and term.op != "/"
        parts = [self._tex(arg, numbers=numbers, stacked=inner) for arg in args]
        if term.op == "neg":
            return f"-{_bound(parts[0], _PRODUCT)}", _SUM
        if term.op == "abs":
            return rf"\lvert {parts[0][0]}\rvert ", _ATOM
        if term.op in ("exp", "ln", "arcsin"):
            return rf"\mathrm{{{term.op}}}" + _bracketed(parts[0][0]), _FRACTION
        if term.op == "sqrt":
            return rf"\sqrt{{{parts[0][0]}}}", _FRACTION
        if len(parts) == 1:
            return parts[0]
        left, right = parts
        if term.op in ("min", "max"):
            return rf"\mathrm{{{term.op}}}" + _bracketed(rf"{left[0]},\; {right[0]}"), _FRACTION
        if term.op == "/" and not stacked:
            return f"{_bound(left, _PRODUCT)}/{_bound(right, _FRACTION)}", _SLASH
        if term.op == "/":
            return rf"\frac{{{left[0]}}}{{{right[0]}}}", _FRACTION
        if term.op == "^":
            return f"{{{_bound(left, _ATOM)}}}^{{{right[0]}}}", _FRACTION
        if term.op == "*":
            second = _bound(right, _PRODUCT)
            sign = r" \times " if numbers or second[0].isdigit() else r"\,"
            return f"{_bound(left, _PRODUCT)}{sign}{second}", _PRODUCT
        return f"{left[0]} {term.op} {_bound(right, _SLASH)}", _SUM

    def _is_one(self, term: Term) -> bool:
        """Such as the constant that only makes an empirical formula hold in other units."""
        return isinstance(term, Constant) and isclose(self.coherent(term.value, term.kind), 1)


def _bound(part: tuple[str, int], least: int) -> str:
    return part[0] if part[1] >= least else _bracketed(part[0])


def _bracketed(tex: str) -> str:
    return rf"\left({tex}\right)" if r"\frac" in tex else f"({tex})"


def inputs_and_working(calculation: Calculation) -> tuple[list[Step], list[Step]]:
    """Each value once. Constants of nature, which have no label, need no line."""
    distinct: dict[tuple[str, float], Step] = {}
    for step in calculation.steps():
        distinct.setdefault((step.symbol, step.value), step)
    steps = [step for step in distinct.values() if step.label]
    derived = [step for step in steps if step.formula is not None or step.when]
    return [step for step in steps if step not in derived], derived
