"""The jobs. Each aligns without holding the repository, then commits if nothing is in the way."""

from collections.abc import Callable, Sequence
from typing import Any

from django.conf import settings
from django.http import Http404

from alignment.editor import alternatives, joining, keeping, methods, realigning, saving, stored
from alignment.editor.attaching import end_to_end, weight
from alignment.editor.lexicons import Teachers
from alignment.editor.sheet import Conflict, Sheet
from corpora import permissions, versions
from corpora.models import Corpus, Role
from corpora.store.layout import PartKey
from corpora.store.parts import Files, Part
from corpora.versions import Version
from jobs.running import Running

CHANGED = "the document was changed while it was being aligned, so nothing was saved; try again"


def realign(running: Running) -> None:
    params, version = running.params, _version(running)
    key = PartKey.parse(params["document"], params["part"])
    assert key
    editing = saving.Editing(running.viewer, version, key, params["lang"])
    running.progress(0, "Aligning")
    seen = editing.sheet(params["base"])
    outcome = realigning.realign(seen, seen.spot(params["at"]), progress=running.progress)
    running.checkpoint()
    running.message = f"{editing.adopt(seen, outcome).summary}."


def align(running: Running) -> None:
    """One more alignment, beside the current one."""
    params, version = running.params, _version(running)
    document, lang = params["document"], params["lang"]
    if _is_done(running, version):
        return
    with version.corpus.repository() as repository:
        parts = list(keeping.each_part(repository, version.commit, document, lang))
    how, record = _how(running, (parts[0].pivot, lang))
    found = []
    for done, part in enumerate(parts):
        running.progress(done / len(parts), "Aligning")
        found.append(
            realigning.afresh(
                Sheet(part, lang),
                params["keep_confirmed"],
                progress=_share(running, done, len(parts)),
                **how,
            )
        )
    running.checkpoint()
    with saving.changing(running.viewer, _version(running)) as (draft, user):
        now = list(keeping.each_part(draft.repository, draft.base, document, lang))
        if _ids(now, lang) != _ids(parts, lang):
            raise Conflict(CHANGED)
        taken = {name for part in now for name in alternatives.names(part, lang)}
        name = alternatives.free_name(params["method"] or "default", taken)
        for part, links in zip(now, found, strict=True):
            draft.save(alternatives.added(part, lang, name, links))
        kept = "confirmed links kept" if params["keep_confirmed"] else "no link kept"
        keeping.note(draft, user, now[0], lang, f"{name} made by {record}, {kept}")
        draft.commit(user, f"Add the alignment {name} of {keeping.title(now[0])}")
    running.message = f"Added the alignment {name}."


def pair(running: Running) -> None:
    """Make a document in one language the translation of another."""
    params, version = running.params, _version(running)
    if _is_done(running, version):
        return
    names = params["document"], params["translation"]
    with version.corpus.repository() as repository:
        files = [stored.document(repository, version.commit, name) for name in names]
        source, target = _within_limit(version, files)
    joining.check(source, target)
    langs = source[0].pivot, target[0].pivot
    texts = end_to_end(source, langs[0]), end_to_end(target, langs[1])
    how, record = _how(running, langs)
    running.progress(0, "Aligning")
    links = realigning.linked(
        texts, [[*text.sentences] for text in texts], langs, progress=running.progress, **how
    )
    running.checkpoint()
    with saving.changing(running.viewer, _version(running)) as (draft, user):
        if files != [stored.document(draft.repository, draft.base, name) for name in names]:
            raise Conflict(CHANGED)
        for part in joining.joined(source, target[0], texts[1], links):
            draft.save(part)
        for part in target:
            draft.remove(part.key)
        keeping.note(draft, user, source[0], langs[1], f"paired with {names[1]} by {record}")
        if target[0].key.upload != source[0].key.upload:
            keeping.note(draft, user, target[0], langs[0], f"now a part of {names[0]}")
        titles = f"{keeping.title(source[0])} with {keeping.title(target[0])}"
        draft.commit(user, f"Pair {titles}")
    running.message = f"Aligned {titles}."


def _version(running: Running) -> Version:
    """The job may have waited long, so what held when it was started is asked again."""
    corpus = Corpus.objects.filter(pk=running.params["corpus"]).first()
    if corpus is None:
        raise Http404
    permissions.require(running.viewer, corpus, Role.READER)
    version = versions.at(running.viewer, corpus, running.params["commit"])
    versions.branch_to_change(running.viewer, version)
    return version


def _is_done(running: Running, version: Version) -> bool:
    """Whether an earlier run of this job was killed just after its commit."""
    upload = int(running.params["document"].partition("-")[0])
    with version.corpus.repository() as repository:
        return f"job {running.job.pk}" in keeping.log(repository, version.commit, upload)


def _how(running: Running, langs: Sequence[str]) -> tuple[dict[str, Any], str]:
    """The engine's arguments, and the same for the log."""
    method, teachers = (
        running.params["method"],
        Teachers.load(running.viewer, running.params["lexicon"]),
    )
    lexicon = teachers.lexicon(langs)
    if teachers.versions and not lexicon:
        running.warn(f"The corpora to learn words from have no pairs in {' and '.join(langs)}.")
    record = f"{methods.described(method)}, {teachers}, job {running.job.pk}"
    return methods.arguments(method) | {"lexicon": lexicon}, record


def _within_limit(version: Version, documents: Sequence[dict[PartKey, Files]]) -> list[list[Part]]:
    found: list[list[Part]] = [[] for _ in documents]
    size = 0
    with version.corpus.repository() as repository:
        for parts, files in zip(found, documents, strict=True):
            for blobs in files.values():
                parts.append(part := stored.part(repository, blobs))
                size += sum(map(weight, part.texts[part.pivot].sentences.values()))
                if size > settings.LIMITS.heap_bytes:
                    raise settings.LIMITS.refusal("heap_bytes", "there is too much text to align")
    return found


def _share(running: Running, done: int, total: int) -> Callable[[float], None]:
    return lambda share: running.progress((done + share) / total)


def _ids(parts: Sequence[Part], lang: str) -> list[list[str]]:
    return [[*text.sentences] for part in parts for text in Sheet(part, lang).texts]
