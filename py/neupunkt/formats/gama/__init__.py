"""The XML of GNU Gama's gama-local, read and written."""
