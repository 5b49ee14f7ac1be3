"""What results mean, as numbers and records. The package `narrative` puts them into words."""
