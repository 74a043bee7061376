import { spawnSync } from 'node:child_process';

export const NO_ASE = 'no Python has ASE';

/** Debian's packages belong to its own Python, which need not be the first on the path. */
export const ASE_PYTHON = ['/usr/bin/python3', 'python3'].find(
  (python) =>
    spawnSync(python, ['-c', 'import importlib.util as u; exit(u.find_spec("ase") is None)']).status === 0,
);
