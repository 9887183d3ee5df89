"""The API of editing, history and own versions. `commit=mine` chooses one's own version."""

from ninja import Router

from corpora.history.api import pairs

router = Router()
router.add_router("", pairs.router)
