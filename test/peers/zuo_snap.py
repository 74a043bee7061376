"""Force errors of the potentials that Zuo et al. fitted to mlearn: python zuo_snap.py ELEMENT FRAMES

LAMMPS comes with their SNAP and quadratic SNAP files, and LATTICEWORK_LAMMPS names a build of it with ML-SNAP.
It prints a line for each, over the frames of the test split.
"""

import json
import os
import subprocess
import sys
import tempfile

import ase.io
import numpy as np
from ase.calculators.lammps import Prism

element = sys.argv[1]
potentials = os.environ.get("LAMMPS_POTENTIALS", "/usr/share/lammps/potentials")
frames = [frame for frame in ase.io.read(sys.argv[2], ":") if frame.info["split"] == "test"]


def forces_of(frame, stem):
    script = f"""units metal
box tilt large
read_data frame
mass 1 1
pair_style snap
pair_coeff * * {stem}.snapcoeff {stem}.snapparam {element}
dump 1 all custom 1 forces fx fy fz
dump_modify 1 sort id
run 0
"""
    with tempfile.TemporaryDirectory() as folder:
        ase.io.write(f"{folder}/frame", frame, format="lammps-data")
        program = os.environ.get("LATTICEWORK_LAMMPS", "lmp")
        subprocess.run([program], input=script, text=True, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return Prism(frame.cell[:]).vector_to_ase(np.loadtxt(f"{folder}/forces", skiprows=9))


for name, ending in {"SNAP": "", "qSNAP": ".quadratic"}.items():
    stem = f"{potentials}/{element}_Zuo_JPCA2020{ending}"
    errors = np.concatenate([(forces_of(frame, stem) - frame.get_forces()).ravel() for frame in frames])
    print(json.dumps({"name": name, "forceMae": np.abs(errors).mean(), "forceRmse": np.sqrt((errors**2).mean())}))
