"""Force errors of the potentials that Zuo et al. fitted to mlearn: python zuo_snap.py ELEMENT FRAMES

LAMMPS comes with their SNAP and quadratic SNAP files. It prints a line for each, over the frames of the test split.
"""

import json
import os
import sys

import ase.io
import numpy as np
from ase.calculators.lammpsrun import LAMMPS

element = sys.argv[1]
folder = os.environ.get("LAMMPS_POTENTIALS", "/usr/share/lammps/potentials")
os.environ.update(ASE_LAMMPSRUN_COMMAND="lmp", OMPI_MCA_ess_singleton_isolated="1", OMPI_MCA_btl="self")
frames = [frame for frame in ase.io.read(sys.argv[2], ":") if frame.info["split"] == "test"]

for name, ending in {"SNAP": "", "qSNAP": ".quadratic"}.items():
    stem = f"{folder}/{element}_Zuo_JPCA2020{ending}"
    errors = []
    for frame in frames:
        own = frame.copy()
        own.wrap()
        own.calc = LAMMPS(
            pair_style="snap", pair_coeff=[f"* * {stem}.snapcoeff {stem}.snapparam {element}"], keep_alive=False
        )
        errors.append((own.get_forces() - frame.get_forces()).ravel())
        own.calc.clean(force=True)
    errors = np.concatenate(errors)
    print(json.dumps({"name": name, "forceMae": np.abs(errors).mean(), "forceRmse": np.sqrt((errors**2).mean())}))
