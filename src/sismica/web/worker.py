"""One calculation, in a process that can be stopped. It then stays, to write its reports.

It reads a JSON line for each request, and answers with one.
"""

import json
import os
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import sismica
from sismica.batch import reporting
from sismica.errors import InputError, SismicaError
from sismica.formats.text import confinement
from sismica.language import msg
from sismica.report import files
from sismica.report.summaries import Result
from sismica.units import Display


def calculate(method: str, file: str, options: Mapping[str, Any]) -> Result:
    def record(name: str) -> sismica.Record:
        return sismica.load_record(name, units=options.get("units"), dt=options.get("dt"))

    if method == "record":
        return sismica.measure_record(record(file))
    if method == "spectrum":
        return sismica.spectrum(
            *options.get("code", "").split(),
            source=file,
            **{key: options[key] for key in ("units", "site_period") if key in options},
        )
    if method == "inventory":
        whole = not options.get("screen_only")
        return sismica.inventory(file, rating=whole, loss=whole)
    building = sismica.load(file)
    other = (
        sismica.load(name)
        if (name := options.get("retrofit") or options.get("neighbour"))
        else None
    )
    records = [record(options["record"])] if "record" in options else []
    methods: dict[str, Callable[[], Result]] = {
        "assess": lambda: sismica.assess(building),
        "soft-storey": lambda: sismica.soft_storey(building),
        "masonry": lambda: sismica.masonry(building),
        "analyse": lambda: sismica.analyse(
            building, pushover="pushover" in options, records=records
        ),
        "pounding": lambda: sismica.pounding(
            building, other, records=records, gap=options.get("gap")
        ),
        "risk": lambda: sismica.risk(building, retrofit=other),
        "design": lambda: sismica.design(building, validation="validate" in options),
    }
    if method not in methods:
        raise InputError(msg('"{text}" is not allowed here. {mend}', text=method, mend=""))
    return methods[method]()


def main() -> None:
    # Nothing else that prints, here or in a child, may reach the channel of answers.
    channel = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)

    def answer(**values: object) -> None:
        print(json.dumps(values), file=channel, flush=True)

    confinement.set(Path.cwd().resolve())
    result = None
    for request in map(json.loads, sys.stdin):
        display = Display(request["lang"], request["system"])
        try:
            if result is None:
                with reporting(lambda done, total: answer(done=done, total=total)):
                    result = calculate(request["method"], request["file"], request["options"])
                answer(formats=list(dict.fromkeys(files.formats_of(result))))
            else:
                # A designed file names others from beside its source.
                content = files.to_bytes(result, Path(request["as"]), display, *request["cover"])
                Path(request["path"]).write_bytes(content)
                answer(written=True)
        except SismicaError as error:
            answer(problems=[display(each) for each in error.problems[:50]])


if __name__ == "__main__":
    main()
