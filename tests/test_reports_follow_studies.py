"""The key tables of pounding, risk and design, followed from their printed cells alone."""

import re
from math import exp, hypot, pi, sqrt
from pathlib import Path

import numpy as np
import pytest
import tomlkit
from frames import office
from scipy.optimize import brentq
from scipy.special import ndtr
from support import load_dict

import sismica
from sismica.report.contents import document
from sismica.report.document import Paragraph, Table
from sismica.report.workings import worked
from sismica.trace import Calculation
from sismica.units import Display

EXAMPLES = Path(sismica.__file__).parent / "examples"
SHOWN = Display("en", "mks")


def number(text):
    try:
        return float(text)
    except ValueError:
        return text


class Printed:
    """What a reader sees, in tf, m and kgf/cm², found by the start of a caption or a title."""

    def __init__(self, result):
        report = document(result)
        self.blocks = [*report.opening, *report.body]

    def tables(self, start):
        found = [
            [[number(cell) for cell in row] for row in block.texts(SHOWN)]
            for block in self.blocks
            if isinstance(block, Table) and SHOWN(block.caption).startswith(start)
        ]
        assert found, start
        return found

    def workings(self, start):
        found = []
        for block in self.blocks:
            if isinstance(block, Calculation) and SHOWN(block.title).startswith(start):
                own = worked(block, SHOWN)
                lines = [(s, text) for s, text, _ in own.inputs]
                lines += ((step, results[0]) for step, _, results, _, _ in own.steps)
                found.append({step.symbol: float(text.split()[0]) for step, text in lines})
                assert len(found[-1]) == len(lines), "a symbol has two meanings"
        assert found, start
        return found


def test_the_pounding_report():
    building = sismica.load(EXAMPLES / "neighbours" / "building.toml")
    printed = Printed(sismica.pounding(building, base="soil2", workers=1))
    (alone,), gaps = printed.tables("What the rules take"), printed.tables("The exact gap")[-1]
    for (_, a, b, ta, tb, za, zb, rho), (_, _, *rules) in zip(alone, gaps, strict=True):
        q = tb / ta
        below = (1 - q * q) ** 2 + 4 * za * zb * q * (1 + q * q) + 4 * (za**2 + zb**2) * q * q
        assert 8 * sqrt(za * zb) * (zb + za * q) * q**1.5 / below == pytest.approx(rho, rel=0.01)
        proposed = (1 - rho) * (a + b)
        ddc, design = sqrt(a * a + b * b - 2 * rho * a * b), max(proposed, abs(a - b), 15)
        assert rules == pytest.approx([a + b, hypot(a, b), ddc, proposed, design], abs=0.07)

    links = {row[-1] for row in printed.tables("Where they can strike")[0]}
    worked_out = [w.get("k", w["k_a"]) / 1000 for w in printed.workings("Stiffness of the link")]
    assert sorted(links) == pytest.approx(sorted(worked_out), abs=0.06)
    for row in printed.tables("The struck columns")[0]:
        assert max(row[3] / row[4], row[6] / row[7]) == pytest.approx(row[8], abs=0.015)

    # The runs stand on one soil and the rules on another, and both are worked out.
    sways, (soils,) = (
        printed.workings("Displacement of"),
        printed.tables("Periods on a fixed base and"),
    )
    assert [row[1] for row in soils] == ["soil2", "soil2", "soil1", "soil1"]
    (rules,) = printed.workings("The gap by each rule")
    for letter, sway, row in zip("AB", sways, soils[2:], strict=True):
        assert [rules[f"T_{letter}"], sway["K_h"], sway["K_r"]] == [row[3], row[5], row[6]]
        assert rules[rf"\Delta_{letter}"] == pytest.approx(100 * sway[r"\tilde{\Delta}"])
    for _, theta, *setbacks, gap, plain, without in printed.tables("Setbacks from")[0]:
        own = [
            100 * (s[r"\tilde{\Delta}"] if theta == "–" else s[r"\Delta"] + theta * 12.7)
            for s in sways
        ]
        assert [*setbacks, gap] == pytest.approx([*own, sum(own)], abs=0.06)
        assert without == (plain if plain == "–" else pytest.approx(2 * 1270 * plain, abs=0.06))


