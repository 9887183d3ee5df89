"""Pages. Each view loads, checks permission, calls one function and shows."""
