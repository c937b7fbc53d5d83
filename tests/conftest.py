import os

# The sources are tested, whatever has been compiled, unless a build is named.
os.environ.setdefault("CMAT_SUMO_COMPILED", "off")
