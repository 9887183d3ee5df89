"""One module a file format: bytes to and from the plain data in `formats.model`. No Django."""
