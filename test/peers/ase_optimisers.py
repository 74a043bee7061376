"""Steps that ASE's optimisers need to relax atoms and cell: python ase_optimisers.py PEERS_FOLDER WEIGHTS.nqx STRUCTURES"""

import json
import sys

import ase.io
from ase.filters import FrechetCellFilter
from ase.optimize import FIRE, LBFGS

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from jax_nequix import Nequix  # noqa: E402

calculator = Nequix(sys.argv[2])
for start in ase.io.iread(sys.argv[3]):
    for optimiser in (FIRE, LBFGS):
        atoms = start.copy()
        atoms.calc = calculator
        run = optimiser(FrechetCellFilter(atoms), logfile=None)
        run.run(fmax=0.05, steps=500)
        print(json.dumps({"optimiser": optimiser.__name__, "steps": run.nsteps, "energy": atoms.get_potential_energy()}), flush=True)
