from django.apps import AppConfig


class WorkbenchConfig(AppConfig):
    name = "workbench"

    def ready(self) -> None:
        from workbench.engines import registry

        # A fault in the operator's file stops the start, as any other wrong setting does.
        registry.configured()
