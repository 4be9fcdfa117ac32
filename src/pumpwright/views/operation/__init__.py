"""What `operate` and `operate_many` show."""
