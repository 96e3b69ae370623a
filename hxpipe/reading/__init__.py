"""Text in, values out: encodings, tables, numbers and units, for services and catalogues alike."""
