"""A backup is a tar of the data folder's lasting files, with the catalogue as a SQLite file.

Whatever database it came from, migrations can then bring it up to the release that restores it.
"""

CATALOGUE = "catalogue.sqlite3"
# The last member: without it, the archive was cut short.
END = "end-of-backup"
# At the top of the data folder. Everything else there is kept.
PASSING = ("index", "tmp", "run", "downloads", "db.sqlite3*", "*.lock", "*.log")
