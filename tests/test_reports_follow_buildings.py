"""A reviewer with a calculator: the key tables follow from the cells printed above them."""

import re
from statistics import stdev

import numpy as np
import pytest
from houses import HOUSE
from support import example

import sismica
from sismica.report.contents import document
from sismica.report.document import Table
from sismica.units import Display


def follows(printed, worked, last_digit=0.0):
    """Operands have about four digits, so a chain of a few keeps three."""
    assert printed == pytest.approx(worked, rel=2e-3, abs=last_digit + 1e-9)


def from_the_top(values):
    return np.cumsum(values[::-1])[::-1]


def printed_tables(result, system):
    """Each caption with its columns, by symbol or else by title, as the reader sees them."""
    display, tables = Display("en", system), []
    for table in (block for block in document(result).body if isinstance(block, Table)):
        columns = {}
        for field, cells in zip(table.fields, zip(*table.texts(display), strict=True), strict=True):
            name = display(field.title) + field.symbol
            numeric = all(re.fullmatch(r"-?[\d.]+|–", cell) for cell in cells)
            values = [np.nan if c == "–" else float(c) for c in cells] if numeric else cells
            columns[name + "'" * (name in columns)] = np.array(values)
        tables.append((display(table.caption), columns))
    return lambda caption: [columns for text, columns in tables if caption in text]


@pytest.fixture(scope="module")
def frame(assessed):
    return printed_tables(assessed, "mks")


@pytest.fixture(scope="module")
def house():
    return printed_tables(sismica.masonry(sismica.load(HOUSE)), "si")


def test_weights_and_shears_of_the_frame(frame):
    (sections,), (storeys,) = frame("Columns and beams"), frame("Storeys and loads")
    (weights,), (modes,), (shears,) = frame("Seismic weights"), frame("Modes."), frame("VD by")
    column, beam = sections["Weight"] / 1000
    follows(weights["Slab"][:-1], storeys["Area"] * storeys["Dead"] / 1000, 0.05)
    # From the drawings: 20 columns of 30 cm, and 31 beams 40 cm deep and 147 m long in all.
    follows(weights["Beams"][:-1], beam * (147 - 31 * 0.3) * (1 - storeys["Slab"] / 40), 0.05)
    heights = storeys["Height"] + [0, *storeys["Height"][:-1]]
    follows(weights["Columns"][:-1], 20 * column * heights / 2, 0.05)
    parts = sum(weights[name] for name in ("Slab", "Beams", "Columns", "Walls", "Live"))
    follows(weights["Weight"], parts)
    *floors, whole = weights["Weight"]
    follows(whole, sum(floors))
    for axis in "XY":
        modal = modes[f"Mass {axis}"] / 100 * whole * modes[f"a_{{d,{axis}}}"]
        follows(modes[f"V_{axis}"], modal, 0.06)
        static, moments = shears[f"V_{{0,{axis}}}"], np.cumsum(floors * storeys["Level"])
        follows(static, static[-1] * moments / moments[-1])


def test_regularity_and_the_weak_storey(frame):
    (given,), (conditions,) = frame("Stiffness K"), frame("thirteen conditions")
    (shears,), (extremes,) = frame("VD by"), frame("very irregular")
    for axis, table in zip("XY", frame("Capacity over demand"), strict=True):
        members = [re.findall(r"(\d+) \w+ × ([\d.]+)", cell) for cell in table["Members"]]
        follows(table["C"], [sum(int(n) * float(each) for n, each in row) for row in members])
        follows(table["C"], given[f"C_{axis}"])
        follows(table["CE"], table["C"] / shears[f"V_{{D,{axis}}}"])
        flags = table[r"CE_1 < 0.6\,CE"][:-1] == "yes"
        assert list(flags) == list(table["CE"][-1] < 0.6 * table["CE"][:-1])
    value = dict(zip(conditions["No."], conditions["Value"], strict=True))
    ratios = frame("Capacity over demand")[0]["CE"][1:]
    follows(value["11"], given["K_X"][-2] / given["K_X"][-1] - 1)
    follows(value["13"], 1 - ratios[-1] / ratios.mean())
    follows(extremes["Value"][2], given["C_X"][-2] / given["C_X"][-1] - 1)


