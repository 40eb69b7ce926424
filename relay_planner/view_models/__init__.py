"""What the views of a plan show and where it goes, without Qt."""
