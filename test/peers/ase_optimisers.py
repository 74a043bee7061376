"""Steps that ASE's optimisers need to relax atoms and cell: python ase_optimisers.py STRUCTURES

The caller is the potential. It answers each line that has `positions` with a line that has energy, forces and stress.
"""

import json
import sys

import ase.io
import numpy as np
from ase.calculators.calculator import Calculator
from ase.filters import FrechetCellFilter
from ase.optimize import FIRE, LBFGS


class Caller(Calculator):
    implemented_properties = ["energy", "forces", "stress"]

    def calculate(self, atoms=None, properties=None, system_changes=None):
        super().calculate(atoms)
        print(json.dumps({"lattice": atoms.cell.tolist(), "positions": atoms.positions.ravel().tolist()}), flush=True)
        self.results = {name: np.array(value) for name, value in json.loads(input()).items()}


for start in ase.io.iread(sys.argv[1]):
    for optimiser in (FIRE, LBFGS):
        atoms = start.copy()
        atoms.calc = Caller()
        run = optimiser(FrechetCellFilter(atoms), logfile=None)
        run.run(fmax=0.05, steps=500)
        print(json.dumps({"optimiser": optimiser.__name__, "steps": run.nsteps, "energy": float(atoms.get_potential_energy())}), flush=True)
