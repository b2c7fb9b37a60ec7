"""The earth: ellipsoids, conformal projections and geodesics. Nothing here knows of a network."""
