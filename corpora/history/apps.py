from django.apps import AppConfig


class HistoryConfig(AppConfig):
    name = "corpora.history"
    label = "history"
