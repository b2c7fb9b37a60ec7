"""From a Network to a Result: approximate coordinates, iteration, datum, statistics and diagnosis."""
