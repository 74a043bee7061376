"""A training step of Nequix in JAX: python jax_training.py BASELINE_FOLDER WEIGHTS.nqx BATCH GRADIENT

The network is that of the baseline's jax_nequix.py. The loss is Nequix's, against labels that are all zero. It prints the
seconds of one step, without compilation or the neighbour search, and writes the gradient as floats in the order of the file.
"""

import copy
import json
import sys
import time

import ase.io
import jax
import jax.numpy as jnp
import numpy as np
from ase.neighborlist import neighbor_list

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from jax_nequix import Nequix

ENERGY_WEIGHT, FORCE_WEIGHT, STRESS_WEIGHT = 20, 20, 5

# Frames are joined into graphs of about this many atoms. One graph of the whole batch would need several gigabytes.
GRAPH_ATOMS = 40

network = Nequix(sys.argv[2])
cutoff = network.header["cutoff"]
frames = ase.io.read(sys.argv[3], ":")
atom_count = sum(map(len, frames))


def join(group):
    starts = np.cumsum([0] + [len(frame) for frame in group])
    lists = [neighbor_list("ijD", frame, cutoff) for frame in group]
    return {
        "receivers": np.concatenate([own[0] + start for own, start in zip(lists, starts)]),
        "senders": np.concatenate([own[1] + start for own, start in zip(lists, starts)]),
        "vectors": np.concatenate([own[2] for own in lists]),
        "kinds": np.array([network.header["atomic_numbers"].index(z) for frame in group for z in frame.numbers]),
        "frame": np.repeat(np.arange(len(group)), np.diff(starts)),
        "atoms": np.diff(starts),
        "volumes": np.array([frame.get_volume() for frame in group]),
    }


def padded(graph, edges):
    """Edges beyond the cutoff give all graphs one shape, so that the step is compiled once."""
    spare = (0, edges - len(graph["senders"]))
    return graph | {
        "receivers": np.pad(graph["receivers"], spare),
        "senders": np.pad(graph["senders"], spare),
        "vectors": np.pad(graph["vectors"], (spare, (0, 0)), constant_values=cutoff),
    }


def loss(weights, graph):
    own = copy.copy(network)
    offsets, own.layers, own.readout = weights
    vectors, kinds, senders, receivers = (graph[key] for key in ["vectors", "kinds", "senders", "receivers"])
    slopes, energies = jax.grad(own._energy, has_aux=True)(vectors, kinds, senders, receivers)
    add_up, count = jax.ops.segment_sum, len(graph["atoms"])
    energy = add_up(energies + network.header["shift"] + offsets[kinds], graph["frame"], count) / graph["atoms"]
    forces = add_up(slopes, receivers, len(kinds)) - add_up(slopes, senders, len(kinds))
    virials = add_up(vectors[:, :, None] * slopes[:, None, :], graph["frame"][receivers], count)
    return (
        ENERGY_WEIGHT * jnp.abs(energy).sum() / len(frames)
        + FORCE_WEIGHT * jnp.linalg.norm(forces, axis=1).sum() / atom_count
        + STRESS_WEIGHT * (jnp.abs(virials).mean((1, 2)) / graph["volumes"]).sum() / len(frames)
    )


@jax.jit
def add_gradient(total, weights, graph):
    return jax.tree.map(jnp.add, total, jax.grad(loss)(weights, graph))


at_once = max(1, GRAPH_ATOMS // len(frames[0]))
graphs = [join(frames[first : first + at_once]) for first in range(0, len(frames), at_once)]
most_edges = max(len(graph["senders"]) for graph in graphs)
graphs = jax.device_put([padded(graph, most_edges) for graph in graphs])
weights = jax.device_put((network.offsets, network.layers, network.readout))
zeros = jax.tree.map(jnp.zeros_like, weights)
jax.block_until_ready(add_gradient(zeros, weights, graphs[0]))

seconds = []
for _ in range(3):
    start, total = time.perf_counter(), zeros
    for graph in graphs:
        total = add_gradient(total, weights, graph)
    jax.block_until_ready(total)
    seconds.append(time.perf_counter() - start)

offsets, layers, readout = total
of_layers = [array for layer in layers for kind in ["radial", "before", "after", "skip", "gain"] for array in layer[kind]]
np.concatenate([np.ravel(array) for array in [offsets, *of_layers, readout]]).tofile(sys.argv[4])
print(json.dumps({"seconds": float(np.median(seconds))}))
