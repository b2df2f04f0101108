"""The summation of a seed's copies, and the strengths at a uniform rate of failure."""

import numpy as np
import pytest
from support import CASES, read_toml

import sismica
from sismica.methods.design.uniform_rate import Lognormals, SeedSource, require_reachable
from sismica.motion.green import Earthquake, Summation, delays
from sismica.psha.sources import Characteristic, GutenbergRichter

SUMS, RATES = (
    read_toml(CASES / "design" / f"{name}.toml")["case"]
    for name in ("egf_summation", "uniform_rate")
)


@pytest.mark.parametrize("case", SUMS)
def test_the_summation(compare, case):
    small, large = (
        Earthquake(case[f"Mw_{which}"], 1e5 * case[f"stress_{which}_bar"])
        for which in ("seed", "target")
    )
    speed = 1e3 * case["vs_km_s"]
    moments = {"M0_seed_dyn_cm": 1e7 * small.moment, "M0_target_dyn_cm": 1e7 * large.moment}
    compare("second.summation", moments, case, rel=1e-4)
    if not case["valid"]:
        with pytest.raises(sismica.InputError, match=f"would take {case['N_real']:.4f} copies"):
            Summation(small, large, speed)
        return
    found, corner, generator = (
        Summation(small, large, speed),
        large.corner(speed),
        np.random.default_rng(1),
    )
    values = {
        "N_real": found.exact_copies,
        "N": found.copies,
        "xi": found.scale,
        "omega_ce_rad_s": corner,
        "omega_cs_rad_s": small.corner(speed),
    }
    compare("second.summation", values, case, rel=1e-4)
    draws = np.array([delays(generator, found.copies, corner) for _ in range(10_000)])
    ratios = [
        found.scale * np.sqrt(np.mean(np.abs(np.exp(-2j * np.pi * f * draws).sum(axis=1)) ** 2))
        for f in case["f_Hz"]
    ]
    compare("second.sums_of_copies", ratios, case["rms_ratio_with_rounded_N"], rel=0.03)
    tails = [np.mean(np.abs(draws) * corner > each) for each in case["omega_tau"]]
    assert tails == pytest.approx(
        case["tail_probability"], abs=4 * 0.5 / np.sqrt(draws.size)
    )  # four standard errors
    assert draws.var() == pytest.approx(case["delay_variance_s2"], rel=4 * np.sqrt(6 / draws.size))


@pytest.mark.parametrize("two_stages", [False, True])
def test_a_train_of_copies_has_the_sources_spectral_ratio(compare, two_stages):
    case, generator = SUMS[1], np.random.default_rng(2)
    summation = Summation(Earthquake(case["Mw_seed"], 150e5), Earthquake(case["Mw_target"], 150e5))
    trains = (summation.train(generator, 0.02, two_stages=two_stages) for _ in range(4000))
    squares = np.mean([np.abs(np.fft.rfft(train, 10_000)) ** 2 for train in trains], axis=0)
    ratios = np.sqrt(squares[[round(200 * f) for f in case["f_Hz"]]])
    compare("second.trains", ratios, case["H"], rel=0.05)


@pytest.mark.parametrize("case", RATES)
def test_the_integration(compare, case):
    keys, magnitudes = case["source"], np.array(case["magnitudes"])
    head = keys["rate0_per_yr"], keys["M0"], keys["Mu"]
    law = (
        GutenbergRichter(*head, keys["beta"])
        if "beta" in keys
        else Characteristic(*head, keys["mean"], keys["sigma"])
    )
    rates = SeedSource(None, None, None, tuple(magnitudes), law, None).rates
    compare("second.uniform_rate", rates, case["bin_rate_per_yr"], rel=0.005)
    periods = np.geomspace(0.05, 30, 2000)
    shape = np.log(
        case["A0"] + case["A1"] * np.exp(-0.5 * (np.log(periods / case["Tp"]) / case["width"]) ** 2)
    )
    means = shape + case["b"] * (magnitudes[:, None] - case["Mref"])
    demand = Lognormals(periods, rates, means, np.full_like(means, case["s"]))
    for each in case["spectrum"]:
        found = [
            demand.invert(each["rate_per_yr"], period, each["zeta_T"], each["zeta_R"], each["rho"])[
                0
            ]
            for period in case["T_s"]
        ]
        compare("second.uniform_rate", found, each["R_m_s2"], rel=0.005)
    with pytest.raises(sismica.InputError, match="no strength fails"):
        require_reachable(rates, 0.99 / case["total_rate_per_yr"])
