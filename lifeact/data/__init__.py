"""Where tables come from: by name, from the Society of Actuaries' database, or from a file."""
