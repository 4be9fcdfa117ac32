"""Where on a sheet the tables are, and the forms that are first turned into columns."""
