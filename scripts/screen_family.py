"""The generated buildings on which the quick screen is fitted, and their ratings."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np
import tomlkit

import sismica
from sismica.building.settings import DesignCode
from sismica.city.archetype import Archetype, design_zone
from sismica.formats.building_file.reader import building_from

SIZE, SEED = 1200, 2020


def family():
    """Each with its site's period. Half of them stand on the lake bed."""
    random = np.random.default_rng(SEED)
    for number in range(SIZE):
        code = get_args(DesignCode)[number % 4]
        period = round(random.uniform(*((0.5, 1.0), (1.1, 3.0))[number // 4 % 2]), 1)
        storeys, bays = int(random.integers(2, 11)), int(random.integers(2, 6))
        bay = float(random.choice([4, 5, 6]))
        # From the side that takes 0.5 f'c under a floor load of 1 tf/m², up to 1 m.
        least = max(25, 5 * int(np.ceil(np.sqrt(storeys * bay**2 * 1000 / 125) / 5)))
        column = int(random.choice(np.arange(least, 101, 5))) / 100
        zone = design_zone(None, period)
        yield Archetype(code, code == "1957", zone, storeys, (bays, bays), column, bay=bay), period


def category(member):
    archetype, period = member
    building = building_from(tomlkit.dumps(archetype.description()), Path("family.toml"))
    site = replace(building.site, period=period)
    return sismica.soft_storey(replace(building, site=site)).category
