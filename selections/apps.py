from django.apps import AppConfig


class SelectionsConfig(AppConfig):
    name = "selections"

    def ready(self) -> None:
        from annotation import sources
        from corpora.signals import committed
        from jobs.kinds import register
        from selections import dictionaries, kinds, warming

        for kind in kinds.ALL:
            register(kind)
        sources.KINDS["selection"] = dictionaries.OfSelection
        committed.connect(warming.after_commit)
