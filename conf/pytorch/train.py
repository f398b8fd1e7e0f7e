"""Trains a small PyTorch classifier on the Parquet output of a run.

    python train.py OUTPUT_FOLDER LABEL

The model is built from the description of each feature in the run's report.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq  # type: ignore[import-untyped]
import torch
from torch import nn

EMBEDDING_DIM = 8
BATCH_ROWS = 256
EPOCHS = 20


def ids_of(cell: Any) -> list[tuple[int, float]]:
    """All ids of a cell with their weights. The steps of a sequence are pooled."""
    if isinstance(cell, list):
        return [pair for part in cell for pair in ids_of(part)]
    return [] if cell is None else [cell if isinstance(cell, tuple) else (cell, 1.0)]


def mean_vector(cell: Any, dimension: int) -> torch.Tensor:
    """The numbers of a dense cell, averaged over the steps of a sequence. No value gives zeros."""
    if cell is None or cell == []:
        return torch.zeros(dimension)
    return torch.tensor(cell, dtype=torch.float32).reshape(-1, dimension).mean(dim=0)


class Model(nn.Module):
    def __init__(self, features: list[dict[str, Any]]) -> None:
        super().__init__()
        self.sparse = [feature for feature in features if feature["kind"] == "sparse"]
        self.dense = [feature for feature in features if feature["kind"] == "dense"]
        self.tables = nn.ModuleList(
            nn.EmbeddingBag(feature["embedding_rows"], EMBEDDING_DIM, mode="sum")
            for feature in self.sparse
        )
        width = EMBEDDING_DIM * len(self.sparse) + sum(f["dimension"] for f in self.dense)
        self.head = nn.Sequential(
            nn.LayerNorm(width), nn.Linear(width, 64), nn.ReLU(), nn.Linear(64, 1)
        )

    def forward(self, columns: dict[str, list[Any]]) -> torch.Tensor:
        parts = []
        for index, feature in enumerate(self.sparse):
            bags = [ids_of(cell) for cell in columns[feature["name"]]]
            ids = torch.tensor([pair[0] for bag in bags for pair in bag], dtype=torch.int64)
            weights = torch.tensor([pair[1] / len(bag) for bag in bags for pair in bag])
            offsets = torch.tensor([0] + [len(bag) for bag in bags[:-1]]).cumsum(dim=0)
            parts.append(self.tables[index](ids, offsets, per_sample_weights=weights))
        for feature in self.dense:
            cells = columns[feature["name"]]
            numbers = torch.stack([mean_vector(cell, feature["dimension"]) for cell in cells])
            parts.append(numbers.sign() * numbers.abs().log1p())
        logits: torch.Tensor = self.head(torch.cat(parts, dim=1))
        return logits.squeeze(dim=1)


def main(folder: Path, label: str) -> None:
    report = json.loads((folder / "_fg_report.json").read_text(encoding="utf-8"))
    model = Model([feature for feature in report["features"] if not feature["stub"]])
    optimizer = torch.optim.Adam(model.parameters(), lr=0.01)
    for epoch in range(1, EPOCHS + 1):
        losses = []
        for file in sorted(folder.glob("part-*.parquet")):
            for batch in pq.ParquetFile(file).iter_batches(BATCH_ROWS):
                columns = batch.to_pydict()
                targets = torch.tensor([float(cell) for cell in columns[label]])
                loss = nn.functional.binary_cross_entropy_with_logits(model(columns), targets)
                optimizer.zero_grad()
                torch.autograd.backward(loss)
                optimizer.step()
                losses.append(loss.item())
        print(f"epoch {epoch}: loss {sum(losses) / len(losses):.4f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
