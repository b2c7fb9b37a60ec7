"""Projects in which P has two solutions, and nothing else is to be adjusted."""

LEFT_OR_RIGHT = """\
units m gon
order east north
sd distance 3mm direction 1mgon dh 1mm
point A 0 0 fixed
point B 100 0 fixed
station P
  dist A 70
  dist B 60
"""
# At east 50 and north 30, 20 m above or below the control.
ABOVE_OR_BELOW = """\
units m gon
order east north
sd distance 3mm
point A 0 0 100 fixed
point B 100 0 100 fixed
point C 50 90 100 fixed
station P
  slope A 61.644
  slope B 61.644
  slope C 63.246
"""
