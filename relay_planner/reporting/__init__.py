"""The words and tables that every output shares."""
