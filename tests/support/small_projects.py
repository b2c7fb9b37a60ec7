"""Small projects for the tests of the command, the Python interface and the reports."""

POLAR = "units m gon\npoint A 0 0 fixed\npoint B 0 100 fixed\nstation A\ndir B 0\ndir P 100\ndist P 1000\n"
UNITLESS = "station,target,direction,distance\nP,A,0,234.309\nP,007,282.3255,266.268\n"
# P lies in the middle, and two of its distances are redundant.
TRILATERATION = """\
units m gon
scaling apriori
sd distance 2mm
point A 0 0 fixed
point B 60 0 fixed
point C 0 80 fixed
point D 60 80 fixed
station P
dist A 50.002
dist B 50.001
dist C 49.999
dist D 50.001
"""
