"""Machine translation behind one interface, `base.Engine`. No Django."""
