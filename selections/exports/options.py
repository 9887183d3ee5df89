"""What can be asked of an export."""

from pydantic import Field

from selections.schema import Model


class Options(Model):
    format: str
    # Both only for Moses.
    tokenise: bool = False
    lowercase: bool = False
    # Only for factored Moses, as in `word,lemma,pos`. By default, all that the words have.
    factors: str = Field("", max_length=300)
