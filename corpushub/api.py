"""The API's root: one line for each app's routes."""

from corpushub.protocol import build_api

api = build_api()
api.add_router("/jobs", "jobs.api.router")
api.add_router("/corpora", "corpora.api.router")
api.add_router("/search", "corpora.concordance.api.router")
api.add_router("/corpora", "corpora.history.api.router")
api.add_router("", "uploads.api.router")
api.add_router("", "annotation.api.router")
api.add_router("/selections", "selections.api.router")
api.add_router("/corpora", "selections.api.of_corpora")
api.add_router("/selections", "selections.dictionaries.router")
api.add_router("", "workbench.api.router")
api.add_router("/corpora", "alignment.editor.api.router")
