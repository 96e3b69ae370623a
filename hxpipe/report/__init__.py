"""Results for people: terminal tables, datasheets and exported tables."""
