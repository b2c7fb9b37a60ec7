"""The evidence that two names mean one point. `diagnosis/names.py` weighs it and tells it."""
