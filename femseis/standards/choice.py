"""Which standards a design follows."""

from femseis.standards.e050 import bearing as e050
from femseis.standards.e060 import E060
from femseis.standards.e070 import E070
from femseis.standards.interface import Standards

# Peru's are the only ones, so they go with every seismic code.
DEFAULT = Standards(concrete=E060, masonry=E070, soil=e050)
