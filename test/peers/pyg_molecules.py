"""Latticework's molecule models at their default sizes, in PyTorch Geometric: python pyg_molecules.py GRAPHS ARCH EPOCHS.

Prints each epoch's training rate. The graphs are Latticework's own, and are built before the clock starts.
"""

import json
import sys
import time

import torch
import torch.nn.functional as F
from torch import Tensor, nn
from torch_geometric.data import Batch, Data
from torch_geometric.loader import DataLoader
from torch_geometric.nn import AttentiveFP, GCNConv, GENConv, GINConv, GINEConv, global_add_pool
from torch_geometric.utils import scatter

WIDTH, FEATURES, BOND_BITS, DROPOUT = 64, 180, 5, 0.1

# The ranks that send and receive in each of topotune's usual neighbourhoods.
NEIGHBORHOODS = [(0, 0), (0, 1), (1, 0), (1, 2), (2, 1)]


def to_data(graph: dict, label: float) -> Data:
    x = torch.zeros(len(graph["nodeMultiplicity"]), FEATURES)
    x[graph["featureNode"], [number - 1 for number in graph["featureNumber"]]] = torch.tensor(graph["featureValue"], dtype=torch.float)
    kind = torch.tensor(graph["distance"], dtype=torch.long)
    return Data(
        x=x,
        edge_index=torch.tensor([graph["sender"], graph["receiver"]], dtype=torch.long),
        edge_attr=((kind[:, None] >> torch.arange(BOND_BITS)) & 1).float(),
        kind=kind,
        rank=torch.tensor(graph["nodeValues"], dtype=torch.long),
        y=torch.tensor([float(label)]),
    )


def perceptron(outputs: int = WIDTH) -> nn.Module:
    return nn.Sequential(nn.Linear(WIDTH, WIDTH), nn.ReLU(), nn.Linear(WIDTH, outputs))


class Stack(nn.Module):
    def __init__(self, arch: str) -> None:
        super().__init__()
        self.arch, self.embed, self.head = arch, nn.Linear(FEATURES, WIDTH, bias=False), perceptron(1)
        self.convolutions = nn.ModuleList(
            GINEConv(perceptron(), edge_dim=BOND_BITS) if arch == "gine" else GCNConv(WIDTH, WIDTH) for _ in range(3)
        )
        self.norms = nn.ModuleList(nn.BatchNorm1d(WIDTH) for _ in range(3))

    def forward(self, batch: Batch) -> Tensor:
        x = self.embed(batch.x)
        edges = (batch.edge_index, batch.edge_attr) if self.arch == "gine" else (batch.edge_index,)
        for convolve, norm in zip(self.convolutions, self.norms):
            x = F.dropout(norm(convolve(x, *edges)).relu(), DROPOUT)
        return self.head(global_add_pool(x, batch.batch))


class DeepGcn(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.embed, self.head = nn.Linear(FEATURES, WIDTH, bias=False), perceptron(1)
        self.convolutions = nn.ModuleList(
            GENConv(WIDTH, WIDTH, learn_t=True, norm=None, edge_dim=BOND_BITS, bias=True) for _ in range(4)
        )
        self.norms = nn.ModuleList(nn.LayerNorm(WIDTH) for _ in range(5))

    def forward(self, batch: Batch) -> Tensor:
        x = self.embed(batch.x)
        for convolve, norm in zip(self.convolutions, self.norms):
            x = x + convolve(F.dropout(norm(x).relu(), DROPOUT), batch.edge_index, batch.edge_attr)
        return self.head(global_add_pool(self.norms[-1](x).relu(), batch.batch))


class Attentive(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.model = AttentiveFP(FEATURES, WIDTH, 1, BOND_BITS, num_layers=2, num_timesteps=2, dropout=DROPOUT)

    def forward(self, batch: Batch) -> Tensor:
        return self.model(batch.x, batch.edge_index, batch.edge_attr, batch.batch)


class TopoTune(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.embed, self.head = nn.Sequential(nn.Linear(FEATURES, WIDTH, bias=False), nn.LayerNorm(WIDTH)), perceptron(1)
        self.layers = nn.ModuleList(nn.ModuleList(GINConv(perceptron()) for _ in NEIGHBORHOODS) for _ in range(2))
        self.norms = nn.ModuleList(nn.LayerNorm(WIDTH) for _ in range(2))
        self.descents = nn.ModuleList(nn.Linear(WIDTH, WIDTH) for _ in range(2))

    @staticmethod
    def part(batch: Batch, kind: int, sends: int, receives: int) -> tuple[Tensor, Tensor, Tensor]:
        is_member = (batch.rank == sends) | (batch.rank == receives)
        edges = batch.edge_index[:, (batch.kind == kind) & (batch.rank[batch.edge_index[1]] == receives)]
        cells = is_member.nonzero()[:, 0]
        return cells, (is_member.cumsum(0) - 1)[edges], (batch.rank[cells] == receives).float()[:, None]

    def forward(self, batch: Batch) -> Tensor:
        x = self.embed(batch.x)
        parts = [self.part(batch, kind, *ranks) for kind, ranks in enumerate(NEIGHBORHOODS)]
        for convolutions, norm in zip(self.layers, self.norms):
            heard = torch.zeros_like(x)
            for convolve, (cells, edges, takes) in zip(convolutions, parts):
                heard = heard.index_add(0, cells, takes * convolve(x.index_select(0, cells), edges))
            x = x + F.dropout(norm(heard).relu(), DROPOUT)
        for receives, mix in zip((1, 0), self.descents):
            cells, edges, takes = self.part(batch, len(NEIGHBORHOODS), receives + 1, receives)
            mean = scatter(x.index_select(0, cells[edges[0]]), edges[1], dim_size=len(cells), reduce="mean")
            x = x.index_add(0, cells, takes * mix(mean).relu())
        return self.head(global_add_pool(x * (batch.rank == 0)[:, None], batch.batch))


def main(path: str, arch: str, epochs: str) -> None:
    with open(path) as file:
        molecules = json.load(file)
    data = [to_data(one["lifted" if arch == "topotune" else "plain"], one["label"]) for one in molecules]
    training = data[: round(0.8 * len(data))]
    model = {"attentivefp": Attentive, "deepgcn": DeepGcn, "topotune": TopoTune}.get(arch, lambda: Stack(arch))()
    optimizer = torch.optim.AdamW(model.parameters(), lr=3e-3, weight_decay=0.02)
    for epoch in range(1, int(epochs) + 1):
        start = time.perf_counter()
        for batch in DataLoader(training, batch_size=64, shuffle=True):
            optimizer.zero_grad()
            F.mse_loss(model(batch)[:, 0], batch.y).backward()
            nn.utils.clip_grad_norm_(model.parameters(), 1)
            optimizer.step()
        print(json.dumps({"epoch": epoch, "train_per_s": len(training) / (time.perf_counter() - start)}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
