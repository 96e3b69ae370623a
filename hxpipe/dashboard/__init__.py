"""A Streamlit dashboard over the store's snapshot."""
