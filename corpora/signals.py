from django.dispatch import Signal

# Sent with `corpus`, `branch`, `commit` and `user` once a commit is in place and indexed.
committed = Signal()
