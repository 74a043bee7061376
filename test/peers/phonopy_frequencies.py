"""Frequencies from phonopy, with forces from whoever started this script.

Reads a line of JSON (lattice, positions, symbols, masses, supercell, waveVectors), prints the displaced supercells,
reads their forces, and prints the frequencies in THz.
"""
import json
import sys

import numpy as np
from phonopy import Phonopy
from phonopy.structure.atoms import PhonopyAtoms

asked = json.loads(sys.stdin.readline())
lattice = np.array(asked["lattice"])
fractions = np.reshape(asked["positions"], (-1, 3)) @ np.linalg.inv(lattice)
cell = PhonopyAtoms(symbols=asked["symbols"], cell=lattice, scaled_positions=fractions, masses=asked["masses"])
phonons = Phonopy(cell, np.transpose(asked["supercell"]), primitive_matrix=np.eye(3))
phonons.generate_displacements(distance=asked["displacement"], is_plusminus=True)
displaced = [
    {"lattice": own.cell.tolist(), "positions": own.positions.tolist(), "symbols": list(own.symbols)}
    for own in phonons.supercells_with_displacements
]
print(json.dumps(displaced), flush=True)
phonons.forces = np.reshape(json.loads(sys.stdin.readline()), (len(displaced), -1, 3))
phonons.produce_force_constants()
phonons.symmetrize_force_constants()
phonons.run_qpoints(np.array(asked["waveVectors"]) @ lattice.T)
print(json.dumps(phonons.qpoints.frequencies.tolist()), flush=True)
