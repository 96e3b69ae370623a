"""Standard sizes, coefficient tables and rule tables: the built-in ones and the user's own."""
