"""Writes docs/assumptions.md from every `Assumption` in the code."""

import ast
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import sismica
from sismica.report.words import STATUS
from sismica.trace import Assumption

PACKAGE = Path(sismica.__file__).parent
PAGE = Path(__file__).parents[1] / "docs" / "assumptions.md"

# A module goes under the first subject that has the start of its path.
SUBJECTS = {
    "Soft storey": ("methods/soft_storey", "codes/weak_storey"),
    "Masonry": ("methods/masonry", "codes/masonry"),
    "Pounding, foundations and assumed steel": (
        "methods/pounding",
        "codes/setbacks",
        "codes/interaction",
        "codes/emergency1957",
        "modelling/foundation",
        "modelling/probable",
        "modelling/plane",
    ),
    "Hazard and risk": ("psha", "methods/risk"),
    "Design": ("methods/design", "codes/concrete2004"),
    "Inventories": ("city",),
    "Records": ("motion",),
    "Codes": ("codes",),
    "The structural model": ("modelling", "building", "members", "formats"),
}
OPENING = """\
# What is unconfirmed

<!-- Written by `python scripts/assumptions.py`. Edit the code, and run it again. -->

Every rule that no primary source confirms, {count} in all. Each report ends with those that it used,
and JSON has them under `assumptions`. The key is that of the [building file](building-file.md), or the
option, which overrides the rule.

| Status | Means | Rules |
|---|---|---|
| recalled, unconfirmed | Written from memory of a source that was not opened. **Check it before you rely on it** | {recalled} |
| secondary source | Read in a thesis, a summary, course notes or a program, and not in the original | {secondary} |
| inferred | Deduced from published numbers | {inferred} |
| project choice | The sources are silent, or leave room | {choice} |
"""


def declared() -> Iterator[tuple[str, Assumption]]:
    """With the path of its file. One that is made inside a function would escape this page."""
    for file in sorted(PACKAGE.rglob("*.py")):
        tree, path = ast.parse(file.read_bytes()), file.relative_to(PACKAGE).as_posix()
        named = {
            node.value: node.targets[0].id
            for node in tree.body
            if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name)
        }
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Assumption":
                if node not in named:
                    raise SystemExit(f"{path}:{node.lineno}: make it a constant of its module")
                module = import_module("sismica." + path.removesuffix(".py").replace("/", "."))
                yield path, getattr(module, named[node])


def page() -> str:
    found = sorted(declared(), key=lambda each: list(STATUS).index(each[1].status))
    rows: dict[str, list[str]] = {subject: [] for subject in SUBJECTS}
    for path, rule in found:
        subject = next(name for name, starts in SUBJECTS.items() if path.startswith(starts))
        text = str(rule.text).replace("|", r"\|").replace("*", r"\*")
        key = f"`{rule.key}`" if rule.key else ""
        link = f"[{Path(path).stem}](../src/sismica/{path})"
        rows[subject].append(f"| {STATUS[rule.status]} | {text} | {key} | {link} |\n")
    counts = {status: sum(rule.status == status for _, rule in found) for status in STATUS}
    return OPENING.format(count=len(found), **counts) + "".join(
        f"\n## {subject}\n\n| Status | Rule | Key | In |\n|---|---|---|---|\n{''.join(lines)}"
        for subject, lines in rows.items()
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
