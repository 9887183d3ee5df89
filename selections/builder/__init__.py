"""The builder's form. It holds the whole recipe, so the page keeps no state on the server."""
