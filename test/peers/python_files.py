"""What ASE and pymatgen make of files. Prints one JSON line.

  parse ARCHIVE   pymatgen's rate on the CIFs of a tar archive
  read FOLDER     how many exported structures each library reads back as they are in FOLDER/source.extxyz
"""

import json
import sys
import tarfile
import time
import warnings
from pathlib import Path

import ase.io
import numpy as np
from ase.db import connect
from pymatgen.core import Structure

warnings.simplefilter("ignore")
SAMPLE = 500


def parse(archive):
    with tarfile.open(archive) as members:
        cifs = [members.extractfile(one).read().decode() for one in members if one.name.endswith(".cif")]
    sample = cifs[:: len(cifs) // SAMPLE]
    start = time.perf_counter()
    for text in sample:
        Structure.from_str(text, fmt="cif")
    return {"per_s": len(sample) / (time.perf_counter() - start)}


def same(read, source):
    """The same cell and, element by element, the same fractional positions."""
    if isinstance(read, Structure):
        read = ase.Atoms(read.atomic_numbers, cell=read.lattice.matrix, scaled_positions=read.frac_coords, pbc=True)
    if sorted(read.numbers) != sorted(source.numbers):
        return False
    # A left-handed cell is written inverted.
    sign = np.sign(np.linalg.det(read.cell) * np.linalg.det(source.cell))
    apart = sign * read.get_scaled_positions()[:, None] - source.get_scaled_positions()
    matches = (np.abs(apart - apart.round()).max(axis=2) < 1e-4) & (read.numbers[:, None] == source.numbers)
    return bool(np.allclose(read.cell.cellpar(), source.cell.cellpar(), atol=1e-5) and matches.any(axis=0).all())


def read(folder):
    folder = Path(folder)
    sources = ase.io.read(folder / "source.extxyz", ":")
    ids = [source.info["material_id"] for source in sources]
    results = {
        "ASE, CIF": [ase.io.read(folder / "cif" / f"{id}.cif") for id in ids],
        "ASE, POSCAR": [ase.io.read(folder / "poscar" / f"{id}.vasp") for id in ids],
        "ASE, extended XYZ": ase.io.read(folder / "all.extxyz", ":"),
        "ASE, database": [row.toatoms() for row in connect(folder / "all.db").select()],
        "pymatgen, CIF": [Structure.from_file(folder / "cif" / f"{id}.cif") for id in ids],
        "pymatgen, POSCAR": [Structure.from_str((folder / "poscar" / f"{id}.vasp").read_text(), "poscar") for id in ids],
        "pymatgen, JSON": [Structure.from_file(folder / "json" / f"{id}.json") for id in ids],
    }
    return {name: sum(map(same, own, sources)) for name, own in results.items()}


print(json.dumps({"parse": parse, "read": read}[sys.argv[1]](sys.argv[2])))
