from django.apps import AppConfig


class SelectionsConfig(AppConfig):
    name = "selections"

    def ready(self) -> None:
        from corpora.signals import committed
        from jobs.kinds import register
        from selections import kinds, warming

        for kind in kinds.ALL:
            register(kind)
        committed.connect(warming.after_commit)
