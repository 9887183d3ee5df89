"""Every step that a recipe can have, by the name that it has there."""

from selections.steps import (
    agreement,
    annotated,
    characters,
    duplicates,
    identified,
    in_domain,
    lengths,
    marks,
    meaning,
    overlap,
    pattern,
    provenance,
    repairs,
    sample,
)
from selections.steps.base import Step

# The builder's menu has these groups.
GROUPS: dict[str, dict[str, type[Step]]] = {
    "Length": {
        "length": lengths.Length,
        "ratio": lengths.Ratio,
        "long_words": lengths.LongWords,
    },
    "Text": {
        "letters": characters.Letters,
        "script": characters.Script,
        "language": identified.IdentifiedLanguage,
        "markup": characters.Markup,
        "suspicious": characters.Suspicious,
        "runs": characters.Runs,
        "repetition": characters.Repetition,
        "pattern": pattern.Pattern,
        "annotation": annotated.Annotated,
    },
    "Agreement of the sides": {
        "identical": agreement.Identical,
        "similar": agreement.Similar,
        "numbers": agreement.Numbers,
        "ending": agreement.Ending,
        "punctuation": agreement.Punctuation,
        "placeholders": agreement.Placeholders,
        "translation": meaning.Translation,
        "embedding": meaning.Embedding,
    },
    "Links and reviews": {
        "link_type": marks.LinkTypes,
        "certainty": marks.Certainty,
        "rating": marks.Rating,
        "banned": marks.Banned,
        "approved": marks.Approved,
        "label": marks.Label,
    },
    "Provenance": {
        "origin": provenance.Origin,
        "domain": provenance.Domain,
        "date": provenance.Date,
        "licence": provenance.Licence,
    },
    "Duplicates and samples": {
        "duplicates": duplicates.Duplicates,
        "window": duplicates.Window,
        "overlap": overlap.Overlap,
        "in_domain": in_domain.InDomain,
        "sample": sample.Sample,
    },
    "Repairs": {
        "mojibake": repairs.Mojibake,
        "entities": repairs.Entities,
        "controls": repairs.Controls,
        "quotes": repairs.Quotes,
    },
}
STEPS = {name: step for group in GROUPS.values() for name, step in group.items()}