@pytest.mark.parametrize(("variant", "row"), [(0, 1), (1, 2)])
def test_the_rating(frame, variant, row):
    (overview,), strengths = frame("Ratings."), frame("Loads and strengths")[variant]
    mechanisms, table = frame("Mechanisms 1")[variant], frame("Drift capacities")[variant]
    counts = [len(names.split(",")) for names in table["Columns"]]
    moment, beams, length = strengths["M_n"], strengths[r"\Sigma M_b"], strengths["L_u"]
    follows(strengths["V_p"], (np.minimum(moment, beams) + moment / 2) / length * 100, 0.01)
    follows(overview["V_y"][row], strengths["V_c"] @ counts)
    follows(mechanisms["Base shear"], mechanisms["Columns sway: storey shear"] / mechanisms["r_x"])
    drifts, alpha = mechanisms["Drift before P-Δ"], mechanisms[r"\alpha"]
    follows(drifts, drifts[-1] * alpha / alpha[-1], 1e-4)
    follows(table["r_M"], 2 * moment / beams, 0.005)
    follows(table[r"\Delta_c"], length * (table[r"\theta_c"] + 0.01), 0.02)
    sway = overview[r"\delta_{x1}"][row] * table["A_T"]
    ratios = np.fmax(table[r"\gamma"] * sway / table[r"\Delta_c"], sway / table["Connection"])
    follows(table["D/C"], ratios, 0.006)
    passed = np.searchsorted((0.25, 0.4, 0.5, 0.7, 0.9, 1.1, 1.4, 1.8, 2.5, 3), table["D/C"])
    follows(table["CR"], np.minimum(passed / 10, 0.93))
    ratings, loads = (np.repeat(each, counts) for each in (table["CR"], strengths["P"]))
    mean = ratings @ loads / loads.sum()
    adjusted = max(mean, mean * (1 + 0.625 * (stdev(ratings) / mean - 0.4)))
    follows(overview["SR_0"][row], 1.5 * adjusted - 0.1, 0.006)


def test_the_loads_come_down_the_house(house):
    (section,), (storeys,) = house("Walls")[:1], house("Weights and centres")
    lower, upper = house("Gravity loads")
    factored = []
    for index, walls in enumerate((lower, upper)):
        weight, area = section["Weight"] * walls["L"] * walls["H"], walls["Tributary area"]
        dead = weight + storeys["Dead"][index] * area
        follows(walls["Own load"], dead + storeys["Live, instantaneous"][index] * area)
        follows(storeys["W"][index], walls["Own load"].sum())
        factored.append(1.3 * dead + 1.5 * storeys["Live, maximum"][index] * area)
        reduction = np.where(walls["Position"] == "exterior", 0.6, 0.7)
        # The working below the table gives fy.
        nominal = section["f'"] * section["t"] * walls["L"] + walls[r"\Sigma A_s"] * 0.4119
        follows(walls["P_R"], 0.6 * reduction * nominal)
    seats = lower["Wall"][:, None] == upper["Bears on"]
    adrift = upper["P_u"][~seats.any(axis=0)].sum()
    shares = lower["Tributary area"] / storeys["Area"][0]
    follows(upper["P_u"], factored[1])
    follows(lower["P"], lower["Own load"] + seats @ upper["P"])
    follows(lower["P_u"], factored[0] + seats @ upper["P_u"] + adrift * shares)


