"""The API of editing, history and own versions. `commit=mine` chooses one's own version."""

from ninja import Router

from corpora.history.api import bulk, commits, conflicts, mine, pairs, proposals

router = Router()
for module in (pairs, bulk, commits, mine, proposals, conflicts):
    router.add_router("", module.router)
