"""Sparse linear algebra and distributions on numpy alone. Nothing here knows of surveying."""
