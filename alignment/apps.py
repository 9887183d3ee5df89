from django.apps import AppConfig


class AlignmentConfig(AppConfig):
    name = "alignment"

    def ready(self) -> None:
        from alignment.editor.starting import ALIGN, PAIR, REALIGN
        from jobs import kinds

        for kind in (REALIGN, ALIGN, PAIR):
            kinds.register(kind)
