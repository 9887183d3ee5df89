from django.apps import AppConfig


class UploadsConfig(AppConfig):
    name = "uploads"

    def ready(self) -> None:
        from corpora.signals import erasing
        from jobs import chores, kinds
        from uploads.erasing import with_corpus
        from uploads.starting import IMPORT

        kinds.register(IMPORT)
        chores.register("uploads.staging.clear_abandoned")
        erasing.connect(with_corpus)
