"""From text or a DataFrame to a table of cells, and from that table to a grid. Loads pandas."""
