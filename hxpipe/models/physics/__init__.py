"""The equations, as named Polars expressions. Units are SI, with temperatures in degC."""
