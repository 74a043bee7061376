"""read_calculation.py FILE FORMAT: prints, as one JSON line, how long ASE takes to read all frames of an output."""

import json
import sys
import time

import ase.io
import ase.io.vasp  # Loaded here, so that loading it is not timed.

start = time.process_time()
frames = ase.io.read(sys.argv[1], ":", format=sys.argv[2])
seconds = time.process_time() - start
print(json.dumps({"seconds": seconds, "frames": len(frames), "energy": frames[-1].get_potential_energy()}))
