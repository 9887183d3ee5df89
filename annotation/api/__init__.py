from ninja import Router

from annotation.api import dictionaries, words

router = Router()
router.add_router("/corpora", words.router)
router.add_router("", dictionaries.router)
