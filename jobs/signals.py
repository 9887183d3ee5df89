from django.dispatch import Signal

# Sent with `job` and `viewer` when a job's file is handed out.
downloaded = Signal()
