"""Driving a full-screen program from a test. docs/testing.md describes the public names below."""

from ttysw.child import SpawnError
from ttysw.testing.app import App, Found, spawn
from ttysw.testing.recording import replay

__all__ = ["App", "Found", "SpawnError", "replay", "spawn"]
