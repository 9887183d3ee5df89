"""The job behind every change that grows with the corpus. Each makes one commit, or none."""

from collections.abc import Callable, Mapping

from django.conf import settings

from corpora import summary
from corpora.history import finding, merging
from corpora.history.rewriting import Plan, Rewrite, rewrite
from corpora.store import layout, relabelling, trees
from corpora.store.layout import PartKey
from corpora.store.parts import Files, Part
from corpora.store.replacing import Replacement
from corpora.versions import Version
from jobs.running import Running


def run(running: Running) -> None:
    operation, arguments = running.params["operation"], running.params["arguments"]
    with rewrite(running) as work:
        if commit := work.committed():
            summary.catch_up(work.corpus)
            if operation == "merge":
                merging.finish_again(work, commit, arguments["proposal"], arguments["commit"])
        else:
            commit = OPERATIONS[operation](work, **arguments)
    running.result = {"commit": commit}
    running.message = running.message or ("Saved." if commit else "There was nothing to change.")


def _restore(work: Rewrite, commit: str) -> str | None:
    return work.commit(lambda _: Plan(trees.read(work.repository, commit), commit))


def _remove(work: Rewrite, document: str | None = None, upload: int | None = None) -> str | None:
    def goes(path: str) -> bool:
        return trees.document_of(path) == document if document else trees.upload_of(path) == upload

    def plan(head: str) -> Plan:
        tree = trees.read(work.repository, head)
        return Plan({path: blob for path, blob in tree.items() if not goes(path)})

    return work.commit(plan)


def _replace(
    work: Rewrite, find: str, replace: str, lang: str, pattern: bool, ignore_case: bool
) -> str | None:
    replacement = Replacement(find, replace, lang, pattern, ignore_case)
    counts: dict[PartKey, tuple[int, int]] = {}

    def change(part: Part) -> Part:
        counts[part.key] = replacement.apply(part, settings.LIMITS)
        return part

    def plan(head: str) -> Plan:
        keys = finding.parts(Version(work.corpus, head).snapshot, replacement)
        for key in counts.keys() - keys:
            del counts[key]
        return work.each_part(head, lambda key, _: key in keys, change)

    commit = work.commit(plan)
    changed, spared = (sum(count[side] for count in counts.values()) for side in (0, 1))
    if spared:
        work.running.warn(f"Sentences left as they were, since nothing would remain: {spared:,}")
    work.running.message = f"Changed {changed:,} sentence{'s' * (changed != 1)}."
    return commit


def _relabel(work: Rewrite, names: Mapping[str, str], document: str) -> str | None:
    def wanted(key: PartKey, files: Files) -> bool:
        holds = any(layout.text_path(key, lang) in files for lang in names)
        return holds and document in ("", key.document)

    def change(part: Part) -> Part:
        return relabelling.relabel(part, names)

    return work.commit(lambda head: work.each_part(head, wanted, change))


OPERATIONS: dict[str, Callable[..., str | None]] = {
    "restore": _restore,
    "remove": _remove,
    "replace": _replace,
    "relabel": _relabel,
    "update": merging.update,
    "merge": merging.merge,
}
