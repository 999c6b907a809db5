"""The remedies that several rules share. One that a single rule gives stands beside it."""

from femseis.messages import msg

ENLARGE = msg("Enlarge the section.")
ENLARGE_OR_MORE_STEEL = msg("Enlarge the section, or give more steel.")
ENLARGE_OR_LESS_STEEL = msg("Enlarge the section, or give less steel.")
ENLARGE_OR_HOOPS = msg("Enlarge the section, or give closer hoops.")
MORE_STEEL = msg("Give more steel, or allow larger bars.")
FEWER_BARS = msg("Widen the section, or use fewer bars.")
SMALLER_BARS = msg("Use more bars, and smaller.")
CLOSER_HOOPS = msg("Give closer hoops, over the whole length to confine.")
THICKER_HOOPS = msg("Give thicker hoops.")
CROSSTIES = msg("Add crossties.")
MORE_COVER = msg("Give more cover.")
THICKEN_WALL = msg("Thicken the wall.")
TIE_FOOTING = msg("No footing with up to 3 m of overhang serves: tie it to others with beams, or use a raft.")
