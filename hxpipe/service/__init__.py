"""Files, units and validation: text in, typed services out."""
