"""Readers and writers. `reading` is the way in for files, and `registry` lists the formats that it knows."""
