"""PolyphraZ's three formats: CXM, CPXM and MPM (Hajlaoui and Boitet 2004, appendices 1 to 3)."""
