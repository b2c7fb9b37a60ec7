"""What an instrument recorded, whatever its format, and the one reduction of that to a network."""
