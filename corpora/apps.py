from django.apps import AppConfig


class CorporaConfig(AppConfig):
    name = "corpora"

    def ready(self) -> None:
        from jobs import chores

        chores.register("corpora.upkeep.tidy")
