"""Controls, tables and buttons that several pages share."""
