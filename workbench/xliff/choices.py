"""What a person chooses for a file. The form, the API route and the job share it."""

from pydantic import BaseModel, Field

from language import codes
from language.errors import BadInput
from workbench.xliff.filling import Fill


class Choices(BaseModel):
    engine: str = Field("", description="One of the names in `/api/engines`.")
    fill: Fill = Field("target", description="In XLIFF 2, `alt-trans` means the matches module.")
    min_score: int | None = Field(
        None, ge=40, le=100, description="Of a match. By default 100 for `target`, or else 75."
    )
    copies: bool = Field(False, description="Also fill targets that only repeat their source.")
    langs: str = Field("", description="`en,de` or only the target, where the file does not say.")

    @property
    def least(self) -> int:
        return self.min_score or (100 if self.fill == "target" else 75)

    @property
    def asked(self) -> tuple[str, ...]:
        if len(langs := codes.parse_list(self.langs)) > 2:
            raise BadInput("name a source and a target language, as in en,de")
        return langs
