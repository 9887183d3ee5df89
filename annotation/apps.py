from django.apps import AppConfig


class AnnotationConfig(AppConfig):
    name = "annotation"

    def ready(self) -> None:
        from annotation import annotating, concordance, dictionaries
        from corpora.concordance.searching import SCANS
        from corpora.signals import erasing
        from jobs import kinds

        kinds.register(annotating.ANNOTATE)
        kinds.register(dictionaries.TRAIN)
        erasing.connect(dictionaries.erase_with)
        SCANS.append(concordance.scan_for)
