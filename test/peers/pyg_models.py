"""Each of our published models in PyTorch Geometric, as its user would write it.

Run as a script, it trains one of them and prints each epoch's rate, for the benchmark.
reference_values.py uses the same classes to make the expected values of the tests.
"""

import argparse
import ctypes
import gzip
import io
import itertools
import json
import time

import ase
import ase.io
import numpy as np
import torch
from scipy.spatial import cKDTree
from torch import Tensor, nn
from torch.nn import functional
from torch_geometric import nn as gnn
from torch_geometric.data import Data
from torch_geometric.loader import DataLoader
from torch_geometric.nn.models.schnet import InteractionBlock, ShiftedSoftplus

# Cutoff in angstrom, nearest neighbours kept, Gaussians, and their width.
GRAPHS = {
    "cgcnn": (5.0, None, 41, 0.5),
    "schnet": (10.0, 32, 50, 10 / 49),
    **{name: (5.0, None, 21, 0.25) for name in ("gatv2", "gin", "lattice", "gcn")},
}


def to_graph(atoms: ase.Atoms, arch: str, label: float) -> Data:
    cutoff, nearest, count, width = GRAPHS[arch]
    sites = len(atoms)
    reach = np.ceil(cutoff * np.linalg.norm(atoms.cell.reciprocal(), axis=1)).astype(int)
    shifts = np.array(list(itertools.product(*(range(-n, n + 1) for n in reach)))) @ atoms.cell[:]
    positions = atoms.get_positions(wrap=True)
    images = (shifts[:, None] + positions).reshape(-1, 3)
    edges = []
    for site, found in enumerate(cKDTree(images).query_ball_point(positions, cutoff)):
        distances = np.linalg.norm(images[found] - positions[site], axis=1)
        limit = np.sort(distances)[nearest] + 1e-3 if nearest and len(found) > nearest else cutoff
        edges += [(image % sites, site, d) for image, d in zip(found, distances) if 1e-9 < d < limit]
    if arch in ("gatv2", "gcn"):
        edges += [(site, site, 0.0) for site in range(sites)]
    table = torch.tensor(edges, dtype=torch.float64).reshape(-1, 3)
    length = table[:, 2].float()
    cell = [*np.log(np.sort(atoms.cell.lengths()) / 5), *abs(np.cos(np.radians(atoms.cell.angles())))]
    return Data(
        z=torch.tensor(atoms.numbers) - 1,
        num_nodes=sites,
        edge_index=table[:, :2].long().T.contiguous(),
        length=length,
        gaussians=torch.exp(-0.5 * ((length[:, None] - torch.linspace(0, cutoff, count)) / width) ** 2),
        cell=torch.tensor([[*cell, np.log(atoms.get_volume() / sites / 15)]], dtype=torch.float32),
        y=torch.tensor([label], dtype=torch.float32),
    )


def perceptron(inputs: int, hidden: int, outputs: int, activation: nn.Module) -> nn.Sequential:
    return nn.Sequential(nn.Linear(inputs, hidden), activation, nn.Linear(hidden, outputs))


class Cgcnn(nn.Module):
    def __init__(self, width: int, layers: int) -> None:
        super().__init__()
        self.embed = nn.Linear(92, width)
        self.convs = nn.ModuleList(gnn.CGConv(width, 41) for _ in range(layers))
        self.norms = nn.ModuleList(nn.BatchNorm1d(width) for _ in range(layers))
        self.head = perceptron(width, 64, 1, nn.Softplus())

    def forward(self, batch: Data) -> tuple[Tensor, Tensor]:
        x = self.embed(functional.one_hot(batch.z.clamp(max=91), 92).float())
        for conv, norm in zip(self.convs, self.norms):
            x = x + functional.softplus(norm(conv(x, batch.edge_index, batch.gaussians)))
        return x, self.head(gnn.global_mean_pool(x, batch.batch))[:, 0]