@pytest.mark.parametrize("storey", [0, 1])
def test_the_static_shear_of_every_wall(house, storey):
    (weights,), (sums,) = house("Weights and centres"), house("Sums over the walls")
    walls, shears = house("Midpoint")[storey], house("with torsion and both")[storey]
    forces = {k: v[2 * storey : 2 * storey + 2] for k, v in house("Storey shears")[0].items()}
    moments = weights["W"] * weights["h"]
    follows(weights["s_i"], from_the_top(moments) / moments.sum())
    k, turning = walls["K"], sums["J"][storey]
    follows(turning, k @ shears["d"] ** 2)
    for i, (axis, across) in enumerate(("Xy", "Yx")):
        own = walls["Dir."] == axis
        centre = np.average(walls[across][own], weights=k[own])
        mass = np.average(weights[f"{across}_m"][storey:], weights=moments[storey:])
        follows(sums[rf"\Sigma V_{{R,{axis}}}"][storey], walls["V_R"][own].sum())
        follows(sums[f"{across}_T"][storey], centre)
        follows(forces["e_s"][i], mass - centre, 0.001)
        follows(abs(forces["e_1"][i]), 1.5 * abs(mass - centre) + 0.05 * forces["b"][i], 0.002)
        follows(shears["d"][own], walls[across][own] - centre, 0.001)
        torques = forces["V"] * np.array([forces["e_1"], forces["e_2"]])
        twist = torques[:, :, None] * (k * shears["d"] / turning)[own]
        direct = forces["V"][i] * k[own] / sums[rf"\Sigma K_{axis}"][storey]
        along = np.maximum(direct, abs(direct + twist[:, i]).max(axis=0))
        cross = abs(twist[:, 1 - i]).max(axis=0)
        demand = 1.1 * np.maximum(along + 0.3 * cross, 0.3 * along + cross)
        follows(shears["V_u"][own], demand, 0.006)
        follows(shears["D/C"][own], demand / walls["V_R"][own], 0.006)


def test_the_screening_of_the_house(house):
    def number(text):
        return float(text.split("\N{NO-BREAK SPACE}")[0])

    def limits_passed(table):
        """Of the rows with a number. A gap's limits fall."""
        for row in np.flatnonzero(table["Limits"] != ""):
            value, limits = number(table["Value"][row]), table["Limits"][row].split(", ")
            sign = -1 if table["Item"][row].startswith("Gap") else 1
            yield row, sum(sign * value > sign * number(limit) for limit in limits)

    (first,), (second,) = house("Checklist"), house("State of the building")
    rows, grades = zip(*limits_passed(first), strict=True)
    assert (len(rows), list(first["Grade"][list(rows)])) == (11, list(grades))
    rows, grades = zip(*limits_passed(second), strict=True)
    follows(second["Result"][list(rows)], 1 - np.array(grades) / 10)
    (checks,), state = (
        house("Resisting coefficient"),
        np.prod([*map(float, filter(None, second["q"]))]),
    )
    follows(checks["K"], checks["V_r"] * state / checks["V"])

    (regional,), walls = house("Regional spectrum"), house("Midpoint")[0]
    areas, own = walls["F_{AE}"] * walls["L"] * walls["t"], walls["Dir."] == "X"
    follows(regional[r"Over 1 m long: \Sigma V_R"][0], walls["V_R"][own & (walls["L"] > 1)].sum())
    shared = house("Factored shear of each")[0]["Simplified method"][own]
    follows(shared, regional["V_u"][0] * areas[own] / areas[own].sum())


def test_the_strength_of_a_pushover_is_in_its_table(load):
    description = example()
    description["storeys"] = description["storeys"][:1]
    result = sismica.analyse(load(description), pushover=True, workers=1)
    (points,), display = printed_tables(result, "mks")("Points of the capacity"), Display("en")
    for axis, line in zip("XY", document(result).opening[0].details, strict=True):
        strength = float(re.search(r"strength ([\d.]+)", display(line))[1])
        own = points["Direction"] == axis
        peaks = [points["Base shear"][own & (points["Sense"] == sign)].max() for sign in "+−"]
        assert strength == pytest.approx(min(peaks), abs=0.051)
