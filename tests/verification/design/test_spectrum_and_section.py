"""Second calculations made for the method of Barradas Hernández (2013)."""

import pytest
from layered import layered
from support import CASES, CM, KGF, G, read_csv, read_toml

import sismica


@pytest.mark.parametrize(
    "row",
    read_csv(CASES / "design" / "ntc2004_appendix_a.csv"),
    ids=lambda r: f"{r['Ts_s']}-{r['T_s']}",
)
def test_appendix_a(compare, row):
    row = {key: float(value) for key, value in row.items()}
    (s,) = sismica.spectrum(
        "ntc-2004-a", site_period=row["Ts_s"], q=row["Q"], periods=[row["T_s"]]
    ).spectra
    found = {
        "a0_g": s.a0 / G,
        "c_g": s.c / G,
        "Ta_s": s.ta,
        "Tb_s": s.tb,
        "k": s.k,
        "a_g": s.sa[0] / G,
        "Qprime": s.ductility[0],
        "R": s.overstrength[0],
        "a_reduced_g": s.design[0] / G,
    }
    # Six significant figures are printed.
    compare("second.appendix_a", found, row, rel=1e-5)


@pytest.mark.parametrize(
    "case", read_toml(CASES / "design" / "effective_stiffness.toml")["section"]
)
def test_fibre_section(compare, case):
    b, h, cover = case["b_cm"], case["h_cm"], case["cover_to_bar_centre_cm"]
    areas = [rho * b * (h - cover) for rho in (case["rho_comp"], case["rho"])]
    section = layered(b, h, case["fc_kgf_cm2"], case["fy_kgf_cm2"], [cover, h - cover], areas)
    curve, expected = sismica.moment_curvature(section, softened_strain=0.0038), case["fibre"]
    for name, point in (
        ("first_yield", curve.first_yield),
        ("end", curve.ultimate),
        ("yn", curve.bilinear_knee()),
    ):
        pair = expected[f"phi_{name}_per_m"], expected[f"M_{name}_kgf_cm"]
        found = point.curvature, point.moment / (KGF * CM)
        compare("second.fibre_section", found, pair, rel=expected["rtol"])
