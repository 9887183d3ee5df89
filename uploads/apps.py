from django.apps import AppConfig


class UploadsConfig(AppConfig):
    name = "uploads"

    def ready(self) -> None:
        from jobs import chores, kinds
        from uploads.starting import IMPORT

        kinds.register(IMPORT)
        chores.register("uploads.staging.clear_abandoned")
