"""The workbench's routes, a module a topic."""

from ninja import Router

router = Router()
router.add_router("", "workbench.api.suggestions.router")
router.add_router("", "workbench.xliff.api.router")
