"""What can be asked of an export."""

from selections.schema import Model


class Options(Model):
    format: str
    # Both only for Moses.
    tokenise: bool = False
    lowercase: bool = False
