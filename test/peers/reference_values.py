"""Prints what PyTorch Geometric computes with given weights, for test/nn/pyg.expected.json.

The weights are a formula of their names, so they need not be stored. Each is made in our layout and mapped into the
peer's, so the gradients come back in our layout.
"""

import json
import re

import ase
import torch
from pyg_models import build, to_graph
from torch import Tensor
from torch_geometric.data import Batch

WIDTH, SAMPLES = 16, 12
SMALL = {"width": WIDTH, "layers": 2}
STACK = {**SMALL, "dropout": 0}
CASES = [
    ("cgcnn", SMALL),
    ("cgcnn", {"width": 128, "layers": 3}),
    ("schnet", SMALL),
    ("gatv2", {**STACK, "heads": 2}),
    ("gin", STACK),
    ("gin", {**STACK, "edgeFeatures": False, "pooling": "sum"}),
    ("gin", {**STACK, "pooling": "max"}),
    ("lattice", STACK),
    ("gcn", STACK),
]
# Primitive and orthogonal, so that the cell as written is the reduced one. The first has equivalent atoms.
CRYSTALS = [
    ([3.905] * 3, [38, 22, 8, 8, 8], [[0, 0, 0], [0.5, 0.5, 0.5], [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]], -1.0),
    ([3.1, 4.2, 5.3], [3, 26, 16], [[0.1, 0.2, 0.05], [0.6, 0.45, 0.4], [0.25, 0.8, 0.7]], 0.5),
    ([2.9, 3.3, 3.7], [29], [[0, 0, 0]], 0.25),
]
RENAMED = [
    (r"^convs\.(\d)", r"blocks.\1"),
    (r"^norms\.(\d)\.weight", r"blocks.\1.norm.gain"),
    (r"^norms\.(\d)\.bias", r"blocks.\1.norm.shift"),
    (r"\.2\.(weight|bias)$", r".1.\1"),
    (r"\.mlp\.", ".filter."),
    (r"\.conv\.lin1\.|\.lin_l\.", ".send."),
    (r"\.conv\.lin2\.", ".update.0."),
    (r"\.nn\.", ".update."),
    (r"\.lin_r\.", ".receive."),
    (r"\.lin_edge\.", ".length."),
]
ROLE_OF_LIN = {"schnet": "update.1", "gcn": "send", "gin": "length", "lattice": "length"}


class Weights(dict):
    def make(self, name: str, *shape: int) -> Tensor:
        if name not in self:
            index = torch.arange(torch.Size(shape).numel(), dtype=torch.float64)
            wave = torch.sin(sum(map(ord, name)) + 0.37 * index * index)
            scale = 0.5 if len(shape) == 1 or name.startswith("embed") else shape[0] ** -0.5
            self[name] = (wave * scale + name.endswith("gain")).float().reshape(shape).requires_grad_()
        return self[name]


def crystal_convolution_parameter(weights: Weights, name: str, shape: torch.Size) -> Tensor:
    """CGConv has a layer for the gate and one for the core, each on [x_i, x_j, e]; we keep the parts side by side."""
    block, layer, kind = name.rsplit(".", 2)
    width, part = shape[0], int(layer == "lin_s")
    if kind == "bias":
        return weights.make(f"{block}.length.bias", 2 * width).chunk(2)[part]
    nodes = weights.make(f"{block}.nodes.weight", width, 4 * width).chunk(4, 1)
    length = weights.make(f"{block}.length.weight", 41, 2 * width).chunk(2, 1)
    return torch.cat([nodes[part], nodes[2 + part], length[part]]).T


def peer_parameter(weights: Weights, arch: str, name: str, shape: torch.Size) -> Tensor:
    for pattern, replacement in RENAMED:
        name = re.sub(pattern, replacement, name)
    name = name.replace(".lin.", f".{ROLE_OF_LIN.get(arch)}.")
    if ".lin_" in name:
        return crystal_convolution_parameter(weights, name, shape)
    if name == "embed.weight" and arch != "cgcnn":
        return weights.make("embed.table", *shape)
    if name.endswith(".att"):
        return weights.make(f"{name}ention", shape.numel(), 1).reshape(shape)
    if re.fullmatch(r"blocks\.\d\.bias", name):
        return torch.zeros(shape)
    return weights.make(name, *reversed(shape)).t()


def rounded(values: Tensor) -> list[float]:
    return [float(f"{value:.6g}") for value in values.flatten().tolist()]


def run_case(arch: str, options: dict) -> dict:
    graphs = [
        to_graph(ase.Atoms(numbers, scaled_positions=fractions, cell=lengths, pbc=True), arch, label)
        for lengths, numbers, fractions, label in CRYSTALS
    ]
    batch, model, weights = Batch.from_data_list(graphs), build(arch, **options), Weights()
    parameters = {name: peer_parameter(weights, arch, name, old.shape) for name, old in model.named_parameters()}
    features, outputs = torch.func.functional_call(model, parameters, (batch,))
    torch.nn.functional.mse_loss(outputs, batch.y).backward()
    gradients = {}
    for name, weight in weights.items():
        flat = weight.grad.flatten()
        places = flat.abs().argsort(descending=True, stable=True)[:: max(1, int(flat.count_nonzero()) // SAMPLES)][:SAMPLES]
        gradients[name] = {"norm": rounded(flat.norm())[0], "places": places.tolist(), "values": rounded(flat[places])}
    by_site = rounded(features[:, :WIDTH])
    return {"arch": arch, "options": options, "features": by_site, "outputs": rounded(outputs), "gradients": gradients}


if __name__ == "__main__":
    cases = ",\n".join(json.dumps(run_case(*case), separators=(",", ":")) for case in CASES)
    print(f'{{"crystals":{json.dumps(CRYSTALS)},\n"cases":[\n{cases}\n]}}')
