"""Solves what it is given, and returns facts. Trying again, and every sentence, belongs to `diagnosis`."""
