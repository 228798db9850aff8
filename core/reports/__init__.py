"""Results as files to send: tables, printed figures and web pages."""
