"""People, teams and API tokens, and who is asking."""
