"""What surrounds every page: navigation, background jobs, and all that depends on Streamlit's internals."""
