from django.apps import AppConfig


class WorkbenchConfig(AppConfig):
    name = "workbench"

    def ready(self) -> None:
        from jobs import chores, kinds
        from workbench.engines import registry
        from workbench.xliff.kinds import TRANSLATE

        # A fault in the operator's file stops the start, as any other wrong setting does.
        registry.configured()
        kinds.register(TRANSLATE)
        chores.register("workbench.xliff.kinds.clear_old_files")
