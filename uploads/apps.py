from django.apps import AppConfig


class UploadsConfig(AppConfig):
    name = "uploads"

    def ready(self) -> None:
        from jobs import kinds
        from uploads.starting import IMPORT

        kinds.register(IMPORT)
