"""The workbench's routes, a module a topic."""

from ninja import Router

router = Router()
router.add_router("", "workbench.api.suggestions.router")
router.add_router("", "workbench.xliff.api.router")
router.add_router("", "workbench.api.projects.router")
router.add_router("", "workbench.api.segments.router")
router.add_router("", "workbench.api.tools.router")
router.add_router("", "workbench.api.evaluations.router")