def test_the_risk_report():
    printed = Printed(sismica.risk(sismica.load(EXAMPLES / "retrofit" / "building.toml")))
    oscillators, functions = printed.workings("Equivalent osc"), printed.workings("Loss function")
    floors, states = printed.tables("The weight of each"), printed.tables("The roof displacement D")
    for index, (own, function) in enumerate(zip(oscillators, functions, strict=True)):
        state, axis = divmod(index, 2)
        weights, shape = np.array(floors[state])[:, [1, 2 + axis]].T
        sums = [weights @ shape, weights @ shape**2]
        assert [own["W_1"], own["W_2"]] == pytest.approx(sums, rel=1e-3)
        (losses, limits), dy, du = (
            np.array(states[state])[:, [0, 1 + axis]].T,
            own["d_y"],
            own["d_u"],
        )
        assert limits == pytest.approx([0.7 * dy, dy, dy + (du - dy) / 4, du], abs=1e-4)
        anchors = np.log(np.array([[function["d_1"]], [function["d_2"]]]) / limits)
        assert ndtr(anchors / 0.4) @ np.diff(losses, prepend=0) == pytest.approx([5, 50], abs=0.05)

    def loss(state, sa):
        both = functions[2 * state : 2 * state + 2]
        each = (1 - 0.5 ** ((9.807 * sa / f["S_0"]) ** f[r"\varepsilon"]) for f in both)
        return 100 * np.minimum(np.hypot(*each), 1)

    (bands,), (scenarios,) = printed.tables("A rough check"), printed.tables("Each scenario's")
    ends = [index for index, row in enumerate(bands) if row[0] == "Sum"]
    chosen, *others = printed.tables("The annual loss under other")[0]
    for state, (first, end) in enumerate(zip((0, ends[0] + 2), ends, strict=True)):
        _, rates, middles, means, annual = np.array([row[1:] for row in bands[first:end]]).T
        assert means == pytest.approx(loss(state, middles), rel=0.01, abs=0.001)
        assert annual == pytest.approx(-np.diff(rates, append=0) * means, abs=2e-4)
        assert bands[end][-1] == pytest.approx(annual.sum(), abs=5e-4)
        assert bands[end][-1] == pytest.approx(chosen[1 + state], rel=0.05)  # it is rough
    scatter = np.linspace(-5, 5, 201)
    for index, (_, _, median, sigma, mean, _) in enumerate(scenarios):
        own = loss(index // 4, median * np.exp(sigma * scatter))
        # Each direction has its own period, and the table gives one between them.
        assert np.average(own, weights=np.exp(-(scatter**2) / 2)) == pytest.approx(mean, rel=0.08)
    (worth,) = printed.workings("Benefit over cost")
    for _, before, after, ratio in (chosen, *others):
        benefit = (before - after) / 100 * worth["V"] * (1 - exp(-0.04 * 50)) / 0.04
        assert ratio == pytest.approx(benefit / worth["C"], abs=0.006)
    shares = [row[2] for row in printed.tables("Shares of the rate")[0] if row[2] != "–"]
    assert sum(shares) == pytest.approx(100, abs=0.3)


def test_a_retrofit_does_not_take_the_originals_anchors():
    anchors = [{"displacement": "14 cm", "loss": 0.05}, {"displacement": "42 cm", "loss": 0.5}]
    building = sismica.load(EXAMPLES / "retrofit" / "building.toml")
    found = sismica.risk(building, model={"cell": 0.5}, settings={"anchors": anchors})
    plain = sismica.risk(building, model={"cell": 0.5})
    assert found.retrofit.loss.annual_loss == plain.retrofit.loss.annual_loss
    assert found.loss.annual_loss != plain.loss.annual_loss
    warnings = " ".join(map(str, found.warnings))
    assert ("risk.anchors" in warnings, "number of storeys" in warnings) == (True, True)


def bar_area(size):
    return pi / 4 * (0.3175 * size) ** 2


def column_strength(side, count, size, load):
    """In tf·m, for f'c = 350 and bars spread evenly round a square, 6 cm from its faces."""
    depths, areas = np.linspace(6, side - 6, count // 4 + 1), np.full(count // 4 + 1, 2.0)
    areas[[0, -1]] = len(depths)

    def forces(c):
        block = min(0.85 * c, side)
        steel = areas * bar_area(size) * np.clip(6000 * (c - depths) / c, -4200, 4200)
        concrete = 238 * side * block
        return concrete + steel.sum(), concrete * (side - block) / 2 + steel @ (side / 2 - depths)

    return forces(brentq(lambda c: forces(c)[0] - 1000 * load, 0.1, 5 * side))[1] / 1e5


def test_the_design_report():
    building = sismica.load(EXAMPLES / "office-frame" / "building.toml")
    printed = Printed(sismica.design(building, validation=False))
    curves, demands = printed.workings("Behaviour curve"), printed.workings("NTC-2004 A, at the")
    for curve, demand, (*modes, combined), states, storeys in zip(
        curves,
        demands,
        *map(printed.tables, ("Each mode's", "Each limit state", "Design drifts")),
        strict=True,
    ):
        assert (demand["R_y"], demand["Q"]) == (curve["R_y"], curve[r"\mu_1"])
        _, te, td, alpha, ry, mu, rc, we, wd, vy, most = np.array(modes).T
        rising = np.minimum(te / demand["T_a"], 1)
        ordinates = 0.205 + (demand["c"] - 0.205) * rising  # a0 of the site, by Appendix A
        assert ry == pytest.approx(
            ordinates / (1 + (mu - 1) * rising / sqrt(demand["k"])), rel=2e-3
        )
        assert alpha == pytest.approx(100 * (te / td) ** 2, rel=0.02)
        assert rc == pytest.approx(ry * alpha / 100 * (mu - 1), abs=2e-4)
        assert [*vy, *most] == pytest.approx([*(we * ry), *(vy + wd * rc)], abs=0.15)
        assert combined[-2:] == pytest.approx([hypot(*vy), hypot(*most)], abs=0.15)
        assert 0.9 < we.sum() / sum(row[2] for row in storeys) < 1
        roof = sum(100 * row[1] * row[4] for row in storeys)
        assert states[-1][-2:] == [pytest.approx(roof, rel=0.04), combined[-1]]

    schedules, beams = printed.tables("Each name ends"), printed.tables("Design moments")
    for forces, schedule in zip(beams, schedules[:2], strict=True):
        for (_, d, *moments, shear, strength), row in zip(forces, schedule, strict=True):
            _, b, _, _, ties, legs, _, _, steel, needed, _ = row
            indices = (1 - sqrt(1 - 2e5 * m / (0.9 * b * d * d * 238)) for m in moments)
            own = sum(max(238 * q, 0.7 * sqrt(350)) * b * d / 4200 for q in indices)
            assert own == pytest.approx(needed, abs=0.1)
            size, _, spacing, _ = ties[1:].split()
            stirrups = 0.8 * legs * bar_area(int(size)) * 4.2 * d / float(spacing)
            assert (strength, shear <= strength, needed <= steel) == (
                pytest.approx(stirrups, abs=0.01),
                True,
                True,
            )
    (columns,) = printed.tables("Perimeter (CP)")
    for (_, load, x, y, strength, usage, shear, resisted), row in zip(
        columns, schedules[2], strict=True
    ):
        count, size = map(int, row[3].replace("#", "").split())
        # The design reads a diagram of thirty points, whose chords lie a little inside.
        assert 0.98 < strength / column_strength(row[1], count, size, load) < 1.001
        assert (x / strength) ** 1.5 + (y / strength) ** 1.5 == pytest.approx(usage, abs=0.006)
        assert (usage <= 1, shear <= resisted) == (True, True)

    # A corner column is in tension, which takes from its concrete's share of the shear.
    (own,), row = printed.workings("Shear in CP1"), schedules[2][1]
    whole = 0.8 * (0.2 + 20 * own[r"\rho"]) * sqrt(280) * own["b"] * own["d"]
    concrete = whole * (1 + 0.03 * own["P_u"] / row[1] ** 2)
    assert concrete < whole
    assert concrete + own["V_{sR}"] * own["s"] / row[7] >= own["V_u"]


def test_the_least_shear_of_a_design_by_forces_is_printed(tmp_path):
    description = office(4, method="force", directions="x")
    description["system"]["minimum_shear"] = 0.2
    printed = Printed(sismica.design(load_dict(description, tmp_path), validation=False))
    (own,), (storeys,) = printed.workings("NTC-2004 A in X"), printed.tables("Design drifts")
    _, _, weights, service, collapse = np.array(storeys).T
    assert own["f"] > 1
    assert printed.tables("Each limit state")[0][-1][-1] == pytest.approx(
        0.2 * weights.sum(), rel=1e-3
    )
    drifts = [own[r"\gamma_s"], own[r"\gamma_c"]]
    assert [service.max(), collapse.max()] == pytest.approx(drifts, abs=6e-5)


def test_the_report_of_a_uniform_rate(tmp_path):
    spectrum = sismica.spectrum("ntc-2004-a", site_period=1)
    seed = sismica.simulate(spectrum, duration=6, dt=0.02, components=1).record
    sismica.save(
        sismica.measure_record(sismica.process_record(seed, scale=0.1)), tmp_path / "s.csv"
    )
    shared = {"record": "s.csv", "seed_magnitude": 6.9, "seed_stress_drop": "150 bar"}
    law = {"rate": 4, "least": 4.5, "greatest": 7.2, "beta": 1.5}
    sources = [
        shared | {"magnitudes": [7.3, 7.7], "law": "Guerrero"},
        shared | {"magnitudes": [7.0, 7.2], "law": law},
    ]
    study = {
        "sources": sources,
        "return_periods": [150, 200],
        "periods": ["0.5 s", "1 s"],
        "records": 20,
    }
    (path := tmp_path / "rates.toml").write_text(
        tomlkit.dumps({"format": 1, "uniform_rate": study})
    )
    printed = Printed(sismica.uniform_rate(path, workers=1))

    (text,) = (
        SHOWN(b.text)
        for b in printed.blocks
        if isinstance(b, Paragraph) and "σT =" in SHOWN(b.text)
    )
    period, strength, of_period, of_strength, rho = map(
        float, re.findall(r"= (\d[\d.]*\d|\d)", text)
    )
    assert (of_period, of_strength, rho) == (0.25, 0.3, 0.9)
    peak = max(printed.tables("Yield strength")[0], key=lambda row: row[1])
    assert peak[:2] == pytest.approx([period, strength], abs=1e-3)

    *rows, (*_, chance) = printed.tables("The chance of failing")[0]
    z, periods, m, s, chances, weights, shares = np.array(rows).T
    assert periods == pytest.approx(period * np.exp(of_period * z), abs=1e-3)
    margins = (np.log(m / strength) - rho * of_strength * z) / np.sqrt(
        s**2 + of_strength**2 * (1 - rho**2)
    )
    assert chances == pytest.approx(ndtr(margins), abs=2e-3)
    assert weights == pytest.approx(0.5 * np.exp(-(z**2) / 2) / sqrt(2 * pi), abs=1e-4)
    assert [*shares, chance] == pytest.approx([*(weights * chances), weights @ chances], abs=2e-4)

    *rows, (*_, whole, _) = printed.tables("Failures a year")[0]
    laws = printed.tables("Recurrence")[0]
    for source, magnitude, rate, _, _, own, failures, share in rows:
        _, rate0, least, greatest, beta, mean, sigma = laws[int(source) - 1]
        x = np.clip([magnitude - 0.05, magnitude + 0.05, least, greatest], least, greatest)
        g = np.exp(-beta * x) if isinstance(beta, float) else ndtr((mean - x) / sigma)
        assert rate == pytest.approx(rate0 * (g[0] - g[1]) / (g[2] - g[3]), rel=1e-3)
        assert failures == pytest.approx(rate * own, abs=2e-6)
        assert share == pytest.approx(100 * failures / whole, abs=0.1)
    assert [whole, sum(row[6] for row in rows)] == pytest.approx([1 / 150] * 2, rel=1e-3)
    worst = max(rows, key=lambda row: row[6])
    assert worst[3:5] == [m[z == 0], s[z == 0]]
    assert worst[5] == pytest.approx(chance, rel=0.05)  # its steps are ten times finer
