"""The load combinations of a design: gravity from the 3D model, and sway from the plane frames."""

from collections.abc import Mapping

import numpy as np

from sismica.engine.bars import AXIAL, MOMENT_Y
from sismica.methods.design.frame import Forces
from sismica.methods.design.layout import Layout, Sizes
from sismica.modelling.combinations import Combinations, LoadFactors
from sismica.modelling.elastic import ElasticModel


class Loading:
    """`reference` gives the gravity forces, and `seismic` those of a frame along each axis."""

    def __init__(
        self,
        layout: Layout,
        sizes: Sizes,
        reference: ElasticModel,
        seismic: Mapping[int, Forces],
        *,
        factored: bool,
        both: bool,
    ) -> None:
        """With `both`, it has the combinations with the factors and without."""
        self.layout, self.sizes, self.reference = layout, sizes, reference
        self.seismic, self.factored = seismic, factored
        quakes = np.zeros((2, len(reference.frame.model.bars), 2, 6))
        for storey, own in enumerate(reference.frame.storeys):
            for beam, bar in own.beams:
                axis, bay, backwards = layout.bay(beam)
                if axis in seismic:
                    quakes[axis, bar, :, MOMENT_Y] = seismic[axis].beams[storey, bay][
                        :: -1 if backwards else 1
                    ]
            for column, bar in own.columns:
                for axis, forces in seismic.items():
                    line = layout.place(column)[axis]
                    quakes[axis, bar, :, MOMENT_Y + axis], quakes[axis, bar, :, AXIAL] = (
                        forces.columns[storey, line],
                        forces.axial[storey, line],
                    )
        factors = {
            True: LoadFactors(1.4 if layout.building.group == "B" else 1.5),
            False: LoadFactors(1, 1, 0),
        }
        self.combinations = {
            key: Combinations(reference, quakes[0], quakes[1], own)
            for key, own in factors.items()
            if both or key == factored
        }
        self.cases = self.combinations[factored].cases