class SchNet(nn.Module):
    def __init__(self, width: int, layers: int) -> None:
        super().__init__()
        self.embed = nn.Embedding(118, width)
        self.convs = nn.ModuleList(InteractionBlock(width, 50, width, 10.0) for _ in range(layers))
        self.readout = perceptron(width, width // 2, 1, ShiftedSoftplus())

    def forward(self, batch: Data) -> tuple[Tensor, Tensor]:
        x = self.embed(batch.z)
        for conv in self.convs:
            x = x + conv(x, batch.edge_index, batch.length, batch.gaussians)
        x = self.readout(x)
        return x, gnn.global_mean_pool(x, batch.batch)[:, 0]


class Stack(nn.Module):
    """gatv2, gin, lattice and gcn: convolution, batch norm, ReLU and dropout, then a pool and a head."""

    def __init__(self, arch: str, width: int, layers: int, dropout: float, **options: object) -> None:
        super().__init__()
        self.arch, self.dropout = arch, dropout
        self.has_edge_features = options.get("edgeFeatures", True)
        self.pool = getattr(gnn, f"global_{options.get('pooling', 'mean')}_pool".replace("sum", "add"))
        self.embed = nn.Embedding(118, width)
        self.convs = nn.ModuleList(self.convolution(width, options.get("heads", 4)) for _ in range(layers))
        self.norms = nn.ModuleList(nn.BatchNorm1d(width) for _ in range(layers))
        self.cell = perceptron(7, width // 2, width // 2, nn.ReLU()) if arch == "lattice" else None
        self.head = perceptron(width + (width // 2 if self.cell else 0), width // 2, 1, nn.ReLU())

    def convolution(self, width: int, heads: int) -> nn.Module:
        # Self-loops are in the graph already: the library's own would replace the edges to periodic images.
        if self.arch == "gatv2":
            return gnn.GATv2Conv(width, width // heads, heads, edge_dim=1, add_self_loops=False)
        if self.arch == "gcn":
            return gnn.GCNConv(width, width, add_self_loops=False, bias=False)
        update = perceptron(width, width, width, nn.ReLU())
        return gnn.GINEConv(update, edge_dim=21) if self.has_edge_features else gnn.GINConv(update)

    def edge_inputs(self, batch: Data) -> list[Tensor]:
        if self.arch == "gatv2":
            return [batch.length[:, None]]
        if self.arch == "gcn":
            return [(torch.cos(torch.pi * batch.length / 5) + 1) / 2]
        return [batch.gaussians] if self.has_edge_features else []

    def forward(self, batch: Data) -> tuple[Tensor, Tensor]:
        x, edge_inputs = self.embed(batch.z), self.edge_inputs(batch)
        for conv, norm in zip(self.convs, self.norms):
            x = functional.dropout(norm(conv(x, batch.edge_index, *edge_inputs)).relu(), self.dropout, self.training)
        pooled = self.pool(x, batch.batch)
        if self.cell:
            pooled = torch.cat([pooled, self.cell(batch.cell).relu()], 1)
        return x, self.head(pooled)[:, 0]


def build(arch: str, width: int = 128, layers: int | None = None, **options: object) -> nn.Module:
    if arch == "cgcnn":
        return Cgcnn(width, layers or 3)
    if arch == "schnet":
        return SchNet(width, layers or 6)
    dropout = options.pop("dropout", {"gatv2": 0.2, "gcn": 0.0}.get(arch, 0.1))
    return Stack(arch, width, layers or 3, dropout, **options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extxyz")
    parser.add_argument("--arch", choices=GRAPHS, required=True)
    parser.add_argument("--limit", type=int, required=True)
    parser.add_argument("--epochs", type=int, required=True)
    args = parser.parse_args()
    # Both make the peer faster: no subnormal numbers, and glibc keeps freed memory (M_MMAP_MAX, M_TRIM_THRESHOLD).
    torch.set_flush_denormal(True)
    for option, value in ((-4, 0), (-1, 2**31 - 1)):
        ctypes.CDLL(None).mallopt(option, value)
    torch.manual_seed(0)

    with gzip.open(args.extxyz, "rt") as file:
        frames = ase.io.read(io.StringIO(file.read()), slice(0, args.limit), format="extxyz")
    training = [atoms for atoms in frames if atoms.info["split"] == "train"]
    graphs = [to_graph(atoms, args.arch, atoms.info["formation_energy_per_atom"]) for atoms in training]
    model = build(args.arch)
    optimizer = torch.optim.AdamW(model.parameters(), 1e-3, weight_decay=0)
    for epoch in range(1, args.epochs + 1):
        began = time.perf_counter()
        for batch in DataLoader(graphs, 64, shuffle=True):
            optimizer.zero_grad()
            functional.l1_loss(model(batch)[1], batch.y).backward()
            nn.utils.clip_grad_norm_(model.parameters(), 1)
            optimizer.step()
        print(json.dumps({"epoch": epoch, "train_per_s": len(graphs) / (time.perf_counter() - began)}), flush=True)


if __name__ == "__main__":
    main()
