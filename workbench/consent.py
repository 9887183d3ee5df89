"""Text from a private corpus goes to an outside engine only if its manager allows that."""

from collections.abc import Iterable

from accounts.models import User
from corpora.models import Corpus
from language.errors import BadInput
from workbench.engines.base import Engine
from workbench.models import Consent


def given(corpus: Corpus) -> bool:
    """From the database as it is now, since a job asks again before each batch."""
    public = Corpus.objects.filter(pk=corpus.pk, visibility="public")
    return public.exists() or Consent.objects.filter(corpus=corpus).exists()


def change(corpus: Corpus, user: User, *, allowed: bool) -> None:
    if allowed:
        Consent.objects.get_or_create(corpus=corpus, defaults={"user": user})
    else:
        Consent.objects.filter(corpus=corpus).delete()


def require(engine: Engine, corpora: Iterable[Corpus]) -> None:
    for corpus in corpora if engine.outside else ():
        if not given(corpus):
            raise BadInput(
                f"{engine.name} is an outside engine, and {corpus} is private: "
                "its manager can allow that on its Translate page"
            )
