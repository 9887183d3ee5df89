from django.dispatch import Signal

# Sent with `corpus`, `branch`, `commit` and `user` once a commit is in place and indexed.
committed = Signal()
# Sent with `resource` just before its rows are deleted, in the same transaction. A receiver may add
# to `resource.jobs`, and may return a list of further paths in the data folder to remove.
erasing = Signal()
